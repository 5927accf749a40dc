using System.Management.Automation.Runspaces;
using BashSemantics.Engine.Hosting.Watches;

namespace BashSemantics.Watches;

/// <summary>
/// Gives a watch to every call that a script block makes, in any session. The threads that the block starts inherit it. A thread
/// that inherited none, such as a pooled runspace's, may still be working for a block, and so gets every watch in the process.
/// </summary>
internal static class WatchScope
{
    private static readonly AsyncLocal<Watch[]?> Inherited = new();
    private static readonly object Gate = new();
    private static volatile Watch[] active = [];

    public static Watch[] Current =>
        active.Length > 0 && Inherited.Value?.Intersect(active).ToArray() is [_, ..] inherited ? inherited : active;

    /// <summary>As with <c>Measure-Command</c>, the block runs in the caller's scope. What it prints goes to the host.</summary>
    public static void Run(PSCmdlet cmdlet, ScriptBlock block, Watch watch)
    {
        Watch[]? before = Inherited.Value;
        Inherited.Value = [.. before ?? [], watch];
        lock (Gate)
        {
            active = [.. active, watch];
        }

        try
        {
            cmdlet.InvokeCommand.InvokeScript(
                @". $args[0] | Microsoft.PowerShell.Core\Out-Host", useNewScope: false, PipelineResultTypes.Error, input: null, block);
        }
        finally
        {
            Inherited.Value = before;
            lock (Gate)
            {
                active = Array.FindAll(active, other => other != watch);
            }
        }
    }
}
