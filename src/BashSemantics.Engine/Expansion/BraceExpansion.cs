using System.Globalization;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Expansion;

/// <summary>The words that braces stand for, counted and made one at a time, so a huge range is refused before it costs anything.</summary>
internal abstract class BraceExpansion
{
    private const int LongestQuickWord = 8192;

    /// <summary>Stops growing at <see cref="long.MaxValue"/>.</summary>
    public abstract long Count { get; }

    public abstract string this[long index] { get; }

    /// <summary>As in bash, each group in <c>{a}{a}{a}...</c> looks for its comma to the end of the word.</summary>
    public static bool MayBeSlowToParse(Word word) => word.Text.Length > LongestQuickWord && word.Text.Contains('{', StringComparison.Ordinal);

    /// <summary>Null where the word has no braces to expand.</summary>
    public static BraceExpansion? Parse(Word word, CancellationToken cancellation = default)
    {
        if (!word.Text.Contains('{', StringComparison.Ordinal))
        {
            return null;
        }

        try
        {
            return new Reader(word, cancellation).Read(0, word.Text.Length) is not Fixed and var braces ? braces : null;
        }
        catch (SyntaxException)
        {
            // Expanding the word reports it.
            return null;
        }
    }

    /// <summary>As the indexer, but with the word's commands and their places.</summary>
    public virtual Word WordAt(long index) => new(this[index]);

    private sealed class Reader(Word word, CancellationToken cancellation)
    {
        private readonly string text = word.Text;
        private readonly WordNavigator navigator = new(word);

        public BraceExpansion Read(int start, int end)
        {
            LimitException.ProbeStack();
            List<BraceExpansion> factors = [];
            int taken = start, lastClose = text.LastIndexOf('}', Math.Max(0, end - 1));
            for (int position = start; position >= 0 && position < lastClose;)
            {
                if (text[position] == '{' && ReadGroup(position, end, out int close) is { } group)
                {
                    factors.Add(new Fixed(word.Slice(taken, position)));
                    factors.Add(group);
                    position = taken = close + 1;
                }
                else
                {
                    position = navigator.Skip(position, end);
                }
            }

            factors.Add(new Fixed(word.Slice(taken, end)));
            factors.RemoveAll(factor => factors.Count > 1 && factor is Fixed && factor[0].Length == 0);
            return factors.Count == 1 ? factors[0] : new Product([.. factors]);
        }

        private BraceExpansion? ReadGroup(int open, int end, out int close)
        {
            cancellation.ThrowIfCancellationRequested();
            List<int> separators = [open];
            int depth = 0;
            bool hasDots = false, hasComma = false;
            for (close = open + 1; close >= 0 && close < end; close = navigator.Skip(close, end))
            {
                char c = text[close];
                hasDots |= c == '.' && text[close - 1] == '.';
                hasComma |= c == ',';
                if (c == '{' || (c == '}' && depth > 0))
                {
                    depth += c == '{' ? 1 : -1;
                    LimitException.CheckDepth(depth, "braces in a word");
                }
                else if (c == ',' && depth == 0)
                {
                    separators.Add(close);
                }
                else if (c == '}' && separators.Count > 1)
                {
                    separators.Add(close);
                    return ReadChoices(separators);
                }
                else if (c == '}' && (hasDots || close == 1))
                {
                    if (hasDots && hasComma)
                    {
                        // {a..{b,c}} is no sequence, but loses its outer braces.
                        return ReadChoices([open, close]);
                    }

                    return Sequence.TryParse(text[(open + 1)..close]);
                }
            }

            return null;
        }

        private Alternatives ReadChoices(List<int> separators)
        {
            var choices = new BraceExpansion[separators.Count - 1];
            for (int i = 0; i < choices.Length; i++)
            {
                choices[i] = Read(separators[i] + 1, separators[i + 1]);
            }

            return new Alternatives(choices);
        }
    }

    private sealed class Fixed(Word word) : BraceExpansion
    {
        public override long Count => 1;

        public override string this[long index] => word.Text;

        public override Word WordAt(long index) => word;
    }

    private sealed class Alternatives(BraceExpansion[] choices) : BraceExpansion
    {
        public override long Count { get; } = choices.Aggregate(0L, (sum, choice) => sum + Math.Min(choice.Count, long.MaxValue - sum));

        public override string this[long index] => Choose(ref index)[index];

        public override Word WordAt(long index) => Choose(ref index).WordAt(index);

        /// <summary>The choice that makes the word. The index becomes one into that choice.</summary>
        private BraceExpansion Choose(ref long index)
        {
            LimitException.ProbeStack();
            int chosen = Count == choices.Length ? (int)index : 0;
            for (index -= chosen; index >= choices[chosen].Count; chosen++)
            {
                index -= choices[chosen].Count;
            }

            return choices[chosen];
        }
    }

    private sealed class Product(BraceExpansion[] factors) : BraceExpansion
    {
        public override long Count { get; } =
            factors.Aggregate(1L, (product, factor) => factor.Count > long.MaxValue / product ? long.MaxValue : product * factor.Count);

        public override string this[long index] => string.Concat(Pieces(index, static (factor, chosen) => factor[chosen]));

        public override Word WordAt(long index) => Word.Concat(Pieces(index, static (factor, chosen) => factor.WordAt(chosen)));

        private T[] Pieces<T>(long index, Func<BraceExpansion, long, T> piece)
        {
            var pieces = new T[factors.Length];
            for (int i = factors.Length - 1; i >= 0; i--)
            {
                pieces[i] = piece(factors[i], index % factors[i].Count);
                index /= factors[i].Count;
            }

            return pieces;
        }
    }

    /// <param name="width">The digits to pad to, or <see cref="Letters"/>.</param>
    private sealed class Sequence(long first, long last, long step, int width) : BraceExpansion
    {
        private const int Letters = -1;

        public override long Count { get; } = (long)Math.Min(Distance(first, last) / (ulong)step, long.MaxValue - 1) + 1;

        public override string this[long index] => (first + (index * (last < first ? -step : step))) switch
        {
            long value when width == Letters => value == '\\' ? "''" : ((char)value).ToString(),
            long value when width == 0 => Integers.ToText(value),
            long value => value.ToString($"D{(value < 0 ? width - 1 : width)}", CultureInfo.InvariantCulture),
        };

        public static Sequence? TryParse(string text)
        {
            string[] terms = text.Split("..");
            long step = 1;
            if (terms.Length is not (2 or 3) || (terms.Length == 3 && !Integers.TryParse(terms[2], out step)) || step == long.MinValue)
            {
                return null;
            }

            step = Math.Max(1, Math.Abs(step));
            if (Integers.TryParse(terms[0], out long first) && Integers.TryParse(terms[1], out long last))
            {
                bool pads = IsPadded(terms[0]) || IsPadded(terms[1]);
                return new Sequence(first, last, step, pads ? Math.Max(terms[0].Length, terms[1].Length) : 0);
            }

            return terms is [[char from], [char to], ..] && char.IsAsciiLetter(from) && char.IsAsciiLetter(to)
                ? new Sequence(from, to, step, Letters)
                : null;
        }

        private static ulong Distance(long from, long to) => (ulong)(to < from ? from - to : to - from);

        private static bool IsPadded(string number) => number is ['0', _, ..] or ['-', '0', _, ..];
    }
}
