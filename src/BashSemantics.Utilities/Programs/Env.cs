namespace BashSemantics.Utilities.Programs;

/// <summary><c>env</c>: runs a command in a changed environment, or prints the environment.</summary>
internal sealed class Env() : Utility(Flags, Launch.OwnFailure)
{
    private const string Flags = "+i|ignore-environment 0|null u|unset= C|chdir= S|split-string= default-signal=? ignore-signal=?";

    /// <summary>The words of <c>-S</c> take its place, and may be flags themselves.</summary>
    protected override List<string> Arguments()
    {
        List<string> arguments = base.Arguments();
        for (int i = 0; i < arguments.Count && arguments[i] is ['-', _, ..] flag and not "--"; i++)
        {
            bool valueFollows = flag is "--split-string" or "--unset" or "--chdir" || flag[1..].TrimStart('i', '0') is "S" or "u" or "C";
            List<string> words = arguments.GetRange(i, valueFollows && i + 1 < arguments.Count ? 2 : 1);
            var options = Options.Parse(Flags, words);
            if (options.Value("S") is { } text)
            {
                arguments.RemoveRange(i, words.Count);
                IEnumerable<string> earlierInWord = options.Given[..^1].Select(given => $"-{given.Flag}");
                arguments.InsertRange(i--, [.. earlierInWord, .. new SplitString(this, text).Split()]);
            }
            else
            {
                i += words.Count - 1;
            }
        }

        return arguments;
    }

    protected override void Run()
    {
        int next = Operands is ["-", ..] ? 1 : 0;
        List<string> environment = Options.Has("i") || next == 1 ? [] : [.. Call.Environment];
        foreach (string name in Options.Values("u"))
        {
            UtilityException.ThrowIfFailed(
                name == "" || name.Contains('=') ? Errno.InvalidArgument : Errno.None, $"cannot unset {Quote(name)}");
            environment.RemoveAll(entry => entry.StartsWith(name + "=", StringComparison.Ordinal));
        }

        for (; next < Operands.Count && Operands[next].Split('=', 2) is [var name, var value]; next++)
        {
            Launch.SetVariable(environment, name, value);
        }

        if (next == Operands.Count)
        {
            if (Options.Has("C"))
            {
                throw UtilityException.Usage("must specify command with --chdir (-C)");
            }

            environment.ForEach(entry => Out.WriteLine(entry, Options.Has("0") ? (byte)0 : (byte)'\n'));
            return;
        }

        if (Options.Value("C") is { } directory)
        {
            UtilityException.ThrowIfFailed(Files.ChangeDirectory(directory), $"cannot change directory to {directory.Quoted()}");
        }

        SetSignals();
        Launch.Become(this, Operands[next..], Quote(Operands[next]), environment);
    }

    private void SetSignals()
    {
        foreach ((string flag, string? names) in Options.Given.Where(given => given.Flag is "default-signal" or "ignore-signal"))
        {
            IEnumerable<int> signals = names is null
                ? Enumerable.Range(1, 31).Where(signal => signal != Signals.Kill && signal != Signals.Stop)
                : names.Split(',', StringSplitOptions.RemoveEmptyEntries).Select(ParseSignal);
            foreach (int signal in signals)
            {
                Call.Programs.SetIgnored(signal, flag == "ignore-signal");
            }
        }
    }

    private int ParseSignal(string name) => Signals.Parse(name) is > 0 and not Signals.Kill and int signal
        ? signal
        : throw UtilityException.Usage($"{Quote(name)}: invalid signal");
}
