using BashSemantics.Engine.Execution;

namespace BashSemantics.Engine.Builtins;

/// <summary><c>complete</c>: records, prints or removes the rules for completing commands' arguments.</summary>
internal sealed class Complete() : Builtin($"complete [-abcdefgjksuv] [-pr] [-DEI] {CompletionRule.Synopsis} [name ...]")
{
    public override int Run(Invocation call)
    {
        if (CompletionRule.Parse(call, otherLetters: "prDEI") is not { } rule)
        {
            return Status.Misuse;
        }

        BuiltinOptions options = rule.Given;
        string[] names = CompletionTable.NamesIn(call, options);
        string[] namesOrAll = names.Length > 0 ? names : CompletionTable.Of(call.Shell).Names;
        if (options.Has('p') || (options.IsEmpty && names.Length == 0))
        {
            return CompletionTable.ForEach(call, namesOrAll, (name, known) =>
                call.WriteLine(string.Join(' ', ["complete", .. known.Words(), CompletionTable.Spell(name)])));
        }

        if (options.Has('r'))
        {
            return call.Shell.Completions is null
                ? Status.Success
                : CompletionTable.ForEach(call, namesOrAll, (name, _) => CompletionTable.Store(call.Shell, [name], null));
        }

        return names.Length == 0 ? call.Misuse() : CompletionTable.Store(call.Shell, names, rule);
    }
}

/// <summary><c>compopt</c>: changes or prints the <c>-o</c> options of recorded rules.</summary>
internal sealed class Compopt() : Builtin("compopt [-o|+o option] [-DEI] [name ...]")
{
    public override int Run(Invocation call)
    {
        if (!call.TryParseOptions("+o:DEI", out BuiltinOptions options))
        {
            return Status.Misuse;
        }

        List<string> on = options.Values('o'), off = options.Values('o', isOn: false);
        if (on.Concat(off).Except(CompletionRule.OptionNames).FirstOrDefault() is { } unknown)
        {
            return call.Fail($"{unknown}: invalid option name", Status.Misuse);
        }

        string[] names = CompletionTable.NamesIn(call, options);
        if (names.Length == 0 && call.Shell.RunningCompletion is CompletionGenerator running)
        {
            running.Options = [.. running.Options.Union(on).Except(off)];
            return Status.Success;
        }

        if (names.Length == 0)
        {
            return call.Fail("not currently executing completion function");
        }

        return CompletionTable.ForEach(call, names, (name, rule) => on.Count + off.Count == 0
            ? call.WriteLine(Describe(name, rule))
            : CompletionTable.Store(call.Shell, [name], rule with { Options = [.. rule.Options.Union(on).Except(off)] }));
    }

    private static string Describe(string name, CompletionRule rule) =>
        $"compopt {string.Concat(CompletionRule.OptionNames.Select(option => $"{(rule.Options.Contains(option) ? '-' : '+')}o {option} "))}"
        + CompletionTable.Spell(name);
}
