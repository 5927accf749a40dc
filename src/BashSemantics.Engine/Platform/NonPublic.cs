using System.Diagnostics.CodeAnalysis;
using System.Reflection;

namespace BashSemantics.Engine.Platform;

/// <summary>Finds members that .NET or PowerShell do not promise. Whoever uses one has a way to do without.</summary>
internal static class NonPublic
{
    /// <summary>Tests take members away by putting their names, with commas between, in this <see cref="AppContext"/> entry.</summary>
    public static bool IsTakenAway(string name) =>
        AppContext.GetData("BashSemantics.MissingMembers") is string names && Array.IndexOf(names.Split(','), name) >= 0;

    /// <summary>A static method of .NET's code for child processes, which moved to another type in .NET 11.</summary>
    [UnconditionalSuppressMessage("Trimming", "IL2026", Justification = "A member that was trimmed counts as missing.")]
    [UnconditionalSuppressMessage("Trimming", "IL2075", Justification = "Likewise.")]
    public static MethodInfo? OfProcess(string name, params Type[] parameters)
    {
        const BindingFlags anyStatic = BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic;
        Type process = typeof(System.Diagnostics.Process);
        if (IsTakenAway(name))
        {
            return null;
        }

        return process.GetMethod(name, anyStatic, parameters)
            ?? process.Assembly.GetType("System.Diagnostics.ProcessUtils")?.GetMethod(name, anyStatic, parameters);
    }
}
