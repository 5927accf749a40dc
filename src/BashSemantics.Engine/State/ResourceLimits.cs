using BashSemantics.Engine.Platform;

namespace BashSemantics.Engine.State;

internal static class ResourceLimits
{
    private const ulong MostNamedDescriptors = 4096;

    /// <summary>What <c>ulimit</c> set, or else the host's limit.</summary>
    public static ResourceLimit Of(ShellState shell, Resource resource) =>
        shell.ResourceLimits is { } own && own.TryGetValue(resource, out ResourceLimit limit) ? limit : OfHost(shell, resource);

    /// <summary>Open files come out of the host's allowance, and a loop around <c>exec {fd}&lt;file</c> must not use that up.</summary>
    public static int MostDescriptors(ShellState shell) => (int)Math.Min(MostNamedDescriptors, OfHost(shell, Resource.OpenFiles).Soft / 2);

    private static ResourceLimit OfHost(ShellState shell, Resource resource) =>
        shell.Platform.Processes.TryGetHostLimit(resource, out ResourceLimit limit)
            ? limit
            : new ResourceLimit(ResourceLimit.Unlimited, ResourceLimit.Unlimited);
}
