using System.Runtime.CompilerServices;
using System.Text;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Expansion;

/// <summary>
/// An arithmetic expression in a script. Bash expands it to text and parses that each time. We parse it once, with a hole for
/// each expansion, and go through text only when a hole's value is something other than a plain number.
/// </summary>
internal sealed class ArithmeticPlan
{
    private const int DeepestRecursion = 1024;

    private readonly string template;
    private readonly WordPlan[] holes = [];

    /// <summary>Null where the template does not parse, as in <c>$a $operator $b</c>.</summary>
    private readonly Expression? tree;

    /// <summary>The tree, if it has no holes to fill.</summary>
    private readonly Expression? wholeTree;

    /// <summary>Whether some hole follows a minus, where a negative value would make <c>--</c>.</summary>
    private readonly bool subtractsHole;

    /// <summary>Which holes are in the subscripts of variables, where any value will do.</summary>
    private readonly bool[] isInSubscript = [];

    /// <summary>The variable, where the expression is only <c>i</c> or <c>$i</c>.</summary>
    private readonly Name? loneVariable;

    public ArithmeticPlan(Word word)
        : this(WordParser.Parse(word, WordContext.Arithmetic))
    {
    }

    public ArithmeticPlan(WordPart[] parts)
    {
        var parsed = new ArithmeticTemplate(parts);
        template = parsed.Text;
        holes = parsed.Holes;
        tree = ArithmeticParser.TryParse(template);
        wholeTree = holes.Length == 0 ? tree : null;
        loneVariable = tree switch
        {
            Place { Subscript: null } place when holes.Length == 0 => place.Name,
            HoleExpression when holes is [VariablePlan variable] && template.Length == 1 => variable.Subject,
            _ => null,
        };
        isInSubscript = new bool[holes.Length];
        for (int i = 0; i < template.Length; i++)
        {
            if (template[i] >= ArithmeticTemplate.FirstHole)
            {
                isInSubscript[ArithmeticTemplate.HoleNumber(template[i])] = template[i] >= ArithmeticTemplate.FirstHoleInSubscript;
                subtractsHole |= i > 0 && template[i - 1] == '-';
            }
        }
    }

    private ArithmeticPlan(Expression tree)
    {
        this.tree = wholeTree = tree;
        template = "";
    }

    /// <summary>For a subscript whose holes are those of the expression around it. Null if it does not parse.</summary>
    public static ArithmeticPlan? OfSubscript(string template) => ArithmeticParser.TryParse(template) is { } tree ? new(tree) : null;

    /// <summary>Evaluates text that has been expanded already. An error drops the command.</summary>
    public static long Evaluate(ExpansionContext context, string text, bool forAttribute = false)
    {
        try
        {
            return EvaluateText(context, text);
        }
        catch (ArithmeticException error)
        {
            error.Report(context, forAttribute ? context.CommandName : null);
            throw new ShellAbortException(AbortScope.TopLevelCommand);
        }
    }

    /// <summary>As above, but an error only fails the command, whose name starts the message.</summary>
    public static bool TryEvaluate(ExpansionContext context, string text, string command, out long value)
    {
        try
        {
            value = EvaluateText(context, text);
            return true;
        }
        catch (ArithmeticException error)
        {
            error.Report(context, command);
            value = 0;
            return false;
        }
    }

    /// <summary>Throws <see cref="ArithmeticException"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long EvaluateText(ExpansionContext context, string text) =>
        Integers.TryParseCanonical(text, out long number) || text.Length == 0 ? number : ParseAndEvaluate(context, text);

    /// <param name="subject">What an error names first.</param>
    public long Evaluate(ExpansionContext context, object? subject = null)
    {
        try
        {
            return Run(context);
        }
        catch (ArithmeticException error)
        {
            error.Report(context, subject);
            throw context.Abort(null, subject is null ? Fatality.InPosixMode : Fatality.Never);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long EvaluateSubscript(ExpansionContext context) =>
        FindLoneNumber(context) is { } variable ? variable.Number : EvaluateNested(context);

    public bool TryEvaluate(ExpansionContext context, string command, out long value)
    {
        try
        {
            value = Run(context);
            return true;
        }
        catch (ArithmeticException error)
        {
            error.Report(context, command);
            value = 0;
            return false;
        }
    }

    /// <summary>The expression as bash would parse it, for <c>set -x</c>.</summary>
    public string Expand(ExpansionContext context) =>
        ArithmeticTemplate.Fill(context, template, Array.ConvertAll(holes, hole => hole.Value(context)));

    private static long ParseAndEvaluate(ExpansionContext context, string text)
    {
        if (context.ArithmeticDepth >= DeepestRecursion)
        {
            throw TooDeep(text);
        }

        LimitException.ProbeStack();
        context.Process.Termination.ThrowIfCancellationRequested();
        context.ArithmeticDepth++;
        try
        {
            bool keysAreData = context.KeysAreData;
            int variant = keysAreData ? 1 : 0;
            Expression expression = context.Plans.Find<Expression>(text, variant)
                ?? context.Plans.Add(text, variant, ArithmeticParser.Parse(text, keysAreData));
            return expression.Evaluate(context);
        }
        finally
        {
            context.ArithmeticDepth--;
        }
    }

    private static ArithmeticException TooDeep(string text) => new("expression recursion level exceeded", text.TrimStart(' ', '\t'), 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Variable? FindLoneNumber(ExpansionContext context) =>
        loneVariable is not null && context.Variables[loneVariable] is { HasNumber: true } variable ? variable : null;

    /// <summary>A subscript can lead back to itself, as after <c>declare -n a='b[a]'</c>.</summary>
    private long EvaluateNested(ExpansionContext context)
    {
        try
        {
            return ++context.ArithmeticDepth <= DeepestRecursion ? Run(context) : throw TooDeep(holes.Length == 0 ? template : "");
        }
        catch (ArithmeticException error)
        {
            error.Report(context, null);
            throw new ShellAbortException(AbortScope.TopLevelCommand);
        }
        finally
        {
            context.ArithmeticDepth--;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Run(ExpansionContext context) => wholeTree is not null ? wholeTree.Evaluate(context) : RunInGeneral(context);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private long RunInGeneral(ExpansionContext context) =>
        FindLoneNumber(context) is { } variable ? variable.Number : RunWithHoles(context);

    private long RunWithHoles(ExpansionContext context)
    {
        ref OperandStack operands = ref context.Operands;
        int outerStart = operands.Start, start = operands.Count;
        try
        {
            bool fitsTree = tree is not null;
            for (int i = 0; i < holes.Length; i++)
            {
                Scalar value = holes[i].Value(context);
                bool isNumber = value.TryGetInteger(out long number) && (number >= 0 || !subtractsHole);
                operands.Push(isNumber ? new Scalar(number) : value);
                fitsTree &= isNumber || (isInSubscript[i] && ArithmeticTemplate.ProtectsSubscripts(context));
            }

            operands.Start = start;
            return fitsTree ? tree!.Evaluate(context) : EvaluateText(context, ArithmeticTemplate.Fill(context, template, operands.Current));
        }
        finally
        {
            operands.Start = outerStart;
            operands.Count = start;
        }
    }
}
