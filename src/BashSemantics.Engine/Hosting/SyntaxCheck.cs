using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.Syntax;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Hosting;

internal readonly record struct SyntaxProblem(int Line, int Column, string Message)
{
    public static SyntaxProblem Of(SyntaxException error, Parser parser) =>
        new(error.Messages.Count > 0 ? error.Messages[0].Line : parser.Line, error.Column, error.Message);
}

/// <summary>Parses a script without running it. A <c>shopt -s extglob</c> would not run either, so extended patterns are allowed.</summary>
/// <param name="warnOfEncoding">Told the path of a file that is not UTF-8 when no encoding was given.</param>
internal sealed class SyntaxCheck(System.Text.Encoding? encoding, bool isStrictText, Action<string> warnOfEncoding)
{
    private readonly ScriptReader reader = new() { Encoding = encoding, IsStrict = isStrictText, OnAmbiguousEncoding = warnOfEncoding };

    public List<SyntaxProblem> OfFile(string path, CancellationToken cancellation)
    {
        Shell shell = Session.CreateShell([], path[..(path.LastIndexOf('/') + 1)], new ShellSettings());
        Errno error = reader.Read(shell, path, out string text);
        shell.Files.Descriptors.CloseAll();
        if (error != Errno.None)
        {
            throw new HostException(HostError.NotFound, $"Cannot read '{path}': {error.Message()}.");
        }

        return ScriptReader.IsBinary(text) ? [new SyntaxProblem(1, 1, "cannot execute binary file")] : Run(text, cancellation);
    }

    public List<SyntaxProblem> OfText(string text, CancellationToken cancellation) => Run(reader.Normalize(text), cancellation);

    /// <summary>Parses on a worker thread, whose stack holds whatever a shell's would.</summary>
    public static T OnWorker<T>(Func<T> parse, CancellationToken cancellation)
    {
        var outcome = new TaskCompletionSource<T>();
        WorkerThreads.Run(() =>
        {
            try
            {
                outcome.SetResult(parse());
            }
            catch (Exception failure)
            {
                outcome.SetException(failure);
            }
        });
        return outcome.Task.WaitAsync(cancellation).GetAwaiter().GetResult();
    }

    private static List<SyntaxProblem> Run(string text, CancellationToken cancellation) =>
        OnWorker(() => Parse(text, cancellation), cancellation);

    private static List<SyntaxProblem> Parse(string text, CancellationToken cancellation)
    {
        List<SyntaxProblem> problems = [];
        var parser = new Parser(text, NeutralParserContext.Instance);
        for (bool goesOn = true; goesOn;)
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                goesOn = parser.TryParseNext(out _);
            }
            catch (SyntaxException error)
            {
                problems.Add(SyntaxProblem.Of(error, parser));
                goesOn = error.IsRecoverable;
            }
            catch (LimitException limit)
            {
                problems.Add(new SyntaxProblem(parser.Line, 1, limit.Message));
                goesOn = false;
            }
        }

        return problems;
    }
}
