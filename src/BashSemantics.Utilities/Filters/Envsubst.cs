namespace BashSemantics.Utilities.Filters;

/// <summary><c>envsubst</c>: replaces <c>$NAME</c> and <c>${NAME}</c>; all of them, or only those that the operand has.</summary>
internal sealed class Envsubst() : Utility("v|variables")
{
    protected override void Run()
    {
        RequireOperands(Options.Has("v") ? 1 : 0, 1);
        List<string>? allowed = Operands is [var format] ? [.. References(format).Select(reference => reference.Name)] : null;
        if (Options.Has("v"))
        {
            allowed!.ForEach(name => Out.WriteLine(name));
            return;
        }

        using Input input = RequireInput("-");
        while (input.TryReadLines((byte)'\n', out Span<byte> lines))
        {
            string text = ByteString.FromBytes(lines);
            int written = 0;
            foreach ((string name, int start, int end) in References(text).Where(reference => allowed?.Contains(reference.Name) != false))
            {
                Out.Write(text.AsSpan(written..start));
                Out.Write(Variable(name));
                written = end;
            }

            Out.Write(text.AsSpan(written));
            Out.Write(input.LineWasEnded ? "\n" : "");
        }
    }

    private static IEnumerable<(string Name, int Start, int End)> References(string text)
    {
        for (int at = text.IndexOf('$'); at >= 0; at = text.IndexOf('$', at + 1))
        {
            bool braced = text.AsSpan(at) is [_, '{', ..];
            int start = at + (braced ? 2 : 1), end = start + Identifiers.Length(text.AsSpan(start));
            if (end > start && (!braced || text.AsSpan(end) is ['}', ..]))
            {
                yield return (text[start..end], at, braced ? end + 1 : end);
            }
        }
    }
}
