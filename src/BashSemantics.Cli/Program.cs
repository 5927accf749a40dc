using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.Hosting.Standalone;

namespace BashSemantics.Cli;

/// <summary><c>bashsem</c>: bash's command line.</summary>
internal static class Program
{
    private static int Main(string[] arguments)
    {
        WarmUp.Start();
        return ProcessShell.Run(arguments);
    }
}
