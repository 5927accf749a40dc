using System.Collections;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Hosting.Commands;

/// <summary>
/// Makes a script's exports the process's environment while a command of the host's runs. Several threads may do so at once, and end
/// in any order: whichever ends last puts back what was there before the first.
/// </summary>
internal sealed class BorrowedEnvironment : IDisposable
{
    private static readonly StringComparer NameComparer =
        OperatingSystem.IsWindows() ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal;

    private static readonly List<BorrowedEnvironment> Borrowers = [];

    [ThreadStatic]
    private static int depth;

    private IDictionary before;

    /// <param name="exports"><c>name=value</c> entries in the shell's form.</param>
    /// <param name="kept">The names that the host cannot work without, which stay if the script lacks them.</param>
    public BorrowedEnvironment(IReadOnlyList<string> exports, ReadOnlySpan<string> kept)
    {
        Dictionary<string, string?> wanted = ToHost(exports);
        lock (Borrowers)
        {
            before = Environment.GetEnvironmentVariables();
            foreach (string name in kept)
            {
                wanted.TryAdd(name, Environment.GetEnvironmentVariable(name));
            }

            Change(before, wanted);
            Borrowers.Add(this);
        }

        depth++;
    }

    /// <summary>Whether this thread is running such a command.</summary>
    public static bool IsInUse => depth > 0;

    /// <summary>The entries as the host spells them, in Unicode.</summary>
    public static Dictionary<string, string?> ToHost(IReadOnlyList<string> exports)
    {
        Dictionary<string, string?> variables = new(exports.Count, NameComparer);
        foreach (string entry in exports)
        {
            if (entry.IndexOf('=', StringComparison.Ordinal) is > 0 and int equals)
            {
                string name = entry[..equals], value = HostPlatform.Current.EnvironmentForm.Export(name, entry[(equals + 1)..]);
                variables[ByteString.ToUnicode(name)] = ByteString.ToUnicode(value);
            }
        }

        return variables;
    }

    public void Dispose()
    {
        depth--;
        lock (Borrowers)
        {
            int place = Borrowers.IndexOf(this);
            Borrowers.RemoveAt(place);
            if (place < Borrowers.Count)
            {
                Borrowers[place].before = before;
                return;
            }

            Dictionary<string, string?> original = new(before.Count, NameComparer);
            for (IDictionaryEnumerator entries = before.GetEnumerator(); entries.MoveNext();)
            {
                original[(string)entries.Key] = (string?)entries.Value;
            }

            Change(Environment.GetEnvironmentVariables(), original);
        }
    }

    /// <summary>Uses up <paramref name="wanted"/>.</summary>
    private static void Change(IDictionary current, Dictionary<string, string?> wanted)
    {
        for (IDictionaryEnumerator entries = current.GetEnumerator(); entries.MoveNext();)
        {
            string name = (string)entries.Key;
            wanted.Remove(name, out string? value);
            if (value != (string?)entries.Value)
            {
                Environment.SetEnvironmentVariable(name, value);
            }
        }

        foreach ((string name, string? value) in wanted)
        {
            Environment.SetEnvironmentVariable(name, value);
        }
    }
}
