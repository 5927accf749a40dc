using BashSemantics.Engine.Patterns;

namespace BashSemantics.Engine.Expansion;

/// <summary>A pattern such as <c>*"$x"*</c>: quoted values between stars. It needs no escaping and no parsing.</summary>
internal sealed class StarredText(WordPlan[] segments)
{
    /// <summary>Null if the word has any other wildcard, or any unquoted expansion.</summary>
    public static StarredText? For(WordPlan word)
    {
        if (word is not ConcatenationPlan { Constant: null } whole)
        {
            return null;
        }

        List<WordPlan> segments = [], run = [];
        foreach (WordPlan piece in whole.Pieces)
        {
            if (piece is LiteralPlan { Constant: "*", MayStartPattern: true })
            {
                segments.Add(Join(run));
                run.Clear();
            }
            else if (piece is { IsOneField: true } and not LiteralPlan { MayStartPattern: true })
            {
                run.Add(piece);
            }
            else
            {
                return null;
            }
        }

        return new StarredText([.. segments, Join(run)]);
    }

    public Glob Expand(ExpansionContext context, GlobOptions options)
    {
        var literals = new GlobSegment[segments.Length];
        for (int i = 0; i < literals.Length; i++)
        {
            literals[i] = new GlobSegment(segments[i].Text(context));
        }

        return new GlobOfSegments(literals, options);
    }

    private static WordPlan Join(List<WordPlan> run) => run switch
    {
        [] => new LiteralPlan("", quoted: true),
        [WordPlan only] => only,
        _ => new ConcatenationPlan([.. run]),
    };
}
