using System.Diagnostics;
using System.Management.Automation.Language;
using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.Hosting.Calls;
using BashSemantics.Engine.Hosting.Watches;
using BashSemantics.Engine.Text;
using BashSemantics.Sessions;

namespace BashSemantics.Completion;

/// <summary>Answers PowerShell's Tab from a session's <c>complete</c> rules. Whatever bash prints meanwhile is dropped.</summary>
/// <param name="command">The name that bash knows; null for the name that was typed.</param>
/// <param name="findSession">Gives null once the completion has been removed.</param>
internal sealed class TabCompleter(string? command, Func<BashSession?> findSession) : ICallHost
{
    private const string Registration = """
        $completer = $args[1]
        $block = { $completer.Complete($args[0], $args[1], $args[2]) }.GetNewClosure()
        $register = $ExecutionContext.InvokeCommand.GetCmdlet('Register-ArgumentCompleter')
        if ($args[0]) { & $register -Native -CommandName $args[0] -ScriptBlock $block }
        elseif ($register.Parameters.ContainsKey('NativeFallback')) { & $register -NativeFallback -ScriptBlock $block }
        """;

    /// <summary>With the time to kill a completer that hangs, this stays under two seconds.</summary>
    private static readonly TimeSpan Budget = TimeSpan.FromSeconds(1.5), Grace = TimeSpan.FromMilliseconds(50);

    /// <summary>The files to source before the first completion.</summary>
    public Queue<string> Unloaded { get; init; } = [];

    /// <param name="names">PowerShell's names for the commands. With none, it is for all programs that have no completer.</param>
    public void Register(string[] names) => ModuleState.Current.Script(Registration).Invoke(names, this);

    /// <summary>PowerShell calls this. With no result it offers files.</summary>
    public List<CompletionResult> Complete(string wordToComplete, CommandAst syntax, int cursor)
    {
        long start = Stopwatch.GetTimestamp();
        if (findSession() is not { IsRemoved: false } session)
        {
            return [];
        }

        var line = TypedLine.Read(command ?? NameOf(syntax), syntax, wordToComplete, cursor);
        var script = new CompletionScript(line.Text, line.Point);
        while (Unloaded.TryPeek(out string? file) && TryRun(session, new SourcedScript(HostPath.ToShell(file)), start))
        {
            Unloaded.Dequeue();
        }

        if (Unloaded.Count > 0 || !TryRun(session, script, start))
        {
            return [];
        }

        // Bash replaces the word from its last break on, and PowerShell from wherever its own token starts.
        string before = line.Word[..Math.Max(0, line.Word.Length - ByteString.ToUnicode(script.Replaced).Length)];
        return
        [
            .. from match in script.Matches.Select(ByteString.ToUnicode)
               let whole = before + match
               where whole.Length > line.KeptLength && match.Length > 0
               let text = whole[line.KeptLength..]
               select new CompletionResult(script.ForbidsQuotes ? text : Quote(text), match, KindOf(match, script), match),
        ];
    }

    void ICallHost.Write(OutputStream stream, byte[] bytes)
    {
    }

    void ICallHost.ShowPrompts()
    {
    }

    void ICallHost.WarnOfEncoding(string path)
    {
    }

    void ICallHost.OnProgramStart(string path, IReadOnlyList<string> arguments)
    {
    }

    Resumption? ICallHost.OnPause(Pause pause) => null;

    private static string NameOf(CommandAst syntax)
    {
        string name = Path.GetFileName(syntax.GetCommandName() ?? "");
        return name.EndsWith(".exe", StringComparison.OrdinalIgnoreCase) ? name[..^".exe".Length] : name;
    }

    private static CompletionResultType KindOf(string match, CompletionScript script) => match switch
    {
        [.., '/'] when script.AreFileNames => CompletionResultType.ProviderContainer,
        ['-', ..] => CompletionResultType.ParameterName,
        _ => CompletionResultType.ParameterValue,
    };

    /// <summary>PowerShell breaks <c>-a.b</c> in two, and reads <c>@a</c> as a variable.</summary>
    private static string Quote(string text)
    {
        bool isBare = text.All(letter => char.IsLetterOrDigit(letter) || "_-+=./:%^~@!\\".Contains(letter)) && text[0] != '@'
            && !(text is ['-', not '-', ..] && text.Contains('.', StringComparison.Ordinal));
        return isBare ? text : $"'{CodeGeneration.EscapeSingleQuotedStringContent(text)}'";
    }

    private bool TryRun(BashSession session, Script script, long start)
    {
        var request = new CallRequest(script, Isolation.None, new ShellSettings { Grace = Grace })
        {
            Input = InputSource.Empty,
            KeepsOffTerminal = true,
            AnnouncesFunctions = false,
            Timeout = Budget - Stopwatch.GetElapsedTime(start),
        };
        try
        {
            // A key press must not wait for a session that another thread has.
            using var call = new Call(session.Engine, request, new CancellationToken(canceled: true));
            return call.Finish(this) is { TimedOut: false, Fault: null };
        }
        catch (Exception refusal) when (refusal is HostException or OperationCanceledException)
        {
            return false;
        }
    }
}
