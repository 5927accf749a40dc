using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Hosting.Watches;

/// <summary>A script file as it reads without running it: its lines, and the commands that an observer could be told of.</summary>
internal sealed class ScriptOutline
{
    private readonly string text;

    private ScriptOutline(string text, FileStatus status)
    {
        this.text = text;
        Status = status;
        SyntaxCheck.OnWorker(Parse, CancellationToken.None);
    }

    public FileStatus Status { get; }

    public string[] Lines => field ??= text.Split('\n');

    /// <summary>All of them, each before its parts.</summary>
    public List<Command> Commands { get; } = [];

    /// <summary>What has ended the reading early, if anything.</summary>
    public SyntaxProblem? Problem { get; private set; }

    /// <exception cref="HostException">The file cannot be read.</exception>
    public static ScriptOutline Read(string path)
    {
        var files = new FileContext(HostPlatform.Current, "/", default, new DescriptorTable());
        files.Stat(path, followLink: true, out FileStatus status);
        Errno error = ScriptReader.ReadBytes(files, path, ShellLimits.Default.StringBytes, default, out ArraySegment<byte> content);
        return error == Errno.None
            ? new ScriptOutline(new ScriptReader().Decode(content), status)
            : throw new HostException(HostError.NotFound, $"Cannot read '{HostPath.ToNative(path)}': {error.Message()}.");
    }

    /// <summary>Whether the command does work of its own, unlike a brace, an <c>if</c> or a function's definition.</summary>
    public static bool IsStep(Command command) =>
        command is SimpleCommand or ArithmeticCommand or ConditionalCommand or CaseCommand or ForCommand or ArithmeticForCommand;

    /// <summary>Whether a script that was read from that path is this file, by whatever links it was reached.</summary>
    public bool IsAt(string path) =>
        HostPlatform.Current.Files.Stat(path, followLink: true, out FileStatus other) == Errno.None && other.IsSameFile(Status);

    private bool Parse()
    {
        var parser = new Parser(text, NeutralParserContext.Instance);
        try
        {
            while (parser.TryParseNext(out Command? command))
            {
                if (command is not null)
                {
                    Commands.AddRange(CommandWalker.Walk(command).Where(inner => inner.Span.IsKnown));
                }
            }
        }
        catch (SyntaxException error)
        {
            Problem = SyntaxProblem.Of(error, parser);
        }

        return Problem is null;
    }
}
