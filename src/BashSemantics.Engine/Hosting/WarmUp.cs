using System.Runtime.CompilerServices;
using BashSemantics.Engine.Builtins;
using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Hosting;

/// <summary>Loading types is most of what a short script costs, so another core does that while the host is still setting up.</summary>
internal static class WarmUp
{
    /// <summary>It follows a variable's name, and touches nothing outside its shell.</summary>
    private const string Script = "=; :; f() { local x=$1; [[ $x ]] && x=$((x + 1)); }; f \"${x:-1}\"";

    public static void Start()
    {
        // A native program has nothing to load.
        if (RuntimeFeature.IsDynamicCodeSupported)
        {
            WorkerThreads.Run(Run);
        }
    }

    private static void Run()
    {
        try
        {
            // The host starts with the platform, so this starts from the other end: the names and the parser.
            RunUnseen(new Parser(Names.Reply.Text + Script, NeutralParserContext.Instance));
        }
        catch (Exception)
        {
            // The real call meets the same failure, and reports it.
        }
    }

    private static void RunUnseen(Parser script)
    {
        script.TryParseNext(out Command? command);
        var files = new FileContext(HostPlatform.Current, "/", default, new DescriptorTable());
        var shell = new Shell(files, new LogicalProcess(new ProcessTable(), new ProcessGroup()), new Runtime(BuiltinCatalog.Instance));
        ShellLifetime.Run(shell, CommandCompiler.Compile(command!, shell.Runtime.Builtins));
    }
}
