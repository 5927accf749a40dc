using BashSemantics.Engine.Execution;

namespace BashSemantics.Engine.Builtins;

/// <summary><c>compgen</c>: prints the completions of a word, unsorted, in the order of their sources.</summary>
internal sealed class Compgen() : Builtin($"compgen [-abcdefgjksuv] {CompletionRule.Synopsis} [word]")
{
    public override int Run(Invocation call)
    {
        if (CompletionRule.Parse(call) is not { } rule)
        {
            return Status.Misuse;
        }

        foreach (char letter in "FC".Where(rule.Given.Has))
        {
            call.Fail($"warning: -{letter} option may not work as you expect");
        }

        List<string> matches = new CompletionGenerator(call.Shell, rule, CompletionLine.OfWord(call.Operands.FirstOrDefault(""))).Generate();
        return matches.Count > 0 ? call.WriteLine(string.Join('\n', matches)) : Status.Of(rule.Given.IsEmpty);
    }
}
