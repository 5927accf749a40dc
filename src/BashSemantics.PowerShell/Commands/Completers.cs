using System.Collections;
using System.Management.Automation.Language;
using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.Text;
using BashSemantics.Sessions;

namespace BashSemantics.Commands;

/// <summary>Completes names from the session that the command line gives, or from the default one.</summary>
internal abstract class NameCompleter : IArgumentCompleter
{
    public IEnumerable<CompletionResult> CompleteArgument(
        string commandName, string parameterName, string wordToComplete, CommandAst commandAst, IDictionary fakeBoundParameters)
    {
        string start = wordToComplete.Trim('\'', '"');
        foreach (string name in Names(fakeBoundParameters["Session"]))
        {
            if (name.StartsWith(start, StringComparison.OrdinalIgnoreCase))
            {
                bool isBare = name.All(letter => char.IsLetterOrDigit(letter) || letter is '_' or '.' or ':' or '-') && name[0] != '-';
                string text = isBare ? name : $"'{CodeGeneration.EscapeSingleQuotedStringContent(name)}'";
                yield return new CompletionResult(text, name, CompletionResultType.ParameterValue, name);
            }
        }
    }

    protected static IEnumerable<string> From(object? given, Func<BashSession, SessionAccess, IEnumerable<string>> list)
    {
        BashSession session = ToSessionAttribute.Find(given) ?? ModuleState.Current.Implied;

        // A key press must not wait for a session that another thread has.
        using SessionAccess access = session.Open(new CancellationToken(canceled: true));
        return [.. list(session, access).Select(ByteString.ToUnicode)];
    }

    protected abstract IEnumerable<string> Names(object? session);
}

internal sealed class SessionCompleter : NameCompleter
{
    protected override IEnumerable<string> Names(object? session) => ModuleState.Current.Sessions.Select(known => known.Name);
}

internal sealed class VariableCompleter : NameCompleter
{
    protected override IEnumerable<string> Names(object? session) =>
        From(session, (_, access) => access.VariableNames);
}

internal sealed class FunctionCompleter : NameCompleter
{
    protected override IEnumerable<string> Names(object? session) =>
        From(session, (_, access) => access.Functions().Select(function => function.Name));
}

internal sealed class CommandCompleter : NameCompleter
{
    protected override IEnumerable<string> Names(object? session) =>
        From(session, (known, _) => known.Engine.Commands.Table.Registered.Select(command => command.Name).Order(StringComparer.Ordinal));
}

internal sealed class MockCompleter : NameCompleter
{
    protected override IEnumerable<string> Names(object? session) =>
        From(session, (known, _) => known.Engine.Commands.Table.Mocks.Select(mock => mock.Name).Distinct().Order(StringComparer.Ordinal));
}
