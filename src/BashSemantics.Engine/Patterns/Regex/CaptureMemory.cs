namespace BashSemantics.Engine.Patterns;

/// <summary>The choices that a search with back-references has tried. A choice is only the same while the groups referred to are.</summary>
internal sealed class CaptureMemory(RegexInstruction[] code, int[] slots)
{
    /// <summary>Forgetting costs time, but never a match.</summary>
    private const int MostRemembered = 1 << 20;

    private readonly int[] groups =
        [.. code.Where(step => step.Operation == RegexOperation.BackReference).Select(step => step.Value).Distinct()];

    private readonly Dictionary<(int Earlier, int Start, int End), int> states = [];
    private readonly HashSet<(int State, int Choice, int Position)> tried = [];

    public bool TryFirstTime(int choice, int position)
    {
        if (tried.Count + states.Count > MostRemembered)
        {
            tried.Clear();
            states.Clear();
        }

        int state = 0;
        foreach (int group in groups)
        {
            (int, int, int) key = (state, slots[2 * group], slots[(2 * group) + 1]);
            if (!states.TryGetValue(key, out state))
            {
                state = states.Count + 1;
                states[key] = state;
            }
        }

        return tried.Add((state, choice, position));
    }
}
