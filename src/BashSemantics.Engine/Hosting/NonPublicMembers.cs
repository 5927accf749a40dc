using System.Reflection;
using BashSemantics.Engine.Platform;

namespace BashSemantics.Engine.Hosting;

/// <summary>For a host that uses non-public members of its own.</summary>
internal static class NonPublicMembers
{
    /// <inheritdoc cref="NonPublic.IsTakenAway"/>
    public static bool IsTakenAway(string name) => NonPublic.IsTakenAway(name);

    /// <inheritdoc cref="NonPublic.OfProcess"/>
    public static MethodInfo? OfProcess(string name, params Type[] parameters) => NonPublic.OfProcess(name, parameters);
}
