using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Execution;

/// <summary>What <c>bash</c> does with its arguments, for the CLI and for child shells.</summary>
internal sealed class CommandLine(ArraySegment<string> arguments) : Node
{
    private ArraySegment<string> rest = arguments;
    private bool hasCommand, readsInput;

    /// <param name="isRoot">Whether this is the shell that the host called.</param>
    public static ExitState Run(Launch launch, bool isRoot = false)
    {
        string[] arguments = launch.Arguments;
        bool privileged = arguments is [_, ['-', not '-', ..] first, ..] && first.Contains('p', StringComparison.Ordinal);
        Shell shell = ShellFactory.Create(launch, importsCode: !privileged);
        return ShellLifetime.Run(shell, new CommandLine(new ArraySegment<string>(arguments)[1..]), isRoot);
    }

    /// <summary>Runs a script file as the shell's input. <c>$0</c> becomes its path.</summary>
    public static int RunFile(Shell shell, string path)
    {
        string found = path.Contains('/', StringComparison.Ordinal) || shell.Files.CheckAccess(path, Access.Exists) == Errno.None
            ? path
            : Array.Find(ProgramRunner.Locator(shell).Candidates(path), candidate => shell.Files.CheckAccess(candidate, Access.Read) == Errno.None) ?? path;
        Errno error = shell.Runtime.Scripts.Read(shell, found, out string text);
        if (error != Errno.None || ScriptReader.IsBinary(text))
        {
            shell.ScriptName = error is Errno.None or Errno.IsDirectory ? path : shell.ScriptName;
            Complain(shell, $"{path}: {(error == Errno.None ? "cannot execute binary file" : error.Message())}");
            return error == Errno.NoSuchFile ? Status.NotFound : Status.CannotExecute;
        }

        shell.ScriptName = path;
        shell.Frame = new CallFrame(FrameKind.Script, "main", found, 0, shell.Arguments, null);
        return Evaluator.RunOutermost(shell, new Parser(text, shell), label: null);
    }

    public override int Run(Shell shell)
    {
        if ((ParseLongOptions(shell) ?? ParseLetters(shell)) is int ended)
        {
            return ended;
        }

        if (hasCommand && rest.Count == 0)
        {
            return Complain(shell, "-c: option requires an argument");
        }

        bool isSh = shell.ScriptName.TrimStart('-').Split('/')[^1] == "sh";
        readsInput |= !hasCommand && rest.Count == 0;
        shell.InvocationLetters += (hasCommand ? "c" : "") + (readsInput ? "s" : "");
        string? source = hasCommand || !readsInput ? Take() : null;
        shell.ScriptName = hasCommand && rest.Count > 0 ? Take() : shell.ScriptName;
        shell.Arguments = shell.StartingArguments = rest;
        if (isSh)
        {
            shell.Change(SetOptions.Posix, true);
        }

        ReadStartupFile(shell);
        if (shell.Flow != Flow.None || !hasCommand)
        {
            return shell.Flow != Flow.None ? shell.FlowValue
                : source is not null ? RunFile(shell, source)
                : Evaluator.RunOutermost(shell, new Parser(() => ReadLine(shell), shell), label: null);
        }

        shell.Variables.Bind(0, Name.Of("BASH_EXECUTION_STRING")).Set(source);
        return Evaluator.RunOutermost(shell, new Parser(source!, shell), "-c");
    }

    private static int Complain(Shell shell, string message)
    {
        shell.Output.Write(2, $"{shell.ScriptName}: {message}\n");
        return Status.Misuse;
    }

    private static int InvalidOption(Shell shell, string option) =>
        Complain(shell, $"{option}: invalid option\nUsage:\t{shell.ScriptName} [option] ... [-c command | script-file] [argument] ...");

    private static void ReadStartupFile(Shell shell)
    {
        if (shell.Is(SetOptions.Posix | SetOptions.Privileged) || shell.Value("BASH_ENV") is not { Length: > 0 } setting)
        {
            return;
        }

        string path = WordCompiler.Compile(shell, setting, WordContext.DoubleQuoted).Text(shell);
        path = path is ['~', '/', ..] ? TildePlan.Directory(shell, "") + path[1..] : path;
        if (shell.Runtime.Scripts.Read(shell, path, out string text) == Errno.None)
        {
            Evaluator.Source(shell, path, text, null, out _);
        }
    }

