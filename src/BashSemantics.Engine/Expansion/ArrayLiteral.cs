using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Expansion;

/// <summary>The compiled <c>(...)</c> of an array assignment.</summary>
internal sealed class ArrayLiteral
{
    private readonly Item[] items;
    private readonly bool hasSubscripts;

    public ArrayLiteral(ShellState shell, Word[] words)
    {
        items = new Item[words.Length];
        for (int i = 0; i < words.Length; i++)
        {
            items[i] = CompileItem(shell, words[i]);
            hasSubscripts |= items[i].Key is not null;
        }
    }

    /// <summary>For a value that only looks like a list once expanded, as in <c>declare -a "a=(1 2)"</c>.</summary>
    public static ArrayLiteral Parse(ShellState shell, string list)
    {
        var parser = new Parser($"_={list}", shell, shell.Line);
        try
        {
            if (parser.TryParseNext(out Command? command) && parser.AtEnd
                && command is SimpleCommand { Assignments: [{ Elements: { } words }], Words: [], Redirections: [] })
            {
                return new ArrayLiteral(shell, words);
            }
        }
        catch (SyntaxException error)
        {
            throw shell.Abort(error.Message);
        }

        throw shell.Abort($"syntax error in array assignment `{list}'");
    }

    /// <summary>Expands every word before anything is assigned, so <c>a=(x "${a[@]}")</c> sees the old array.</summary>
    public ArrayValues Expand(ExpansionContext context, bool associative)
    {
        var values = new FieldList(items.Length);
        List<ArrayValues.Place>? places = hasSubscripts || associative ? [] : null;
        if (associative && items is [{ Key: null }, ..])
        {
            for (int i = 0; i < items.Length; i += 2)
            {
                places!.Add(new(values.Count, Whole(context, i), Appends: false));
                values.Add(i + 1 < items.Length ? Whole(context, i + 1) : "");
            }

            return new ArrayValues(values, places);
        }

        foreach (Item item in items)
        {
            if (item.Braces is not null && !associative && context.Is(SetOptions.BraceExpand))
            {
                foreach (string text in item.Braces.Words(context))
                {
                    values.Add(WordCompiler.Compile(context, text, WordContext.Unquoted).Text(context));
                }
            }
            else if (item.Key is not null)
            {
                places!.Add(new(values.Count, item.Key.Text(context), item.Appends));
                values.Add((associative ? item.ValueForKey! : item.Value).Text(context));
            }
            else if (associative)
            {
                values.Add(item.Word.Text);
            }
            else
            {
                item.Value.AddFields(context, values);
            }
        }

        context.Limits.CheckArray(values.Count);
        return new ArrayValues(values, places);
    }

    private static Item CompileItem(ShellState shell, Word word)
    {
        if (!AssignmentShape.TryRead(word.Text, out AssignmentShape shape, inList: true))
        {
            return new Item(word, WordCompiler.Argument(shell, word, inList: true));
        }

        WordPlan key = WordCompiler.Compile(shell, WordCompiler.Parser(shell, word).Parse(1, shape.TargetLength - 1, WordContext.Key));
        WordPart[] value = WordCompiler.Parser(shell, word).Parse(shape.ValueStart, word.Text.Length, WordContext.AssignedValue);
        WordPlan valueForKey = WordCompiler.Compile(shell, Array.ConvertAll(value, TildeAsText));
        return new Item(word, WordCompiler.Compile(shell, value), key, shape.Appends, valueForKey)
        {
            Braces = word.Text.Contains('{', StringComparison.Ordinal) ? WordCompiler.Argument(shell, word) as BracePlan : null,
        };
    }

    private static WordPart TildeAsText(WordPart part) =>
        part is TildePart tilde ? new LiteralPart($"~{tilde.Prefix}", IsQuoted: true) : part;

    private string Whole(ExpansionContext context, int index) =>
        (items[index].Key is null ? items[index].Value : WordCompiler.WithoutBraces(context, items[index].Word)).Text(context);

    /// <param name="ValueForKey">In 5.2, <c>declare -A a=([k]=~)</c> keeps its tilde.</param>
    private readonly record struct Item(Word Word, WordPlan Value, WordPlan? Key = null, bool Appends = false, WordPlan? ValueForKey = null)
    {
        /// <summary>Braces make ordinary words of a subscripted item: <c>a=([1]={x,y})</c> holds <c>[1]=x</c> and <c>[1]=y</c>.</summary>
        public BracePlan? Braces { get; init; }
    }
}
