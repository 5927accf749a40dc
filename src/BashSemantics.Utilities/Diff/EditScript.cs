namespace BashSemantics.Utilities.Diff;

/// <summary>
/// The fewest changes that turn one sequence into another, by the linear-space method of Myers's "An O(ND) Difference Algorithm".
/// </summary>
internal sealed class EditScript
{
    private readonly Side left, right;
    private readonly int[] forward, backward;
    private readonly CancellationToken cancellation;

    private EditScript(Side left, Side right, CancellationToken cancellation)
    {
        this.left = left;
        this.right = right;
        this.cancellation = cancellation;
        forward = new int[left.Shared.Length + right.Shared.Length + 3];
        backward = new int[forward.Length];
    }

    /// <summary>Changes may slide up to <paramref name="margin"/> lines into what the two have in common at their ends.</summary>
    public static List<Change> Between(int[] before, int[] after, int margin, CancellationToken cancellation)
    {
        int start = Math.Max(0, before.AsSpan().CommonPrefixLength(after) - margin);
        int tail = 0;
        while (tail < Math.Min(before.Length, after.Length) - start && before[^(tail + 1)] == after[^(tail + 1)])
        {
            tail++;
        }

        tail = Math.Max(0, tail - margin);
        before = before[start..^tail];
        after = after[start..^tail];
        Side left = new(before, after);
        Side right = new(after, before);
        new EditScript(left, right, cancellation).Mark(0, left.Shared.Length, 0, right.Shared.Length);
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
                changes.Add(new Change(start + oldStart, start + x, start + newStart, start + y));
            }
        }

        return changes;
    }

    private void Mark(int x, int xEnd, int y, int yEnd)
    {
        LimitException.ProbeStack();
        int same = left.Shared.AsSpan(x..xEnd).CommonPrefixLength(right.Shared.AsSpan(y..yEnd));
        x = x + same;
        y = y + same;
        while (x < xEnd && y < yEnd && left.Shared[xEnd - 1] == right.Shared[yEnd - 1])
        {
            xEnd = xEnd - 1;
            yEnd = yEnd - 1;
        }

        if (x == xEnd || y == yEnd)
        {
            left.MarkShared(x, xEnd);
            right.MarkShared(y, yEnd);
            return;
        }

        (int xMiddle, int yMiddle) = FindMiddle(x, xEnd, y, yEnd);
        Mark(x, xMiddle, y, yMiddle);
        Mark(xMiddle, xEnd, yMiddle, yEnd);
    }

    /// <summary>Searches from both corners until the paths meet. Each array holds the furthest x on each diagonal x - y.</summary>
    private (int X, int Y) FindMiddle(int xStart, int xEnd, int yStart, int yEnd)
    {
        int[] a = left.Shared;
        int[] b = right.Shared;
        int zero = right.Shared.Length + 1;
        int lowest = xStart - yEnd;
        int highest = xEnd - yStart;
        int from = xStart - yStart;
        int to = xEnd - yEnd;
        bool odd = ((from - to) & 1) != 0;
        forward[zero + from] = xStart;
        backward[zero + to] = xEnd;
        bool Reached(int diagonal, int origin, int steps) =>
            diagonal >= lowest && diagonal <= highest && Math.Abs(diagonal - origin) <= steps;
        int Top(int origin, int steps) => Math.Min(origin + steps, highest - ((highest - origin - steps) & 1));
        for (int steps = 1; ; steps++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int k = Top(from, steps); Reached(k, from, steps); k -= 2)
            {
                int x = Math.Max(
                    Reached(k - 1, from, steps - 1) ? forward[zero + k - 1] + 1 : -1,
                    Reached(k + 1, from, steps - 1) ? forward[zero + k + 1] : -1);
                while (x < xEnd && x - k < yEnd && a[x] == b[x - k])
                {
                    x++;
                }

                forward[zero + k] = x;
                if (odd && Reached(k, to, steps - 1) && backward[zero + k] <= x)
                {
                    return (x, x - k);
                }
            }

            for (int k = Top(to, steps); Reached(k, to, steps); k -= 2)
            {
                int x = Math.Min(
                    Reached(k - 1, to, steps - 1) ? backward[zero + k - 1] : int.MaxValue,
                    Reached(k + 1, to, steps - 1) ? backward[zero + k + 1] - 1 : int.MaxValue);
                while (x > xStart && x - k > yStart && a[x - 1] == b[x - k - 1])
                {
                    x--;
                }

                backward[zero + k] = x;
                if (!odd && Reached(k, from, steps) && x <= forward[zero + k])
                {
                    return (x, x - k);
                }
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
            HashSet<int> present = [.. other];
            this.items = items;
            changed = [.. items.Select(item => !present.Contains(item)), false];
            indexOfShared = [.. Enumerable.Range(0, items.Length).Where(index => !changed[index])];
            Shared = Array.ConvertAll(indexOfShared, index => items[index]);
        }

        /// <summary>The items that the other side has too. Only these need the search.</summary>
        public int[] Shared { get; }

        public void MarkShared(int start, int end) => Array.ForEach(indexOfShared[start..end], index => changed[index] = true);

        public int EndOfRun(int index) => Array.IndexOf(changed, false, index);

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
