namespace BashSemantics.Sessions;

internal static class TableViews
{
    /// <summary>Adds the views to the current runspace. A host that forbids this gets PowerShell's default views.</summary>
    public static void Load()
    {
        string path = Path.GetFullPath(Path.Join(typeof(TableViews).Assembly.Location, "..", "..", "..", "BashSemantics.Format.ps1xml"));
        using var nested = PowerShell.Create(RunspaceMode.CurrentRunspace);
        nested.AddScript(
            @"try { Microsoft.PowerShell.Utility\Update-FormatData -AppendPath $args[0] -WhatIf:$false } catch { }", useLocalScope: true)
            .AddArgument(WildcardPattern.Escape(path)).Invoke();
    }
}
