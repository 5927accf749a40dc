using System.IO.Compression;
using BashSemantics.Utilities.FileSystem;
using BashSemantics.Utilities.Time;

namespace BashSemantics.Utilities.Archives;

/// <summary><c>unzip</c>: lists, tests and extracts. <c>-Z1</c> lists only the names.</summary>
internal sealed class Unzip() : Utility("l v t p c q o n u f j C D d= x Z 1", troubleStatus: 10)
{
    private const int Warning = 1, Damaged = 2, NotFound = 9, NoMatch = 11, CannotWrite = 50, LongestLink = 4096;

    private string archiveName = "";

    /// <summary>The answer for all the files that exist, once one has been given.</summary>
    private bool? replacesAll;

    private int Quietness => Options.Has("p") ? 2 : Options.Given.Count(given => given.Flag == "q");

    protected override void Run()
    {
        RequireOperands(1);
        if (Options.Has("Z") != Options.Has("1"))
        {
            throw UtilityException.Usage("of zipinfo's formats only -Z1 is supported");
        }

        string name = Operands[0];
        archiveName =
            Array.Find([name, name + ".zip", name + ".ZIP"], path => StatusOf(path, followLink: true) is { Kind: FileKind.Regular })
            ?? throw new UtilityException($" cannot find or open {name}, {name}.zip or {name}.ZIP.", NotFound);
        using Input input = OpenInput(archiveName) ?? throw new UtilityException(null, NotFound);
        if (Quietness == 0 && !Options.Has("Z"))
        {
            Out.WriteLine($"Archive:  {archiveName}");
        }

        using ZipArchive archive = Open(input);
        List<(ZipArchiveEntry Entry, Member Member)> chosen = Choose(archive, out List<string> unmatched);
        bool lists = Options.HasAny("l", "v") && !Options.HasAny("t", "p", "c");
        if (Options.Has("Z"))
        {
            chosen.ForEach(item => Out.WriteLine(item.Member.Name));
        }
        else if (lists)
        {
            List(chosen);
        }
        else
        {
            Unpack(chosen);
        }

        unmatched.ForEach(pattern => WriteError(lists ? "" : $"caution: filename not matched:  {pattern}\n"));
        if (Status == 0 && (chosen.Count == 0 || (unmatched.Count > 0 && !lists)))
        {
            Status = archive.Entries.Count == 0 ? Warning : NoMatch;
        }

        if (Options.Has("t") && Quietness < 2)
        {
            Out.WriteLine(Status == 0
                ? $"No errors detected in compressed data of {archiveName}."
                : $"At least one error was detected in {archiveName}.");
        }
    }

    private ZipArchive Open(Input input)
    {
        try
        {
            return ZipEntries.Open(input, Cancellation);
        }
        catch (InvalidDataException)
        {
            throw new UtilityException($" cannot find zipfile directory in {archiveName}", NotFound);
        }
    }

    /// <summary>The names before <c>-x</c> select, and those after it leave out.</summary>
    private List<(ZipArchiveEntry Entry, Member Member)> Choose(ZipArchive archive, out List<string> unmatched)
    {
        int exclusion = Options.Given.FindIndex(given => given.Flag == "x");
        GlobOptions options = GlobLocale | (Options.Has("C") ? GlobOptions.IgnoreCase : 0);
        var excluded = new NamePatterns(this, options);
        List<(string Text, Glob Glob)> patterns = [];
        for (int i = 1; i < Operands.Count; i++)
        {
            if (exclusion >= 0 && Options.FlagsBefore[i] > exclusion)
            {
                excluded.Add(Operands[i]);
            }
            else
            {
                patterns.Add((Operands[i], Glob.Compile(Operands[i], options)));
            }
        }

        List<(ZipArchiveEntry Entry, Member Member)> all = [.. archive.Entries.Select(entry => (entry, ZipEntries.Describe(entry, this)))];
        unmatched =
            [.. patterns.Where(pattern => !all.Exists(item => pattern.Glob.IsMatch(item.Member.Name))).Select(pattern => pattern.Text)];
        return all.FindAll(item =>
            (patterns.Count == 0 || patterns.Exists(pattern => pattern.Glob.IsMatch(item.Member.Name)))
                && !excluded.Match(item.Member.Name));
    }

    private void List(List<(ZipArchiveEntry Entry, Member Member)> chosen)
    {
        bool verbose = Options.Has("v");
        if (Quietness < 2)
        {
            Out.WriteLine(verbose
                ? " Length   Method    Size  Cmpr    Date    Time   CRC-32   Name"
                : "  Length      Date    Time    Name");
            Out.WriteLine(verbose
                ? "--------  ------  ------- ---- ---------- ----- --------  ----"
                : "---------  ---------- -----   ----");
        }

        string Packing(long size, long packed) => $"{packed,8} {ZipEntries.PercentSaved(size, packed),3}%";
        foreach ((ZipArchiveEntry entry, Member member) in chosen)
        {
            string time = Moment.FromFileTime(member.Modified).Format("%F %R", Zone);
            string method = ZipEntries.IsStored(entry) ? "Stored" : "Defl:N";
            Out.WriteLine(verbose
                ? $"{member.Size,8}  {method} {Packing(member.Size, entry.CompressedLength)} {time} {entry.Crc32:x8}  {member.Name}"
                : $"{member.Size,9}  {time}   {member.Name}");
        }

        long total = chosen.Sum(item => item.Member.Size), totalPacked = chosen.Sum(item => item.Entry.CompressedLength);
        string count = chosen.Count == 1 ? "1 file" : $"{chosen.Count} files";
        if (Quietness < 2)
        {
            Out.WriteLine(verbose
                ? $"--------          -------  ---{"-------",35}\n{total,8}{Packing(total, totalPacked),22}{"",28}{count}"
                : $"---------{"-------",28}\n{total,9}{"",21}{count}");
        }
    }

