using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Execution;

/// <summary>What <c>bash</c> does with its arguments, for the CLI and for child shells.</summary>
internal sealed class CommandLine(ArraySegment<string> arguments, IReadOnlyList<string> environment) : Node
{
    private const string LongOptions = "debug debugger dump-po-strings dump-strings help init-file login noediting noprofile norc posix "
        + "pretty-print rcfile restricted verbose version";

    private readonly StartupFiles startupFiles = new();
    private ArraySegment<string> rest = arguments;
    private bool hasCommand, readsInput, isInteractive, isRestricted, onlyPrints;

    /// <param name="isRoot">Whether this is the shell that the host called.</param>
    public static ExitState Run(Launch launch, bool isRoot = false)
    {
        string[] arguments = launch.Arguments;
        bool privileged = arguments is [_, ['-', not '-', ..] first, ..] && first.Contains('p', StringComparison.Ordinal);
        Shell shell = ShellFactory.Create(launch, importsCode: !privileged);
        return ShellLifetime.Run(shell, new CommandLine(new ArraySegment<string>(arguments)[1..], launch.Environment), isRoot);
    }

    /// <summary>Runs a script file as the shell's input. <c>$0</c> becomes its path.</summary>
    /// <param name="onlyPrints">For <c>--pretty-print</c>.</param>
    public static int RunFile(Shell shell, string path, bool onlyPrints = false)
    {
        string found = FindScript(shell, path);
        Errno error = shell.Runtime.Scripts.Read(shell, found, out string text);
        if (error != Errno.None || ScriptReader.IsBinary(text))
        {
            if (error is Errno.None or Errno.IsDirectory)
            {
                shell.ScriptName = path;
            }

            Complain(shell, $"{path}: {(error == Errno.None ? "cannot execute binary file" : error.Message())}");
            return error == Errno.NoSuchFile ? Status.NotFound : Status.CannotExecute;
        }

        shell.ScriptName = shell.Process.Title = path;
        shell.Frame = new CallFrame(FrameKind.Script, "main", Evaluator.SourcePath(shell, found), 0, shell.Arguments, null);
        var parser = new Parser(text, shell, shell.Files.FullPath(found));
        return onlyPrints ? PrettyPrint(shell, parser) : Evaluator.RunScript(shell, parser);
    }

    public override int Run(Shell shell)
    {
        shell.SetFlag(Shopt.Login_Shell, shell.ShellName is ['-', ..]);
        if ((ParseLongOptions(shell) ?? ParseLetters(shell)) is int ended)
        {
            return ended;
        }

        if (hasCommand && rest.Count == 0)
        {
            return Complain(shell, "-c: option requires an argument");
        }

        string program = PathText.LastName(shell.ShellName.TrimStart('-'));
        readsInput |= !hasCommand && rest.Count == 0;
        shell.InvocationLetters += (hasCommand ? "c" : "") + (readsInput ? "s" : "");
        string? source = hasCommand || !readsInput ? Take() : null;
        if (hasCommand)
        {
            shell.ShellName = shell.ScriptName = rest.Count > 0 ? Take() : shell.ScriptName;
        }

        shell.Arguments = rest;
        Prepare(shell, program);
        if (shell.Flow != Flow.None)
        {
            return shell.FlowValue;
        }

        if (hasCommand)
        {
            shell.Variables.Bind(0, Name.Of("BASH_EXECUTION_STRING")).Set(source);
            return Evaluator.RunCommandString(shell, source!);
        }

        return source is not null
            ? RunFile(shell, source, onlyPrints)
            : Evaluator.RunScript(shell, new Parser(() => ReadLine(shell), shell));
    }

    private static string FindScript(Shell shell, string path)
    {
        if (path.Contains('/', StringComparison.Ordinal) || shell.Files.CheckAccess(path, Access.Exists) == Errno.None)
        {
            return path;
        }

        string[] candidates = ProgramRunner.Locator(shell).Candidates(path);
        return Array.Find(candidates, candidate => shell.Files.CheckAccess(candidate, Access.Read) == Errno.None) ?? path;
    }

    private static int Complain(Shell shell, string message)
    {
        shell.Output.Write(2, $"{shell.ScriptName}: {message}\n");
        return Status.Misuse;
    }

    private static int InvalidOption(Shell shell, string option) => Complain(shell, $"{option}: invalid option\n{Usage(shell.ShellName)}");

    private static string Usage(string name) =>
        $"Usage:\t{name} [GNU long option] [option] ...\n\t{name} [GNU long option] [option] script-file ...\n"
        + $"GNU long options:\n\t--{LongOptions.Replace(" ", "\n\t--", StringComparison.Ordinal)}\n"
        + "Shell options:\n\t-ilrsD or -c command or -O shopt_option\t\t(invocation only)\n\t-abefhkmnptuvxBCEHPT or -o option";

    /// <summary>A run of blank lines and comments shrinks to one blank line, and the end of the file counts as one.</summary>
    private static int PrettyPrint(Shell shell, Parser parser)
    {
        try
        {
            bool wasBlank = false;
            for (bool more = true; more;)
            {
                more = parser.TryParseNext(out Command? command);
                shell.Output.Write(1, command switch
                {
                    null => wasBlank ? "" : "\n",
                    FunctionDefinition function => $"{CommandPrinter.PrintFunction(function.Name.Text, function.Body)}\n",
                    _ => $"{CommandPrinter.Print(command)}\n",
                });
                wasBlank = command is null;
            }

            return Status.Success;
        }
        catch (SyntaxException error)
        {
            shell.Report(error, label: null);
            return Status.Failure;
        }
    }

