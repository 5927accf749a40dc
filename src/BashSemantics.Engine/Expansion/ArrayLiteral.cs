using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Expansion;

/// <summary>The compiled <c>(...)</c> of an array assignment.</summary>
internal sealed class ArrayLiteral
{
    private readonly Item[] items;
    private readonly bool hasSubscripts;

    public ArrayLiteral(Word[] words)
    {
        items = new Item[words.Length];
        for (int i = 0; i < words.Length; i++)
        {
            items[i] = CompileItem(words[i]);
            hasSubscripts |= items[i].Key is not null;
        }

        LoneWord = items is [{ Key: null, Value: { IsOneField: true } only }] ? only : null;
    }

    /// <summary>The word of a list such as <c>("$x")</c>.</summary>
    public WordPlan? LoneWord { get; }

    /// <summary>For a value that only looks like a list once expanded, as in <c>declare -a "a=(1 2)"</c>.</summary>
    public static ArrayLiteral Parse(ShellState shell, string list)
    {
        try
        {
            return new ArrayLiteral(Parser.ParseElements(list[1..^1], shell, shell.Line));
        }
        catch (SyntaxException error)
        {
            shell.Report(error, "array assign");
            throw shell.Abort(null, Fatality.InPosixMode);
        }
    }

    /// <param name="quotesErrors">
    /// Whether an error shows an item expanded and quoted, as after <c>declare -A</c>, and not as written.
    /// </param>
    public ArrayValues Expand(ExpansionContext context, bool associative, bool quotesErrors = false)
    {
        var values = new FieldList(items.Length);
        List<ArrayValues.Place>? places = hasSubscripts || associative ? [] : null;
        if (associative && items is [{ Key: null }, ..])
        {
            for (int i = 0; i < items.Length; i += 2)
            {
                string key = Whole(context, i);
                places!.Add(new(values.Count, key, Appends: false) { Shown = quotesErrors ? Quoting.Single(key) : items[i].Word.Text });
                values.Add(i + 1 < items.Length ? Whole(context, i + 1) : "");
            }

            return new ArrayValues(values, places, arePairs: true);
        }

        foreach (Item item in items)
        {
            if (item.Braces is not null && !associative && context.Is(SetOptions.BraceExpand))
            {
                AddUnglobbed(context, item.Braces, values);
            }
            else if (item.Key is not null)
            {
                string? shown = associative && !quotesErrors ? item.Word.Text : null;
                places!.Add(new(values.Count, item.Key.Text(context), item.Appends) { Shown = shown });
                values.Add((associative ? item.ValueForKey! : item.Value).Text(context));
            }
            else if (associative)
            {
                values.Add(quotesErrors ? Quoting.Single(item.Word.Text) : item.Word.Text);
            }
            else
            {
                item.Value.AddFields(context, values);
            }
        }

        context.Limits.CheckArray(values.Count);
        return new ArrayValues(values, places);
    }

    private static void AddUnglobbed(ExpansionContext context, WordPlan word, FieldList values) =>
        context.WithoutGlobbing(() => word.AddFields(context, values));

    private static Item CompileItem(Word word)
    {
        if (!AssignmentShape.TryRead(word.Text, out AssignmentShape shape, inList: true))
        {
            return new Item(word, WordCompiler.Argument(word, WordContext.Unquoted));
        }

        WordPlan key = WordCompiler.Compile(word.Slice(1, shape.TargetLength - 1), WordContext.Key);
        WordPart[] value = WordParser.Parse(word, WordContext.AssignedValue, shape.ValueStart);
        WordPlan valueForKey = WordCompiler.Compile(Array.ConvertAll(value, TildeAsText));
        return new Item(word, WordCompiler.Compile(value), key, shape.Appends, valueForKey)
        {
            Braces = BraceExpansion.Parse(word) is null ? null : WordCompiler.Argument(word),
        };
    }

    private static WordPart TildeAsText(WordPart part) =>
        part is TildePart tilde ? new LiteralPart($"~{tilde.Prefix}", IsQuoted: true) : part;

    private string Whole(ExpansionContext context, int index) =>
        (items[index].Key is null ? items[index].Value : WordCompiler.WithoutBraces(items[index].Word)).Text(context);

    /// <param name="ValueForKey">In 5.2, <c>declare -A a=([k]=~)</c> keeps its tilde.</param>
    private readonly record struct Item(Word Word, WordPlan Value, WordPlan? Key = null, bool Appends = false, WordPlan? ValueForKey = null)
    {
        /// <summary>Braces make ordinary words of a subscripted item: <c>a=([1]={x,y})</c> holds <c>[1]=x</c> and <c>[1]=y</c>.</summary>
        public WordPlan? Braces { get; init; }
    }
}
