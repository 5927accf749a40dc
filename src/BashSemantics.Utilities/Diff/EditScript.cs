using System.Runtime.CompilerServices;

namespace BashSemantics.Utilities.Diff;

/// <summary>
/// The fewest changes that turn one sequence into another, by the linear-space method of Myers's "An O(ND) Difference Algorithm".
/// </summary>
internal sealed class EditScript
{
    /// <summary>After so many steps the search, whose cost is their square, gives way to a quicker one.</summary>
    private const int MostSteps = 4096;

    private readonly Side left, right;
    private readonly int[] forward, backward;
    private readonly bool minimal;
    private readonly CancellationToken cancellation;

    private EditScript(Side left, Side right, bool minimal, CancellationToken cancellation)
    {
        this.left = left;
        this.right = right;
        this.minimal = minimal;
        this.cancellation = cancellation;
        forward = GC.AllocateUninitializedArray<int>(left.Shared.Length + right.Shared.Length + 3);
        backward = GC.AllocateUninitializedArray<int>(forward.Length);
    }

    /// <summary>
    /// The items are numbered from 0 without gaps. Unless <paramref name="minimal"/>, long sequences that differ throughout and repeat
    /// their items often may get more changes than they need.
    /// </summary>
    public static List<Change> Between(int[] before, int[] after, bool minimal, CancellationToken cancellation)
    {
        Side left = new(before, after);
        Side right = new(after, before);
        new EditScript(left, right, minimal, cancellation).Mark(0, left.Shared.Length, 0, right.Shared.Length);
        left.Slide(right);
        right.Slide(left);
        List<Change> changes = [];
        for (int x = 0, y = 0; x < before.Length || y < after.Length; x++, y++)
        {
            int oldStart = x;
            int newStart = y;
            x = left.EndOfRun(x);
            y = right.EndOfRun(y);
            if (x > oldStart || y > newStart)
            {
                changes.Add(new Change(oldStart, x, newStart, y));
            }
        }

        return changes;
    }

    private void Mark(int x, int xEnd, int y, int yEnd)
    {
        LimitException.ProbeStack();
        int same = left.Shared.AsSpan(x..xEnd).CommonPrefixLength(right.Shared.AsSpan(y..yEnd));
        x += same;
        y += same;
        while (x < xEnd && y < yEnd && left.Shared[xEnd - 1] == right.Shared[yEnd - 1])
        {
            xEnd--;
            yEnd--;
        }

        if (x == xEnd || y == yEnd)
        {
            left.MarkShared(x, xEnd);
            right.MarkShared(y, yEnd);
            return;
        }

        (int xMiddle, int yMiddle, bool met) = FindMiddle(x, xEnd, y, yEnd, MostSteps);
        if (!met && TryMarkByPairs(x, xEnd, y, yEnd))
        {
            return;
        }

        if (!met && minimal)
        {
            (xMiddle, yMiddle, _) = FindMiddle(x, xEnd, y, yEnd, int.MaxValue);
        }

        Mark(x, xMiddle, y, yMiddle);
        Mark(xMiddle, xEnd, yMiddle, yEnd);
    }

    /// <summary>
    /// Searches from both corners until the paths meet, or else returns the furthest point reached. Each array holds the furthest x
    /// on each diagonal x - y.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int X, int Y, bool Met) FindMiddle(int xStart, int xEnd, int yStart, int yEnd, int mostSteps)
    {
        int[] a = left.Shared, b = right.Shared, ahead = forward, behind = backward;
        int zero = b.Length + 1;
        var down = new Diagonals(xStart - yStart, xStart - yEnd, xEnd - yStart);
        var up = new Diagonals(xEnd - yEnd, xStart - yEnd, xEnd - yStart);
        bool odd = ((down.Low - up.Low) & 1) != 0;
        ahead[zero + down.Low] = xStart;
        behind[zero + up.Low] = xEnd;
        for (int steps = 0; steps < mostSteps; steps++)
        {
            cancellation.ThrowIfCancellationRequested();
            down.Widen(ahead, zero, unreached: -1);
            for (int k = down.High; k >= down.Low; k -= 2)
            {
                int x = Larger(ahead[zero + k - 1] + 1, ahead[zero + k + 1]);
                while (x < xEnd && x - k < yEnd && a[x] == b[x - k])
                {
                    x++;
                }

                ahead[zero + k] = x;
                if (odd && k >= up.Low && k <= up.High && behind[zero + k] <= x)
                {
                    return (x, x - k, true);
                }
            }

            up.Widen(behind, zero, unreached: int.MaxValue / 2);
            for (int k = up.High; k >= up.Low; k -= 2)
            {
                int x = -Larger(-behind[zero + k - 1], 1 - behind[zero + k + 1]);
                while (x > xStart && x - k > yStart && a[x - 1] == b[x - k - 1])
                {
                    x--;
                }

                behind[zero + k] = x;
                if (!odd && k >= down.Low && k <= down.High && x <= ahead[zero + k])
                {
                    return (x, x - k, true);
                }
            }
        }

        (int X, int Y) best = (xStart, yStart);
        for (int k = down.High; k >= down.Low; k -= 2)
        {
            int x = Math.Min(ahead[zero + k], Math.Min(xEnd, yEnd + k));
            if (x + x - k > best.X + best.Y)
            {
                best = (x, x - k);
            }
        }

        return (best.X, best.Y, false);
    }

