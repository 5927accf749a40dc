using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.Hosting.Values;
using BashSemantics.Engine.Text;

namespace BashSemantics.Values;

/// <summary>
/// The arrays that a session has handed out as <see cref="BashVariable.Value"/>. An array cannot say that it was written to, so each
/// is compared with a copy whenever the session is opened, and the elements that differ are set in bash.
/// </summary>
internal sealed class LiveArrays
{
    private readonly List<Loan> loans = [];

    public Array HandOut(VariableView variable)
    {
        var values = (Array)ValueConverter.ToObject(variable)!;
        long[] indices = variable.Value.Indices!;
        Loan? newest = loans.FindLast(loan => loan.Name == variable.Name);
        if (newest?.Pinned is { } same && AreEqual(same, values) && newest.Indices.AsSpan().SequenceEqual(indices))
        {
            return same;
        }

        // The newest is kept alive until it has been compared; an older one counts only while the user holds it.
        newest?.Pinned = null;
        loans.Add(new Loan(variable.Name, indices, (Array)values.Clone(), new WeakReference<Array>(values)) { Pinned = values });
        return values;
    }

    /// <exception cref="HostException">Bash cannot take an edit, which is then undone.</exception>
    public void WriteBack(SessionAccess session)
    {
        loans.RemoveAll(loan => !loan.Values.TryGetTarget(out _));
        foreach (Loan loan in loans)
        {
            if (loan.Values.TryGetTarget(out Array? values) && !AreEqual(values, loan.Written))
            {
                WriteBack(session, loan, values);
            }
        }
    }

    private static void WriteBack(SessionAccess session, Loan loan, Array values)
    {
        try
        {
            for (int i = 0; i < values.Length; i++)
            {
                if (values.GetValue(i) is var value && !Equals(value, loan.Written.GetValue(i)))
                {
                    session.SetElement(loan.Name, Integers.ToText(loan.Indices[i]), ValueConverter.ToText($"'{loan.Name}'", value));
                    loan.Written.SetValue(value, i);
                }
            }
        }
        catch (HostException refusal)
        {
            loan.Written.CopyTo(values, 0);
            throw new HostException(refusal.Error, $"An earlier edit of an element of '{loan.Name}' has been undone. {refusal.Message}");
        }
    }

    private static bool AreEqual(Array left, Array right) => (left, right) switch
    {
        (string[] texts, string[] others) => texts.AsSpan().SequenceEqual(others),
        (long[] numbers, long[] others) => numbers.AsSpan().SequenceEqual(others),
        _ => false,
    };

    /// <param name="Written">The elements as bash last had them from this array.</param>
    private sealed record Loan(string Name, long[] Indices, Array Written, WeakReference<Array> Values)
    {
        public Array? Pinned { get; set; }
    }
}
