namespace BashSemantics.Utilities.Programs;

/// <summary><c>env</c>: runs a command in a changed environment, or prints the environment.</summary>
internal sealed class Env() : Utility("+i|ignore-environment 0|null u|unset= C|chdir= S|split-string=", Launch.OwnFailure)
{
    protected override List<string> Arguments()
    {
        List<string> arguments = base.Arguments();
        return arguments switch
        {
            ["-S", var text, ..] => [.. Split(text), .. arguments[2..]],
            [['-', 'S', _, ..] joined, ..] => [.. Split(joined[2..]), .. arguments[1..]],
            _ => arguments,
        };
    }

    protected override void Run()
    {
        Operands.InsertRange(0, Options.Values("S").SelectMany(Split));
        int next = Operands is ["-", ..] ? 1 : 0;
        List<string> environment = Options.Has("i") || next == 1 ? [] : [.. Call.Environment];
        int IndexOf(string name) => environment.FindIndex(entry => entry.StartsWith(name + "=", StringComparison.Ordinal));
        foreach (string name in Options.Values("u"))
        {
            UtilityException.ThrowIfFailed(
                name == "" || name.Contains('=') ? Errno.InvalidArgument : Errno.None, $"cannot unset {Quote(name)}");
            environment.RemoveRange(Math.Max(0, IndexOf(name)), IndexOf(name) < 0 ? 0 : 1);
        }

        for (; next < Operands.Count && Operands[next].Split('=', 2) is [var name, _]; next++)
        {
            int index = IndexOf(name);
            environment.RemoveRange(Math.Max(0, index), index < 0 ? 0 : 1);
            environment.Insert(index < 0 ? environment.Count : index, Operands[next]);
        }

        if (next == Operands.Count)
        {
            environment.ForEach(entry => Out.WriteLine(entry, Options.Has("0") ? (byte)0 : (byte)'\n'));
            return;
        }

        if (Options.Value("C") is { } directory)
        {
            UtilityException.ThrowIfFailed(Files.ChangeDirectory(directory), $"cannot change directory to {directory.Quoted()}");
        }

        IChildProcess child = Launch.Start(this, Operands[next..], Quote(Operands[next]), environment);

        // The real env becomes the command, so it keeps no pipe open behind the command's back.
        Out.Dispose();
        Files.Descriptors.CloseAll();
        Status = child.Wait(Cancellation).Status;
    }

    private static List<string> Split(string text)
    {
        if (text.Contains('$'))
        {
            throw new UtilityException("variables in -S are not supported");
        }

        return QuotedWords.Split(text);
    }
}