    /// <summary>There is no line editor and no job control.</summary>
    private void BecomeInteractive(Shell shell)
    {
        shell.InvocationLetters += "i";
        shell.SetFlag(Shopt.Expand_Aliases, true);
        shell.SetFlag(SetOptions.Emacs | SetOptions.HistExpand | SetOptions.History, true);
        shell.Assign("HISTFILE", shell.Value("HISTFILE") ?? TildePlan.ExpandStart(shell, "~/.bash_history"));
        shell.Assign("PS1", ExportedEnvironment.Find(environment, "PS1") ?? @"\s-\v\$ ");
        shell.Assign("PS2", ExportedEnvironment.Find(environment, "PS2") ?? "> ");
    }

    private void Prepare(Shell shell, string program)
    {
        if (program == "sh")
        {
            shell.Change(SetOptions.Posix, true);
        }

        if (isInteractive)
        {
            BecomeInteractive(shell);
        }

        startupFiles.Run(shell, isInteractive);
        if (isInteractive && !hasCommand && shell.Is(SetOptions.History))
        {
            HistoryFile.Start(shell);
        }

        if (isRestricted || program == "rbash")
        {
            shell.Change(SetOptions.Restricted, true);
            shell.SetFlag(Shopt.Restricted_Shell, true);
        }
    }

    /// <summary>Takes no more than a line, as the script's commands may read what follows.</summary>
    private static string? ReadLine(Shell shell)
    {
        Span<byte> buffer = stackalloc byte[512];
        string line = "";
        try
        {
            while (!line.EndsWith('\n')
                && shell.Files.Descriptors[0]?.ReadUntil((byte)'\n', buffer, shell.Process.Termination) is > 0 and int count)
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
        // One dash will do for a name that is known.
        while (rest.Count > 0
            && (rest[0] is ['-', '-', _, ..] || (rest[0] is ['-', _, _, _, ..] && LongOptions.Split(' ').Contains(rest[0][1..]))))
        {
            if (ApplyLongOption(shell, Take()) is int ended)
            {
                return ended;
            }
        }

        return null;
    }

    private int? ApplyLongOption(Shell shell, string word)
    {
        string name = word[(word[1] == '-' ? 2 : 1)..];
        string machine = shell.Platform.Machine.SystemName.MachineType;
        switch (name)
        {
            case "version":
                shell.Output.Write(1, $"{BashVersion.Banner(machine)}\n{BashVersion.Disclaimer}\n");
                return Status.Success;
            case "help":
                shell.Output.Write(1, $"GNU bash, version {BashVersion.Full}-({machine})\n");
                shell.Output.Write(1, $"{Usage(shell.ShellName)}\n{BashVersion.Disclaimer}\n");
                return Status.Success;
            case "posix" or "verbose":
                shell.Change(OptionNames.FindSet(name), true);
                return null;
            case "login":
                shell.Change(Shopt.Login_Shell, true);
                return null;
            case "rcfile" or "init-file" when rest.Count == 0:
                return Complain(shell, $"{name}: option requires an argument");
            case "rcfile" or "init-file":
                string file = Take();
                startupFiles.InteractiveFile = startupFiles.InteractiveFile is null ? null : file;
                return null;
            case "norc":
                startupFiles.InteractiveFile = null;
                return null;
            case "dump-strings" or "dump-po-strings":
                StringDump.Start(shell, asCatalog: name == "dump-po-strings");
                return null;
            case "debugger":
                return Complain(shell, $"{word}: not supported");
            case "noprofile" or "restricted" or "pretty-print" or "noediting" or "debug":
                startupFiles.SkipsProfile |= name == "noprofile";
                isRestricted |= name == "restricted";
                onlyPrints |= name == "pretty-print";
                return null;
            default:
                return InvalidOption(shell, word);
        }
    }

    private int? ParseLetters(Shell shell)
    {
        while (rest.Count > 0 && rest[0] is ['-' or '+', ..])
        {
            string word = Take();
            if (word is "-" or "--")
            {
                break;
            }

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
            case 'c':
                hasCommand = true;
                return null;
            case 's':
                readsInput = true;
                return null;
            case 'l':
                shell.Change(Shopt.Login_Shell, true);
                return null;
            case 'i':
                isInteractive = on;
                return null;
            case 'r':
                isRestricted = on;
                return null;
            case 'D':
                StringDump.Start(shell, asCatalog: false);
                return null;
            case 'o' or 'O' when rest.Count == 0:
                string[] listing = (letter, on) switch { ('o', _) => ["set", $"{sign}o"], (_, true) => ["shopt"], _ => ["shopt", "-p"] };
                CommandTarget.Find(shell, listing[0]).Run(shell, new CommandCall(listing));
                return null;
            case 'O' when OptionNames.FindShopt(rest[0]) is { } shopt:
                Take();
                shell.Change(shopt, on);
                return null;
            case 'O':
                return Complain(shell, $"line 0: {rest[0]}: invalid shell option name");
            case 'o' when OptionNames.FindSet(rest[0]) != SetOptions.None:
                shell.Change(OptionNames.FindSet(Take()), on);
                return null;
            case 'o':
                return Complain(shell, $"line 0: {shell.ScriptName}: {rest[0]}: invalid option name");
            case var _ when OptionNames.ForLetter(letter) != SetOptions.None:
                shell.Change(OptionNames.ForLetter(letter), on);
                return null;
            default:
                return InvalidOption(shell, $"{sign}{letter}");
        }
    }
}
