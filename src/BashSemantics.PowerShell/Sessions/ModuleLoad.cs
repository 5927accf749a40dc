using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using BashSemantics.Engine.Hosting;

namespace BashSemantics.Sessions;

internal static class ModuleLoad
{
    /// <summary>The engine loads on another core while PowerShell is still finding the cmdlets and binding their parameters.</summary>
    [ModuleInitializer]
    [SuppressMessage("Usage", "CA2255", Justification = "PowerShell's own hook needs a public class, which would have to stay.")]
    internal static void OnLoad() => WarmUp.Start();
}
