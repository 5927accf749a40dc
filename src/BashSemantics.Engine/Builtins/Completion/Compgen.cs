using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Builtins;

/// <summary><c>compgen</c>: prints the completions of a word, unsorted, in the order of their sources.</summary>
internal sealed class Compgen() : Builtin($"compgen [-abcdefgjksuv] {CompletionRule.Synopsis} [word]")
{
    public override int Run(Invocation call)
    {
        if (CompletionRule.Parse(call, otherLetters: "V:") is not { } rule)
        {
            return Status.Misuse;
        }

        string? array = rule.Given.Value('V');
        if (array is not null && !Identifiers.IsValid(array))
        {
            call.InvalidName(array);
            return Status.Misuse;
        }

        foreach (char letter in "FC".Where(rule.Given.Has))
        {
            call.Fail($"warning: -{letter} option may not work as you expect");
        }

        var line = CompletionLine.OfWord(call.Operands.FirstOrDefault(""));
        List<string> matches = new CompletionGenerator(call.Shell, rule, line).Generate();
        if (array is not null)
        {
            bool isAssigned = Mapfile.TryFindArray(call, array, out Target target) && call.Shell.AssignArray(target, matches.ToArray());
            return Status.Of(isAssigned && matches.Count > 0);
        }

        return matches.Count > 0 ? call.WriteLine(string.Join('\n', matches)) : Status.Of(rule.Given.IsEmpty);
    }
}
