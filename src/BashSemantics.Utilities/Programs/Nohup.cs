namespace BashSemantics.Utilities.Programs;

/// <summary><c>nohup</c>: runs a command that ignores SIGHUP, away from the terminal.</summary>
internal sealed class Nohup() : Utility("+", Launch.OwnFailure)
{
    private const string LogName = "nohup.out";

    protected override void Run()
    {
        RequireOperands(1);
        List<string> notes = [];
        if (Files.Descriptors[0] is { IsTerminal: true })
        {
            Files.Open("/dev/null", OpenMode.Read, Cancellation, out OpenFile? nothing);
            Files.Descriptors.Set(0, nothing);
            notes.Add("ignoring input");
        }

        bool movesErrors = Files.Descriptors[2] is { IsTerminal: true };
        if (OutputIsTerminal)
        {
            notes.Add($"appending output to {OpenLog().Quoted()}");
        }
        else if (movesErrors)
        {
            notes.Add("redirecting stderr to stdout");
        }

        if (notes.Count > 0)
        {
            Warn(string.Join(" and ", notes));
        }

        if (movesErrors)
        {
            Files.Descriptors.Set(2, Files.Descriptors[1]?.Retain());
        }

        Call.Programs.SetIgnored(Signals.Hangup, ignored: true);
        Launch.Become(this, Operands, $"failed to run command {Operands[0].Quoted()}");
    }

    private string OpenLog()
    {
        const OpenMode Appending = OpenMode.Write | OpenMode.Create | OpenMode.Append;
        string path = LogName;
        Errno error = Disk.Open(Files.Resolve(path), Appending, TemporaryFile.Private, Cancellation, out OpenFile? log);
        if (error != Errno.None && NonEmptyVariable("HOME") is { } home)
        {
            path = Paths.Join(home, LogName);
            error = Disk.Open(Files.Resolve(path), Appending, TemporaryFile.Private, Cancellation, out log);
        }

        UtilityException.ThrowIfFailed(error, $"failed to open {path.Quoted()}");
        Files.Descriptors.Set(1, log);
        return path;
    }
}
