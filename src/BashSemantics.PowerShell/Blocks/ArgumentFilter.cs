using BashSemantics.Engine.Hosting.Commands;
using BashSemantics.Engine.Text;
using BashSemantics.Sessions;
using BashSemantics.Values;

namespace BashSemantics.Blocks;

/// <summary>The value of <c>-ArgumentFilter</c>: a wildcard over the arguments joined by spaces, or a script block.</summary>
internal sealed record ArgumentFilter(WildcardPattern? Pattern, ScriptBlock? Block)
{
    public static ArgumentFilter From(object? given) => ValueConverter.Unwrap(given) switch
    {
        null => new(null, null),
        ScriptBlock block => new(null, block),
        string pattern => new(Wildcards.Parse(pattern), null),
        var other => throw Errors.Invalid($"-ArgumentFilter must be one wildcard or a script block, and this is {other.GetType().Name}."),
    };

    /// <param name="arguments">A byte string.</param>
    public bool MatchesText(string arguments) => Pattern?.IsMatch(ByteString.ToUnicode(arguments)) != false;

    /// <summary>For a call that has been recorded.</summary>
    public bool Matches(CommandRecord call)
    {
        if (Block is null)
        {
            return MatchesText(call.ArgumentText);
        }

        var invocation = new BashInvocation(call);
        using var variable = new CallVariable(ModuleState.Current, invocation);
        BlockTarget target = BlockSignature.Of(Block).Bind(Block, invocation.Arguments);
        return LanguagePrimitives.IsTrue(ModuleState.Current
            .Script("param($private:block, $private:named, $private:rest, $private:lines) $lines | & $block @named @rest")
            .InvokeReturnAsIs(Block, target.Named, target.Rest, new Engine.Hosting.Calls.LineBuffer().TakeLines(call.Input.Span, isEnd: true)));
    }
}
