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
            Word word = words[i];
            if (AssignmentShape.TryRead(word.Text, out AssignmentShape shape, inList: true))
            {
                WordPlan key = WordCompiler.Compile(shell, WordCompiler.Parser(shell, word).Parse(1, shape.TargetLength - 1, WordContext.Key));
                WordPart[] value = WordCompiler.Parser(shell, word).Parse(shape.ValueStart, word.Text.Length, WordContext.AssignedValue);
                WordPart[] withoutTildes = Array.ConvertAll(value, part => part is TildePart tilde ? new LiteralPart($"~{tilde.Prefix}", true) : part);
                WordPlan valueForKey = WordCompiler.Compile(shell, withoutTildes);
                items[i] = new Item(word, WordCompiler.Compile(shell, value), key, shape.Appends, valueForKey)
                {
                    Braces = word.Text.Contains('{', StringComparison.Ordinal) ? WordCompiler.Argument(shell, word) as BracePlan : null,
                };
                hasSubscripts = true;
            }
            else
            {
                items[i] = new Item(word, WordCompiler.Argument(shell, word, inList: true));
            }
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

    private string Whole(ExpansionContext context, int index) =>
        (items[index].Key is null ? items[index].Value : WordCompiler.WithoutBraces(context, items[index].Word)).Text(context);

    /// <param name="ValueForKey">In 5.2, <c>declare -A a=([k]=~)</c> keeps its tilde.</param>
    private readonly record struct Item(Word Word, WordPlan Value, WordPlan? Key = null, bool Appends = false, WordPlan? ValueForKey = null)
    {
        /// <summary>Braces make ordinary words of a subscripted item: <c>a=([1]={x,y})</c> holds <c>[1]=x</c> and <c>[1]=y</c>.</summary>
        public BracePlan? Braces { get; init; }
    }
}

/// <summary>An expanded array literal, ready to be assigned once.</summary>
/// <param name="places">The subscripts that some of the values have, in order.</param>
internal readonly struct ArrayValues(FieldList values, List<ArrayValues.Place>? places)
{
    public bool AssignTo(ExpansionContext context, Target target, bool append)
    {
        bool associative = target.Variable?.Has(VariableFlags.Associative) == true;
        if (places is null && !append && !associative)
        {
            return context.AssignArray(target, values.From(0));
        }

        if (!context.CanAssign(target, asArray: true))
        {
            return false;
        }

        Variable variable = context.Open(target);
        ShellArray old = variable.EnsureArray(), array = append ? old : associative ? new AssociativeArray() : new IndexedArray();
        variable.Set(array);
        long next = (array as IndexedArray)?.End ?? 0;
        for (int i = 0, used = 0; i < values.Count; i++)
        {
            Place? place = used < places?.Count && places[used].Position == i ? places[used++] : null;
            Element element = place is null ? new Element(associative ? "" : null, next) : Subscript.Expanded(place.Key).Locate(context, variable);
            if (!element.IsValid)
            {
                context.Report(place is null
                    ? $"{target.Name}: {values[i]}: must use subscript when assigning associative array"
                    : $"[{place.Key}]={values[i]}: bad array subscript");
                continue;
            }

            string? before = place?.Appends != true ? null : associative ? ((AssociativeArray)old)[place.Key] : element.In(variable);
            element.Store(array, context.Convert(variable, before, values[i]).Text);
            next = element.Index + 1;
        }

        context.Limits.CheckArray(array.Count);
        context.Close(variable);
        return true;
    }

    /// <summary>As <c>set -x</c> shows the list that a declaration gets.</summary>
    public override string ToString()
    {
        string[] words = new string[values.Count];
        for (int i = 0; i < words.Length; i++)
        {
            words[i] = Text.Quoting.Single(values[i]);
        }

        foreach (Place place in places ?? [])
        {
            words[place.Position] = $"[{Text.Quoting.Single(place.Key)}]={words[place.Position]}";
        }

        return $"({string.Join(' ', words)})";
    }

    internal sealed record Place(int Position, string Key, bool Appends);
}