    /// <summary>Takes no more than a line, as the script's commands may read what follows.</summary>
    private static string? ReadLine(Shell shell)
    {
        Span<byte> buffer = stackalloc byte[512];
        string line = "";
        try
        {
            while (!line.EndsWith('\n') && shell.Files.Descriptors[0]?.ReadUntil((byte)'\n', buffer, shell.Process.Termination) is > 0 and int count)
            {
                line += ByteString.FromBytes(buffer[..count]);
                shell.Limits.CheckString(line.Length);
            }
        }
        catch (SystemCallException)
        {
            // Input that cannot be read is an empty script.
        }

        return line.Length == 0 ? null : shell.Runtime.Scripts.Normalize(line);
    }

    private string Take()
    {
        string taken = rest[0];
        rest = rest[1..];
        return taken;
    }

    /// <summary>Returns a status where the options end the shell.</summary>
    private int? ParseLongOptions(Shell shell)
    {
        while (rest.Count > 0 && rest[0] is ['-', '-', _, ..])
        {
            switch (Take())
            {
                case "--version":
                    shell.Output.Write(1, $"GNU bash, version {BashVersion.Full} ({shell.Platform.Machine.SystemName.MachineType})\n"
                        + "This is BashSemantics, an independent implementation of that release.\n");
                    return Status.Success;
                case "--help":
                    shell.Output.Write(1, $"Usage:\t{shell.ScriptName} [option] ... [-c command | script-file] [argument] ...\n"
                        + "Options:\n\t-c, -s, -l, the letters of `set', [-+]o option, [-+]O shopt_option\n"
                        + "\t--posix --verbose --login --noprofile --norc --version --help\n");
                    return Status.Success;
                case "--posix":
                    shell.Change(SetOptions.Posix, true);
                    break;
                case "--verbose":
                    shell.Change(SetOptions.Verbose, true);
                    break;
                case "--login":
                    shell.Change(Shopt.Login_Shell, true);
                    break;
                case "--rcfile" or "--init-file" when rest.Count > 0:
                    Take();
                    break;
                case "--norc" or "--noprofile" or "--noediting":
                    break;
                case string unknown:
                    return InvalidOption(shell, unknown);
            }
        }

        return null;
    }

    private int? ParseLetters(Shell shell)
    {
        while (rest.Count > 0 && rest[0] is ['-' or '+', ..] && Take() is not ("-" or "--") and string word)
        {
            foreach (char letter in word[1..])
            {
                if (ApplyLetter(shell, letter, word[0]) is int ended)
                {
                    return ended;
                }
            }
        }

        return null;
    }

    private int? ApplyLetter(Shell shell, char letter, char sign)
    {
        bool on = sign == '-';
        switch (letter)
        {
            case 'c' or 's':
                (hasCommand, readsInput) = (hasCommand || letter == 'c', readsInput || letter == 's');
                return null;
            case 'l':
                shell.Change(Shopt.Login_Shell, true);
                return null;
            case 'i':
                // There is no line editor or prompt: only what scripts test for changes.
                shell.InvocationLetters = on ? "i" : "";
                shell.Change(Shopt.Expand_Aliases, on);
                return null;
            case 'o' or 'O' when rest.Count == 0:
                string[] listing = letter == 'o' ? ["set", $"{sign}o"] : on ? ["shopt"] : ["shopt", "-p"];
                CommandTarget.Find(shell, listing[0]).Run(shell, new CommandCall(listing));
                return null;
            case 'O' when OptionNames.FindShopt(rest[0]) is { } shopt:
                Take();
                shell.Change(shopt, on);
                return null;
            case 'O':
                return Complain(shell, $"line 0: {rest[0]}: invalid shell option name");
            default:
                string? name = letter == 'o' ? Take() : null;
                SetOptions option = name is null ? OptionNames.ForLetter(letter) : OptionNames.FindSet(name);
                shell.Change(option, on);
                return option != SetOptions.None ? null
                    : name is null ? InvalidOption(shell, $"{sign}{letter}")
                    : Complain(shell, $"line 0: {shell.ScriptName}: {name}: invalid option name");
        }
    }
}
