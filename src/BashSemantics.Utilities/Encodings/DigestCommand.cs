using System.Security.Cryptography;

namespace BashSemantics.Utilities.Encodings;

/// <summary>Prints the digests of files, or checks a list of them.</summary>
internal abstract class DigestCommand(string flags, string quietFlags = "quiet status")
    : Utility($"{flags} {quietFlags} b|binary c|check t|text w|warn z|zero ignore-missing strict tag")
{
    private static readonly (string Name, int Digits)[] Digests =
        [("MD5", 32), ("SHA1", 40), ("SHA256", 64), ("SHA384", 96), ("SHA512", 128)];

    private enum Verdict { Malformed, Skipped, Unreadable, Wrong, Right }

    private sealed record ListEntry(string Algorithm, string Digest, string Name);

    /// <summary>Null where each line of a list says which.</summary>
    protected abstract string? DigestName { get; }

    protected virtual bool IsTagged => Options.Has("tag");

    private string? Verbosity => Options.Last("quiet", "status", "w");

    protected override void Run()
    {
        if (!Options.Has("c") && Options.Last("ignore-missing", "quiet", "status", "strict", "w") is { } flag)
        {
            throw UtilityException.Usage($"the --{(flag == "w" ? "warn" : flag)} option is meaningful only when verifying checksums");
        }

        if (Options.Has("c") && Options.Has("tag"))
        {
            throw UtilityException.Usage("the --tag option is meaningless when verifying checksums");
        }

        foreach (Input input in Inputs())
        {
            if (Options.Has("c"))
            {
                Verify(input);
            }
            else if (Digest(input, DigestName!) is { } digest)
            {
                Print(digest, input.Name);
            }
        }
    }

    private static string? Digest(Input input, string algorithm)
    {
        using var hash = IncrementalHash.CreateHash(new HashAlgorithmName(algorithm));
        while (input.TryReadBlock(out Span<byte> block))
        {
            hash.AppendData(block);
        }

        return input.Failed ? null : Convert.ToHexString(hash.GetHashAndReset()).ToLowerInvariant();
    }

    private static string Escape(string name) => name.Replace(@"\", @"\\").Replace("\n", @"\n").Replace("\r", @"\r");

    private static string Unescape(string name) =>
        string.Join('\\', name.Split(@"\\").Select(part => part.Replace(@"\n", "\n").Replace(@"\r", "\r")));

    /// <summary>Reads <c>SHA256 (name) = digest</c>, with or without the blanks.</summary>
    private static ListEntry? ParseTagged(string line)
    {
        int open = line.IndexOf('(');
        int close = line.LastIndexOf(')');
        if (open <= 0 || close < open || line[(close + 1)..].TrimStart(' ', '\t') is not ['=', .. var digest])
        {
            return null;
        }

        return new ListEntry(line[..open].TrimEnd(' '), digest.TrimStart(' ', '\t'), line[(open + 1)..close]);
    }

    private static ListEntry? ParsePlain(string line)
    {
        int digits = line.IndexOfAny([' ', '\t']);
        if (digits < 0 || digits + 1 == line.Length)
        {
            return null;
        }

        string name = line[(digits + 1)..] is [' ' or '*', _, ..] marked ? marked[1..] : line[(digits + 1)..];
        return new ListEntry(Array.Find(Digests, known => known.Digits == digits).Name ?? "", line[..digits], name);
    }

    private bool IsValid(ListEntry? entry) => entry is not null && (DigestName ?? entry.Algorithm) == entry.Algorithm
        && Array.IndexOf(Digests, (entry.Algorithm, entry.Digest.Length)) >= 0 && entry.Digest.All(char.IsAsciiHexDigit);

    private void Print(string digest, string name)
    {
        string shown = Options.Has("z") ? name : Escape(name);
        if (shown != name)
        {
            Out.Write('\\');
        }

        char mark = Options.Last("b", "t") == "b" ? '*' : ' ';
        Out.WriteLine(IsTagged ? $"{DigestName} ({shown}) = {digest}" : $"{digest} {mark}{shown}", LineEnd);
    }

    private void Verify(Input list)
    {
        string listName = (list.Name == "-" ? "standard input" : list.Name).QuotedIfNeeded();
        List<Verdict> verdicts = [];
        for (long number = 1; list.ReadLine()?.TrimEnd('\r') is { } line; number++)
        {
            if (line is "" or ['#', ..])
            {
                continue;
            }

            verdicts.Add(VerifyLine(line.TrimStart(' ', '\t')));
            if (verdicts[^1] == Verdict.Malformed && Verbosity == "w")
            {
                Warn($"{listName}: {number}: improperly formatted {DigestName} checksum line");
            }
        }

        if (verdicts.TrueForAll(verdict => verdict == Verdict.Malformed))
        {
            Fail($"{listName}: no properly formatted checksum lines found");
            return;
        }

        void Summarize(Verdict kind, string one, string many, string problem)
        {
            int count = verdicts.Count(verdict => verdict == kind);
            if (count > 0 && Verbosity != "status")
            {
                Warn($"WARNING: {count} {(count == 1 ? one : many)} {problem}");
            }
        }

        Summarize(Verdict.Malformed, "line is", "lines are", "improperly formatted");
        Summarize(Verdict.Unreadable, "listed file", "listed files", "could not be read");
        Summarize(Verdict.Wrong, "computed checksum", "computed checksums", "did NOT match");
        if (!verdicts.Contains(Verdict.Right) && Options.Has("ignore-missing") && Verbosity != "status")
        {
            Warn($"{listName}: no file was verified");
        }

        if (verdicts.Contains(Verdict.Wrong) || !verdicts.Contains(Verdict.Right)
            || (verdicts.Contains(Verdict.Malformed) && Options.Has("strict")))
        {
            Status = 1;
        }
    }

    private Verdict VerifyLine(string line)
    {
        bool escaped = line.StartsWith('\\');
        if (escaped)
        {
            line = line[1..];
        }

        if (Array.Find([ParseTagged(line), ParsePlain(line)], IsValid) is not { } entry)
        {
            return Verdict.Malformed;
        }

        string name = escaped ? Unescape(entry.Name) : entry.Name;
        if (Options.Has("ignore-missing") && Files.CheckAccess(name, Access.Exists) == Errno.NoSuchFile)
        {
            return Verdict.Skipped;
        }

        using Input? input = OpenInput(name);
        Verdict verdict = (input is null ? null : Digest(input, entry.Algorithm)) switch
        {
            null => Verdict.Unreadable,
            var digest when digest.Equals(entry.Digest, StringComparison.OrdinalIgnoreCase) => Verdict.Right,
            _ => Verdict.Wrong,
        };
        if (Verbosity != "status" && !(verdict == Verdict.Right && Verbosity == "quiet"))
        {
            string outcome = verdict switch { Verdict.Right => "OK", Verdict.Wrong => "FAILED", _ => "FAILED open or read" };
            Out.WriteLine(name.Contains('\n') ? $@"\{Escape(name)}: {outcome}" : $"{name}: {outcome}");
        }

        return verdict;
    }
}