    /// <summary>Without a branch, which the processor could not predict here.</summary>
    private static int Larger(int x, int y) => x - ((x - y) & ((x - y) >> 31));

    /// <summary>
    /// Where few items repeat, as in a shuffled file, what stays is the longest rising chain of equal pairs: Hunt and Szymanski's method.
    /// </summary>
    private bool TryMarkByPairs(int xStart, int xEnd, int yStart, int yEnd)
    {
        ILookup<int, int> places = Enumerable.Range(yStart, yEnd - yStart).Reverse().ToLookup(y => right.Shared[y]);
        if (left.Shared[xStart..xEnd].Sum(item => (long)places[item].Count()) > 8L * (xEnd - xStart + yEnd - yStart))
        {
            return false;
        }

        List<int> lowestEnds = [];
        List<Pair> chains = [];
        for (int x = xStart; x < xEnd; x++)
        {
            foreach (int y in places[left.Shared[x]])
            {
                int length = ~lowestEnds.BinarySearch(y);
                if (length == chains.Count)
                {
                    lowestEnds.Add(y);
                    chains.Add(new Pair(x, y, chains.LastOrDefault()));
                }
                else if (length >= 0)
                {
                    lowestEnds[length] = y;
                    chains[length] = new Pair(x, y, length == 0 ? null : chains[length - 1]);
                }
            }
        }

        for (Pair? pair = chains.LastOrDefault(); pair is not null; pair = pair.Previous)
        {
            left.MarkShared(pair.X + 1, xEnd);
            right.MarkShared(pair.Y + 1, yEnd);
            xEnd = pair.X;
            yEnd = pair.Y;
        }

        left.MarkShared(xStart, xEnd);
        right.MarkShared(yStart, yEnd);
        return true;
    }

    private sealed record Pair(int X, int Y, Pair? Previous);

    /// <summary>The diagonals that a search has reached: every second one from <see cref="Low"/> to <see cref="High"/>.</summary>
    private struct Diagonals(int origin, int lowest, int highest)
    {
        public int Low = origin, High = origin;

        public void Widen(int[] furthest, int zero, int unreached)
        {
            if (Low > lowest)
            {
                furthest[zero + --Low - 1] = unreached;
            }
            else
            {
                Low++;
            }

            if (High < highest)
            {
                furthest[zero + ++High + 1] = unreached;
            }
            else
            {
                High--;
            }
        }
    }

    /// <summary>One sequence, and which of its items change.</summary>
    private sealed class Side
    {
        private readonly int[] items, indexOfShared;
        private readonly bool[] changed;

        public Side(int[] items, int[] other)
        {
            this.items = items;
            bool[] present = new bool[items.Length + other.Length];
            foreach (int item in other)
            {
                present[item] = true;
            }

            changed = new bool[items.Length + 1];
            indexOfShared = new int[items.Length];
            int[] shared = new int[items.Length];
            int count = 0;
            for (int i = 0; i < items.Length; i++)
            {
                changed[i] = !present[items[i]];
                if (!changed[i])
                {
                    indexOfShared[count] = i;
                    shared[count++] = items[i];
                }
            }

            Shared = shared[..count];
        }

        /// <summary>The items that the other side has too. Only these need the search.</summary>
        public int[] Shared { get; }

        public void MarkShared(int start, int end) => Array.ForEach(indexOfShared[start..end], index => changed[index] = true);

        public int EndOfRun(int index) => changed[index] ? Array.IndexOf(changed, false, index) : index;

        /// <summary>
        /// Among equal lines a run of changes could stand in several places. It joins its neighbours if it can, and then goes as low as
        /// it can, unless some place puts it opposite a change on the other side.
        /// </summary>
        public void Slide(Side other)
        {
            // Whether the other side has a change in the gap after so many unchanged items.
            List<bool> opposed = [];
            for (int at = 0; at <= other.items.Length; at = other.EndOfRun(at) + 1)
            {
                opposed.Add(other.changed[at]);
            }

            for (int start = 0, gap = 0, end; start < items.Length; start = end + 1, gap++)
            {
                end = EndOfRun(start);
                int best = end;
                for (int length = 0; length != end - start;)
                {
                    length = end - start;
                    for (; start > 0 && items[start - 1] == items[end - 1]; gap--)
                    {
                        changed[--start] = true;
                        changed[--end] = false;
                        start = start == 0 ? 0 : Array.LastIndexOf(changed, false, start - 1) + 1;
                    }

                    best = opposed[gap] ? end : int.MaxValue;
                    while (end < items.Length && items[start] == items[end])
                    {
                        changed[start++] = false;
                        changed[end] = true;
                        end = EndOfRun(end);
                        if (opposed[++gap])
                        {
                            best = end;
                        }
                    }
                }

                for (; end > best; gap--)
                {
                    changed[--start] = true;
                    changed[--end] = false;
                }
            }
        }
    }
}