    private void Announce(string action, string name, string after = "  ")
    {
        if (Quietness == 0)
        {
            Out.WriteLine($"{action,11}: {name.PadRight(after == "" ? 0 : 22)}{after}");
        }
    }

    private void Unpack(List<(ZipArchiveEntry Entry, Member Member)> chosen)
    {
        Extractor? extractor = Options.HasAny("t", "p", "c") ? null : OpenFolder();
        List<Member> links = [];
        foreach ((ZipArchiveEntry entry, Member member) in chosen)
        {
            try
            {
                if (extractor is not null)
                {
                    Extract(extractor, entry, member, links);
                }
                else if (Options.Has("t"))
                {
                    ZipEntries.Copy(entry, null);
                    Announce("testing", member.Name, "   OK");
                }
                else
                {
                    Announce(ZipEntries.IsStored(entry) ? "extracting" : "inflating", member.Name);
                    ZipEntries.Copy(entry, Out.Write);
                    Out.Write(Quietness == 0 ? "\n" : "");
                }
            }
            catch (Exception damage) when (damage is InvalidDataException or IOException and not SystemCallException)
            {
                Warn($"{member.Name}: {damage.Message}");
                Status = Damaged;
            }
        }

        if (links.Count > 0 && Quietness == 0)
        {
            Out.WriteLine("finishing deferred symbolic links:");
            links.ForEach(link => Out.WriteLine($"  {Shown(link),-22} -> {link.Link}"));
        }

        links.ForEach(link => Make(extractor!, link, _ => { }));
        extractor?.Finish();
    }

    private Extractor OpenFolder()
    {
        string folder = Options.Value("d") ?? ".";
        if (!Files.IsDirectory(folder))
        {
            Errno error = Disk.CreateDirectory(Files.Resolve(folder), FileModes.All & ~Files.Umask);
            UtilityException.ThrowIfFailed(error, $"cannot create extraction directory: {folder}", Damaged);
        }

        return new Extractor(this, folder)
        {
            SetsTimes = Options.Given.Count(given => given.Flag == "D") < 2,
            KeepsDirectoryLinks = true,
            UpdatesExistingDirectories = false,
        };
    }

    private string Shown(Member member) => Options.Value("d") is { } folder ? Paths.Join(folder, member.Name) : member.Name;

    private void Make(Extractor extractor, Member member, Action<Output> write)
    {
        if (!extractor.Extract(member, write))
        {
            Status = CannotWrite;
        }
    }

    private void Extract(Extractor extractor, ZipArchiveEntry entry, Member member, List<Member> links)
    {
        string name = string.Join('/', member.Name.TrimStart('/').Split('/').Where(part => part != ".."));
        if (name != member.Name)
        {
            WriteError($"warning:  skipped the leading \"/\" or the \"../\" in {member.Name}\n");
            Status = Math.Max(Status, Warning);
        }

        member = member with { Name = Options.Has("j") ? Paths.BaseName(name) : name };
        FileStatus? existing = extractor.Existing(member.Name);
        if (member.Kind == FileKind.Directory)
        {
            if (existing is null && !Options.HasAny("j", "f"))
            {
                Announce("creating", Shown(member), after: "");
                Make(extractor, member, _ => { });
            }
        }
        else if (existing is { } status ? !MayReplace(member, status) : Options.Has("f"))
        {
            return;
        }
        else if (member is { Kind: FileKind.SymbolicLink, Size: <= LongestLink })
        {
            var text = new ByteBuffer();
            ZipEntries.Copy(entry, text.Append);
            links.Add(member with { Link = text.ToString() });
            Announce("linking", Shown(member), $"  -> {text} ");
        }
        else
        {
            Announce(ZipEntries.IsStored(entry) ? "extracting" : "inflating", Shown(member));
            Make(extractor, member with { Kind = FileKind.Regular }, output => ZipEntries.Copy(entry, output.Write));
        }
    }

    private bool MayReplace(Member member, FileStatus existing)
    {
        if (Options.Has("n") || (Options.HasAny("u", "f") && existing.Modified >= member.Modified))
        {
            return false;
        }

        if (Options.Has("o") || replacesAll is not null)
        {
            return replacesAll ?? true;
        }

        WriteError($"replace {Shown(member)}? [y]es, [n]o, [A]ll, [N]one: ");
        string? answer = ReadAnswer();
        if (answer is null)
        {
            WriteError("\n(EOF or read error, treating as \"[N]one\" ...)\n");
            Status = Math.Max(Status, Warning);
        }

        replacesAll = answer switch { ['A', ..] => true, null or ['N', ..] => false, _ => null };
        return answer is ['y' or 'Y' or 'A', ..];
    }
}
