namespace BashSemantics.Engine.Hosting.Launchers;

/// <summary>Windows has no launchers yet, so no program starts in a session that needs them.</summary>
internal static class WindowsLauncherHub
{
    public static LauncherHub Start() => throw new HostException(
        HostError.InvalidValue, "On Windows, real programs cannot be started in a session that has mocks or exported commands.");
}
