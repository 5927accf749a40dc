using System.Security.Cryptography;

namespace BashSemantics.Utilities.Encodings;

/// <summary><c>md5sum</c>, <c>sha256sum</c> and their kin: print digests, or check a list of them.</summary>
internal sealed class HashSum(string algorithm) : Utility("b|binary c|check t|text z|zero ignore-missing quiet status strict tag")
{
    protected override void Run()
    {
        using var hash = IncrementalHash.CreateHash(new HashAlgorithmName(algorithm));
        foreach (Input input in Inputs())
        {
            if (Options.Has("c"))
            {
                Verify(input, hash);
            }
            else if (Digest(input, hash) is { } digest)
            {
                string name = Options.Has("z") ? input.Name : input.Name.Replace(@"\", @"\\").Replace("\n", @"\n");
                if (name != input.Name)
                {
                    Out.Write(@"\");
                }

                char mark = Options.Last("b", "t") == "b" ? '*' : ' ';
                Out.WriteLine(Options.Has("tag") ? $"{algorithm} ({name}) = {digest}" : $"{digest} {mark}{name}", LineEnd);
            }
        }
    }

    private static string? Digest(Input input, IncrementalHash hash)
    {
        while (input.TryReadBlock(out Span<byte> block))
        {
            hash.AppendData(block);
        }

        string digest = Convert.ToHexString(hash.GetHashAndReset()).ToLowerInvariant();
        return input.Failed ? null : digest;
    }

    private (string Digest, string Name)? ParseEntry(string line, int digits)
    {
        bool escaped = line.StartsWith('\\');
        line = line[(escaped ? 1 : 0)..].TrimStart(' ', '\t').TrimEnd('\r');
        int nameEnd = line.LastIndexOf(") = ", StringComparison.Ordinal);
        (string digest, string name) =
            line.StartsWith(algorithm + " (", StringComparison.Ordinal) && nameEnd > 0
                ? (line[(nameEnd + 4)..], line[(algorithm.Length + 2)..nameEnd])
            : line.Length > digits + 1 && line[digits] is ' ' or '\t'
                ? (line[..digits], line[(digits + (line[digits + 1] is ' ' or '*' ? 2 : 1))..])
            : ("", "");
        if (escaped)
        {
            name = string.Join('\\', name.Split(@"\\").Select(part => part.Replace(@"\n", "\n")));
        }

        return digest.Length == digits && digest.All(char.IsAsciiHexDigit) ? (digest.ToLowerInvariant(), name) : null;
    }

    private void Verify(Input list, IncrementalHash hash)
    {
        int entries = 0, malformed = 0, unreadable = 0, wrong = 0, right = 0;
        while (list.ReadLine() is { } line)
        {
            if (ParseEntry(line, 2 * hash.HashLengthInBytes) is not var (expected, name))
            {
                if (line is not ("" or ['#', ..]))
                {
                    malformed++;
                }

                continue;
            }

            entries++;
            if (Options.Has("ignore-missing") && Files.CheckAccess(name, Access.Exists) == Errno.NoSuchFile)
            {
                continue;
            }

            using Input? input = OpenInput(name);
            string? digest = input is null ? null : Digest(input, hash);
            if (digest is null)
            {
                unreadable++;
            }

            if (digest == expected)
            {
                right++;
            }

            if (digest is not null && digest != expected)
            {
                wrong++;
            }

            if (!Options.Has("status") && !(digest == expected && Options.Has("quiet")))
            {
                Out.WriteLine($"{name}: {(digest is null ? "FAILED open or read" : digest == expected ? "OK" : "FAILED")}");
            }
        }

        if (entries == 0)
        {
            Fail($"{PathQuoting.QuotedIfNeeded(list.Name == "-" ? "standard input" : list.Name)}: no properly formatted checksum lines found");
            return;
        }

        Summarize(malformed, "line is", "lines are", "improperly formatted");
        Summarize(unreadable, "listed file", "listed files", "could not be read");
        Summarize(wrong, "computed checksum", "computed checksums", "did NOT match");
        if (wrong > 0 || right == 0 || (malformed > 0 && Options.Has("strict")))
        {
            Status = 1;
        }
    }

    private void Summarize(int count, string one, string many, string problem)
    {
        if (count > 0 && !Options.Has("status"))
        {
            Warn($"WARNING: {count} {(count == 1 ? one : many)} {problem}");
        }
    }
}
