using System.Text;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Expansion;

/// <summary>The text of an expression, with one character, a hole, in place of each expansion.</summary>
internal sealed class ArithmeticTemplate
{
    /// <summary>Hole n is one of these characters plus n. No byte string can hold them.</summary>
    public const char FirstHole = '\u0100', FirstHoleInSubscript = '\u8000';

    /// <summary>A subscript is expanded again when it is evaluated, which must not change what these mean in a value.</summary>
    private const string SpecialInSubscripts = "[]$`~\\'\"";

    public ArithmeticTemplate(WordPart[] parts)
    {
        var text = new StringBuilder();
        List<WordPlan> holes = [];
        Append(parts, text, holes, inSubscript: false);
        Text = text.ToString();
        Holes = [.. holes];
    }

    public string Text { get; }

    public WordPlan[] Holes { get; }

    public static int HoleNumber(char hole) => hole - (hole >= FirstHoleInSubscript ? FirstHoleInSubscript : FirstHole);

    /// <summary>Up to bash 5.1, a subscript's values are expanded twice.</summary>
    public static bool ProtectsSubscripts(ShellState shell) => shell.Compatibility > 51;

    public static string Fill(ShellState shell, ReadOnlySpan<char> text, ReadOnlySpan<Scalar> values)
    {
        var filled = new StringBuilder();
        foreach (char c in text)
        {
            if (c < FirstHole)
            {
                filled.Append(c);
            }
            else if (c >= FirstHoleInSubscript && ProtectsSubscripts(shell))
            {
                AppendProtected(filled, values[HoleNumber(c)].Text);
            }
            else
            {
                filled.Append(values[HoleNumber(c)].Text);
            }
        }

        return filled.ToString();
    }

    /// <summary>The expression as bash would parse it.</summary>
    public string Expand(ExpansionContext context) => Fill(context, Text, Array.ConvertAll(Holes, hole => hole.Value(context)));

    private static void Append(WordPart[] parts, StringBuilder text, List<WordPlan> holes, bool inSubscript)
    {
        foreach (WordPart part in parts)
        {
            switch (part)
            {
                case LiteralPart { IsQuoted: true } literal when inSubscript:
                    AppendProtected(text, literal.Text);
                    break;
                case LiteralPart literal:
                    text.Append(literal.Text);
                    break;
                case SubscriptPart subscript:
                    Append(subscript.Parts, text.Append('['), holes, inSubscript: true);
                    text.Append(']');
                    break;
                case var _ when FirstHole + holes.Count == FirstHoleInSubscript:
                    throw new LimitException("too many expansions in one expression");
                default:
                    text.Append((char)((inSubscript ? FirstHoleInSubscript : FirstHole) + holes.Count));
                    holes.Add(WordCompiler.Compile([part], quoted: true));
                    break;
            }
        }
    }

    private static void AppendProtected(StringBuilder text, string value)
    {
        foreach (char c in value)
        {
            if (SpecialInSubscripts.Contains(c, StringComparison.Ordinal))
            {
                text.Append('\\');
            }

            text.Append(c);
        }
    }
}
