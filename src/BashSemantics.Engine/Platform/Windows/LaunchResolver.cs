using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Platform.Windows;

/// <summary>An executable and its command line, in Unicode.</summary>
internal sealed record Launch(string Program, string CommandLine, bool IsBatch = false);

/// <summary>Finds the executable that runs a file: itself, <c>cmd.exe</c>, PowerShell, or the one that its <c>#!</c> line names.</summary>
internal sealed class LaunchResolver(WindowsPaths paths, WindowsEnvironment environment, ProgramFinder finder, PathConversion conversion)
{
    /// <summary>How many interpreters may be scripts themselves, as on Linux.</summary>
    private const int MostInterpreters = 4;

    /// <summary>
    /// The program's name and its arguments on a <c>#!</c> line. <c>env</c> is skipped, as every name is looked up on PATH.
    /// </summary>
    public static string[] ParseInterpreterLine(string head)
    {
        string[] words = head[2..].Split('\n')[0].Split([' ', '\t', '\r'], StringSplitOptions.RemoveEmptyEntries);
        return words is [var first, _, ..] && BaseName(first) == "env" ? words[(words[1] == "-S" ? 2 : 1)..] : words;
    }

    public Errno Resolve(ProgramStart start, out Launch? launch)
    {
        launch = null;
        string path = start.Path;
        List<string> arguments = [.. conversion.OfArguments(start.Arguments.Skip(1), start.Environment)];
        for (int depth = 0; depth <= MostInterpreters; depth++)
        {
            string apiPath = paths.ToApi(path), program = paths.ToProgram(path), extension = ProgramFinder.Extension(program);
            if (!File.Exists(apiPath))
            {
                return Directory.Exists(apiPath) ? Errno.PermissionDenied : Errno.NoSuchFile;
            }

            if (extension is ".bat" or ".cmd")
            {
                // Given such a directory, cmd.exe would run the file in C:\Windows.
                if (!WindowsPaths.HasDrive(paths.ToProgram(start.Directory)))
                {
                    return Errno.BatchFileOnShare;
                }

                IEnumerable<string> names = start.Environment.Select(entry => ByteString.ToUnicode(entry.Split('=')[0]));
                string? line = CommandLine.ForBatchFile(program, arguments.Select(ByteString.ToUnicode), names);
                launch = line is null ? null : new Launch(Path.Join(Environment.SystemDirectory, "cmd.exe"), line, IsBatch: true);
                return line is null ? Errno.UnsafeForBatchFile : Errno.None;
            }

            string? head = extension is ".exe" or ".com" ? null : ProgramFinder.ReadHead(apiPath);
            if (head is null or ['M', 'Z', ..])
            {
                // Programs find their own files by this name, and cmd.exe would take a slash in it for a switch.
                string given = depth == 0 && start.Arguments.Count > 0 ? start.Arguments[0] : path;
                bool renamed = !BaseName(path).StartsWith(BaseName(given), StringComparison.OrdinalIgnoreCase);
                launch = new Launch(program,
                    CommandLine.ForProgram(renamed ? ByteString.ToUnicode(given) : program, arguments.Select(ByteString.ToUnicode)));
                return Errno.None;
            }

            string[] words = extension == ".ps1" ? [FindPowerShell(start), "-NoProfile", "-File"] : head is ['#', '!', ..]
                ? ParseInterpreterLine(head)
                : [];
            if (words.Length == 0 || FindInterpreter(words[0], start) is not { } interpreter)
            {
                // With this answer the shell runs the script itself.
                return words.Length == 0 || BaseName(words[0]) is "bash" or "sh" ? Errno.ExecFormat : Errno.NoSuchFile;
            }

            arguments.InsertRange(0, [.. words[1..], ByteString.FromUnicode(program)]);
            path = interpreter;
        }

        return Errno.LinkLoop;
    }

    private static string BaseName(string path) => path[(path.AsSpan().LastIndexOfAny('/', '\\') + 1)..];

    private string FindPowerShell(ProgramStart start) =>
        Environment.ProcessPath is { } host && BaseName(host).Equals("pwsh.exe", StringComparison.OrdinalIgnoreCase)
            ? ByteString.FromUnicode(host)
            : FindInterpreter("pwsh", start)
                ?? ByteString.FromUnicode(Environment.SystemDirectory) + "/WindowsPowerShell/v1.0/powershell.exe";

    private string? FindInterpreter(string name, ProgramStart start)
    {
        string list = WindowsEnvironment.Find(start.Environment, "PATH") ?? "";
        return (WindowsPaths.RootLength(name) > 1 ? finder.Find(name) : null)
            ?? environment.SplitSearchPath(list)
                .Select(folder =>
                    finder.Find($"{(WindowsPaths.RootLength(folder) > 0 ? folder : $"{start.Directory}/{folder}")}/{BaseName(name)}"))
                .FirstOrDefault(found => found is not null);
    }
}
