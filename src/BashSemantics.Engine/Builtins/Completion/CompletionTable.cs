using BashSemantics.Engine.Execution;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Builtins;

/// <summary>The rules that <c>complete</c> has recorded, by command name. A change makes a new table, so forks share it.</summary>
/// <param name="order">Its keys are the names, in the order that bash lists them.</param>
internal sealed class CompletionTable(AssociativeArray order, Dictionary<string, CompletionRule> rules)
{
    private const int BashBuckets = 512;

    /// <summary>The names under which <c>-D</c>, <c>-E</c> and <c>-I</c> keep their rules.</summary>
    private const string Default = "_DefaultCmD_", EmptyLine = "_EmptycmD_", InitialWord = "_InitialWorD_";

    public string[] Names => order.Keys();

    public static CompletionTable Of(Shell shell) => shell.Completions as CompletionTable ?? new(new AssociativeArray(BashBuckets), []);

    /// <summary>The names that a call of <c>complete</c> or <c>compopt</c> is about.</summary>
    public static string[] NamesIn(Invocation call, BuiltinOptions options)
    {
        if (options.Has('D'))
        {
            return [Default];
        }

        if (options.Has('E'))
        {
            return [EmptyLine];
        }

        return options.Has('I') ? [InitialWord] : [.. call.Operands];
    }

    public static string Spell(string name) => name switch
    {
        Default => "-D",
        EmptyLine => "-E",
        InitialWord => "-I",
        "" => "''",
        _ => Quoting.ForListing(name, bytes: false),
    };

    /// <summary>Acts on each name's rule, and reports the names that have none.</summary>
    public static int ForEach(Invocation call, string[] names, Func<string, CompletionRule, int> act)
    {
        int status = Status.Success;
        foreach (string name in names)
        {
            status |= Of(call.Shell).Find(name) is { } rule ? act(name, rule) : call.Fail($"{name}: no completion specification");
        }

        return status;
    }

    /// <summary>A null rule removes the names.</summary>
    public static int Store(Shell shell, string[] names, CompletionRule? rule)
    {
        shell.Completions = Of(shell).With(names, rule);
        return Status.Success;
    }

    /// <summary>The rule for a command line's first word.</summary>
    public CompletionRule? FindFor(string command) => Find(command) ?? Find(PathText.LastName(command)) ?? Find(Default);

    /// <summary>The commands whose rules differ from an earlier table's. The default rule is the empty name.</summary>
    public List<string> ChangedSince(CompletionTable? earlier) =>
    [
        .. from name in Names
           where name is not (EmptyLine or InitialWord) && !ReferenceEquals(Find(name), earlier?.Find(name))
           select name == Default ? "" : name,
    ];

    private CompletionRule? Find(string name) => rules.GetValueOrDefault(name);

    private CompletionTable With(string[] names, CompletionRule? rule)
    {
        AssociativeArray newOrder = order.Copy();
        Dictionary<string, CompletionRule> newRules = new(rules);
        foreach (string name in names)
        {
            newOrder[name] = rule is null ? null : "";
            newRules.Remove(name);
            if (rule is not null)
            {
                newRules[name] = rule;
            }
        }

        return new CompletionTable(newOrder, newRules);
    }
}
