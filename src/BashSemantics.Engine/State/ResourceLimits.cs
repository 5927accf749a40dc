using BashSemantics.Engine.Platform;

namespace BashSemantics.Engine.State;

internal static class ResourceLimits
{
    /// <summary>What <c>ulimit</c> set, or else the host's limit.</summary>
    public static ResourceLimit Of(ShellState shell, Resource resource) =>
        (shell.ResourceLimits is { } own && own.TryGetValue(resource, out ResourceLimit limit)) || shell.Platform.Processes.TryGetHostLimit(resource, out limit)
            ? limit
            : new ResourceLimit(ResourceLimit.Unlimited, ResourceLimit.Unlimited);
}
