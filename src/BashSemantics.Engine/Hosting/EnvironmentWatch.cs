using System.Reflection;
using BashSemantics.Engine.Platform;

namespace BashSemantics.Engine.Hosting;

/// <summary>
/// Tells cheaply that the process's environment is as it was, by a look at the table that .NET keeps on Unix. The public way copies
/// the table, which takes as long as a whole call of a PowerShell function.
/// </summary>
internal sealed class EnvironmentWatch
{
    private readonly FieldInfo? tableField = NonPublic.OfEnvironment("s_environment");
    private KeyValuePair<string, string>[]? seen;

    /// <summary>Since the last time that this was asked.</summary>
    public bool MayHaveChanged()
    {
        if (tableField?.GetValue(null) is not Dictionary<string, string> table)
        {
            return true;
        }

        // .NET locks the table itself.
        lock (table)
        {
            if (IsSame(table))
            {
                return false;
            }

            seen = [.. table];
            return true;
        }
    }

    /// <summary>For an owner that has learnt of a change by itself, and must also hear if that is undone.</summary>
    public void Forget() => seen = null;

    private bool IsSame(Dictionary<string, string> table)
    {
        if (seen?.Length != table.Count)
        {
            return false;
        }

        int index = 0;
        foreach ((string name, string value) in table)
        {
            if (name != seen[index].Key || value != seen[index].Value)
            {
                return false;
            }

            index++;
        }

        return true;
    }
}
