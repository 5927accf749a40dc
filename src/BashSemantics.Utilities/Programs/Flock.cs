using System.Diagnostics;
using BashSemantics.Engine.State;

namespace BashSemantics.Utilities.Programs;

/// <summary><c>flock</c>: locks a file while a command runs, or one that the shell has open.</summary>
internal sealed class Flock() : Utility(
    "+s|shared x|e|exclusive u|unlock n|nb|nonblock|nonblocking w|wait|timeout= E|conflict-exit-code= o|close F|no-fork verbose",
    troubleStatus: 64)
{
    private const int BadData = 65, NoInput = 66, Unavailable = 69, FirstFreeDescriptor = 3;

    protected override void Run()
    {
        RequireOperands(1);
        if (Operands is [var only])
        {
            int number = int.TryParse(only, CultureInfo.InvariantCulture, out int parsed) && parsed >= 0
                ? parsed
                : throw new UtilityException($"bad file descriptor: '{only}'");
            Lock(Files.Descriptors[number] ?? throw new UtilityException($"{only}: {Errno.BadDescriptor.Message()}", BadData));
            return;
        }

        List<string> command = Operands switch
        {
            [_, "-c" or "--command", var text] => [NonEmptyVariable("SHELL") ?? "sh", "-c", text],
            [_, "-c" or "--command", ..] => throw new UtilityException($"{Operands[1]} requires exactly one command argument"),
            _ => Operands[1..],
        };
        OpenMode mode = Files.IsDirectory(Operands[0]) ? OpenMode.Read : OpenMode.Read | OpenMode.Create;
        UtilityException.ThrowIfFailed(
            Files.Open(Operands[0], mode, Cancellation, out OpenFile? file), $"cannot open lock file {Operands[0]}", NoInput);
        try
        {
            if (Lock(file!))
            {
                RunHolding(file!, command);
            }
        }
        finally
        {
            file!.Release();
        }
    }

    private void RunHolding(OpenFile file, List<string> command)
    {
        // What the command leaves running keeps the lock, through a descriptor that it inherits.
        if (!Options.Has("o"))
        {
            int free = Enumerable.Range(FirstFreeDescriptor, short.MaxValue).First(number => Files.Descriptors[number] is null);
            Files.Descriptors.Set(free, file.Retain());
        }

        Errno error = Call.Programs.Start(command, Call.Environment, Files, out IChildProcess? child);
        UtilityException.ThrowIfFailed(error, $"failed to execute {command[0]}", Unavailable);
        Status = child!.Wait(Cancellation).Status;
    }

    /// <summary>Tries again and again, since a wait in the OS could not be cancelled.</summary>
    private bool Lock(OpenFile file)
    {
        const double Pause = 0.01;
        double patience = double.PositiveInfinity;
        if (Options.Value("w") is { } text && !Numbers.TryParseDuration(text, out patience))
        {
            throw new UtilityException($"invalid timeout value: '{text}'");
        }

        int conflictStatus = (int)NumberOption("E", 1, "invalid exit code");
        FileLock kind = Options.Last("s", "x", "u") switch { "s" => FileLock.Shared, "u" => FileLock.None, _ => FileLock.Exclusive };
        var waited = Stopwatch.StartNew();
        Errno error;
        while ((error = Tools.TryLock(file, kind)) == Errno.TryAgain && !Options.Has("n") && waited.Elapsed.TotalSeconds < patience)
        {
            Clock.Sleep(Pause, Cancellation);
        }

        if (error == Errno.TryAgain)
        {
            WriteError(Options.Has("verbose") ? $"{Name}: failed to get lock\n" : "");
            Status = conflictStatus;
            return false;
        }

        UtilityException.ThrowIfFailed(error, Operands[0], BadData);
        if (Options.Has("verbose"))
        {
            Out.WriteLine(
                string.Create(CultureInfo.InvariantCulture, $"{Name}: getting lock took {waited.Elapsed.TotalSeconds:f6} seconds"));
            Out.Flush();
        }

        return true;
    }
}
