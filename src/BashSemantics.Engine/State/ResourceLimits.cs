using BashSemantics.Engine.Platform;

namespace BashSemantics.Engine.State;

internal static class ResourceLimits
{
    /// <summary>What <c>ulimit</c> set, or else the host's limit.</summary>
    public static ResourceLimit Of(ShellState shell, Resource resource) =>
        (shell.ResourceLimits is { } own && own.TryGetValue(resource, out ResourceLimit limit)) || shell.Platform.Processes.TryGetHostLimit(resource, out limit)
            ? limit
            : new ResourceLimit(ResourceLimit.Unlimited, ResourceLimit.Unlimited);

    /// <summary>Open files come out of the host's allowance, and a loop around <c>exec {fd}&lt;file</c> must not use that up.</summary>
    public static int MostDescriptors(ShellState shell) =>
        (int)Math.Min(4096, shell.Platform.Processes.TryGetHostLimit(Resource.OpenFiles, out ResourceLimit host) ? host.Soft / 2 : ulong.MaxValue);
}
