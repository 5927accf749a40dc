using BashSemantics.Engine.State;

namespace BashSemantics.Utilities.Programs;

/// <summary>Starts the command that <c>env</c>, <c>xargs</c> and their kin were given.</summary>
internal static class Launch
{
    public const int OwnFailure = 125, CannotRun = 126, NotFound = 127;

    /// <summary>Throws with the shell's usual status if it cannot.</summary>
    public static IChildProcess Start(
        Utility owner, List<string> command, string subject, IReadOnlyList<string>? environment = null, FileContext? files = null)
    {
        owner.Out.Flush();
        Errno error = owner.Call.Programs.Start(
            command, environment ?? owner.Call.Environment, files ?? owner.Files, out IChildProcess? child);
        UtilityException.ThrowIfFailed(error, subject, error == Errno.NoSuchFile ? NotFound : CannotRun);
        return child!;
    }

    /// <summary>For a program that would <c>exec</c> the command, and so keeps no pipe open behind its back.</summary>
    public static void Become(Utility owner, List<string> command, string subject, IReadOnlyList<string>? environment = null)
    {
        IChildProcess child = Start(owner, command, subject, environment);
        owner.Out.Dispose();
        owner.Files.Descriptors.CloseAll();
        owner.Status = child.Wait(owner.Cancellation).Status;
    }

    public static void SetVariable(List<string> environment, string name, string value)
    {
        int index = environment.FindIndex(entry => entry.StartsWith(name + "=", StringComparison.Ordinal));
        if (index < 0)
        {
            environment.Add($"{name}={value}");
        }
        else
        {
            environment[index] = $"{name}={value}";
        }
    }
}
