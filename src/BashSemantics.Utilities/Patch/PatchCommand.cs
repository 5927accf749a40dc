namespace BashSemantics.Utilities.Patch;

/// <summary><c>patch</c>: applies diffs. It asks nothing: where GNU's would, it takes the answer that changes no file.</summary>
internal sealed class PatchCommand() : Utility(
    "p|strip= i|input= o|output= d|directory= R|reverse N|forward f|force t|batch s|quiet|silent dry-run F|fuzz= l|ignore-whitespace "
    + "E|remove-empty-files b|backup z|suffix= B|prefix= V|version-control= backup-if-mismatch no-backup-if-mismatch r|reject-file= "
    + "binary u|unified c|context n|normal",
    troubleStatus: 2)
{
    private readonly Dictionary<string, string> rejects = [];
    private PatchFiles files = null!;
    private string? collected;

    private bool IsDry => Options.Has("dry-run");

    protected override void Run()
    {
        RequireOperands(0, 2);
        if (Options.Value("d") is { } folder)
        {
            UtilityException.ThrowIfFailed(Files.ChangeDirectory(folder), $"**** Can't change to directory {folder} ");
        }

        files = new PatchFiles(this);
        List<FilePatch> patches = ReadPatches(Operands.ElementAtOrDefault(1) ?? Options.Value("i") ?? "-");
        patches.ForEach(patch => Apply(Options.Has("R") ? patch.Reversed() : patch));
        if (collected is not null && Options.Value("o") is { } name)
        {
            using Output file = RequireOutput(name == "-" ? "/dev/stdout" : name);
            file.Write(collected);
            file.Flush();
        }
    }

    /// <summary>All are read before any is applied, so that a damaged one changes nothing.</summary>
    private List<FilePatch> ReadPatches(string name)
    {
        List<string> lines = PatchFiles.ReadLines(this, name).ConvertAll(line => line.EndsWith('\n') ? line : line + "\n");
        string? firstHeading = lines.Find(line => line is ['@', '@', ' ', ..] or ['*', '*', '*', ' ', ..]);
        if (!Options.Has("binary") && firstHeading is [.., '\r', '\n'])
        {
            Say("(Stripping trailing CRs from patch; use --binary to disable.)");
            lines = lines.ConvertAll(line => line.Replace("\r\n", "\n"));
        }

        var reader = new PatchReader(lines);
        List<FilePatch> patches = [];
        while (reader.Next() is { } patch)
        {
            patches.Add(patch);
        }

        return patches.Count == 0 && lines.Count > 0
            ? throw new UtilityException("**** Only garbage was found in the patch input.")
            : patches;
    }

    private void Say(string line, bool always = false)
    {
        if (!always && Options.Has("s"))
        {
            return;
        }

        if (Options.Value("o") == "-")
        {
            WriteError(line + "\n");
        }
        else
        {
            Out.WriteLine(line);
        }
    }

    private void Refuse(string reason, FilePatch patch)
    {
        Say(reason, always: true);
        Reject(null, patch, patch.Hunks.ConvertAll(hunk => hunk.Show(0)), "ignored");
    }

    private void Reject(string? path, FilePatch patch, List<string> hunks, string how)
    {
        Status = Math.Max(Status, 1);
        string? name = IsDry || path is null || Options.Value("r") == "-" ? null : Options.Value("r") ?? path + ".rej";
        if (name is not null)
        {
            string Heading(PatchSide side) => (files.Locate(side.Name) ?? "/dev/null") + side.Stamp;
            rejects[name] = $"{rejects.GetValueOrDefault(name)}--- {Heading(patch.Old)}\n+++ {Heading(patch.New)}\n{string.Concat(hunks)}";
            files.Write(name, rejects[name], null, null);
        }

        if (hunks.Count > 0)
        {
            Say($"{hunks.Count} out of {patch.Hunks.Count} hunk{(patch.Hunks.Count == 1 ? "" : "s")} {how}"
                + (name is null ? "" : $" -- saving rejects to file {name.QuotedIfNeeded()}"), always: true);
        }
    }

    /// <summary>Of the names that exist, or else may be made, the one with the fewest parts and then the shortest.</summary>
    private string? ChooseFile(FilePatch patch)
    {
        string[] names = [.. ((string?[])[patch.Old.Name, patch.New.Name, patch.IndexName]).Select(files.Locate).OfType<string>()];
        string[] existing = Array.FindAll(names, name => StatusOf(name, followLink: false) is not null);
        bool mayBeAbsent = patch.Old.IsAbsent || patch.New.IsAbsent || patch.Hunks is [{ OldStart: 0, Old: [] }];
        return (existing.Length == 0 && mayBeAbsent ? names : existing)
            .OrderBy(name => (name.Count(c => c == '/'), Paths.BaseName(name).Length, name.Length)).FirstOrDefault();
    }

    private void Apply(FilePatch patch)
    {
        string? source = Operands.FirstOrDefault() ?? (patch.Movement is null ? ChooseFile(patch) : files.Locate(patch.Old.Name));
        string? target = patch.Movement is null || Operands.Count > 0 ? source : files.Locate(patch.New.Name);
        FileStatus? status = source is null ? null : StatusOf(source, followLink: false);
        if (patch.Unsupported is not null)
        {
            Refuse($"File {source}: {patch.Unsupported} are not supported.", patch);
        }
        else if (source is null || target is null || (status is null && patch.Movement is not null))
        {
            Refuse("can't find file to patch\nPerhaps you used the wrong -p or --strip option?\nNo file to patch.  Skipping patch.", patch);
        }
        else if (status is { Kind: not FileKind.Regular })
        {
            Refuse($"File {source.QuotedIfNeeded()} is not a regular file -- refusing to patch", patch);
        }
        else if (!Options.Has("f") && (patch.Old.IsAbsent ? status is { Size: > 0 } : patch.New.IsAbsent && status is null))
        {
            string what = patch.Old.IsAbsent
                ? $"create the file {source.QuotedIfNeeded()},\nwhich already exists!"
                : $"delete the file {source.QuotedIfNeeded()},\nwhich does not exist!";
            Refuse($"The next patch{(Options.Has("R") ? ", when reversed," : "")} would {what}  {Decline()}", patch);
        }
        else
        {
            Change(patch, source, target, status);
        }
    }

    private string Decline() => (Options.Has("N"), Options.Has("R")) switch
    {
        (true, _) => "Skipping patch.",
        (_, true) => "Ignore -R? [n] \nApply anyway? [n] \nSkipping patch.",
        _ => "Assume -R? [n] \nApply anyway? [n] \nSkipping patch.",
    };

    private (int Start, int Fuzz)? Place(HunkApplier applier, Hunk hunk)
    {
        long most = Math.Min(NumberOption("F", 2, "**** fuzz factor is not a number"), Math.Max(hunk.ContextBefore, hunk.ContextAfter));
        for (int fuzz = 0; fuzz <= most; fuzz++)
        {
            if (applier.Find(hunk, fuzz) is int start)
            {
                return (start, fuzz);
            }
        }

        return null;
    }

    private void Change(FilePatch patch, string source, string target, FileStatus? status)
    {
        string shown = Options.Value("o") ?? target;
        Say($"{(IsDry ? "checking" : "patching")} file {shown.QuotedIfNeeded()}"
            + (shown == source ? "" : $" ({patch.Movement ?? "read"} from {source})"));
        List<string> lines = status is null ? [] : PatchFiles.ReadLines(this, source == "-" ? "./-" : source);
        var applier = new HunkApplier(lines, Options.Has("l"), Cancellation);
        bool exact = true;
        if (!Options.Has("f") && patch.Hunks is [var first, ..]
            && Place(applier, first.Reversed())?.Fuzz < (Place(applier, first)?.Fuzz ?? int.MaxValue))
        {
            string notice = Options.Has("R") ? "Unreversed patch detected!" : "Reversed (or previously applied) patch detected!";
            if (Options.Has("N") || !Options.Has("t"))
            {
                Say($"{notice}  {Decline()}", always: true);
                Reject(shown, patch, patch.Hunks.ConvertAll(hunk => hunk.Show(0)), "ignored");
                return;
            }

            Say($"{notice}  {(Options.Has("R") ? "Ignoring" : "Assuming")} -R.", always: true);
            patch = patch.Reversed();
            exact = false;
        }

        List<string> failed = [];
        for (int i = 0; i < patch.Hunks.Count; i++)
        {
            exact &= ApplyHunk(applier, patch.Hunks[i], i + 1, failed);
        }

        if (!IsDry)
        {
            Save(patch, (source, target), lines, applier.Finish(), status, exact);
        }

        if (failed.Count > 0)
        {
            Reject(shown, patch, failed, "FAILED");
        }
    }

    /// <summary>Returns whether it matched just as it was written.</summary>
    private bool ApplyHunk(HunkApplier applier, Hunk hunk, int number, List<string> failed)
    {
        if (Place(applier, hunk) is not (int start, int fuzz))
        {
            Say($"Hunk #{number} FAILED at {hunk.OldStart + applier.Growth + 1}.");
            failed.Add(hunk.Show(applier.Growth));
            return false;
        }

        int line = start + applier.Growth + 1;
        applier.Apply(hunk, start);
        string how = (fuzz == 0 ? "" : $" with fuzz {fuzz}")
            + applier.Offset switch { 0 => "", 1 => " (offset 1 line)", int offset => $" (offset {offset} lines)" };
        if (how != "")
        {
            Say($"Hunk #{number} succeeded at {line}{how}.");
        }

        return how == "";
    }

    private void Save(FilePatch patch, (string Source, string Target) path, List<string> lines, string text, FileStatus? status, bool exact)
    {
        if (Options.Has("o"))
        {
            collected += text;
            return;
        }

        if (Options.Has("b") || (!exact && Options.Last("backup-if-mismatch", "no-backup-if-mismatch") != "no-backup-if-mismatch"))
        {
            files.BackUp(path.Source, lines, status);
        }

        bool removes = text == "" && (patch.New.IsAbsent || Options.Has("E"));
        if (!removes)
        {
            files.Write(path.Target, text, status, patch.New.Mode);
        }

        if (status is not null && (path.Source == path.Target ? removes : patch.Movement == "renamed"))
        {
            files.Remove(path.Source);
        }

        if (patch.New.IsAbsent && !removes)
        {
            Say($"Not deleting file {path.Source.QuotedIfNeeded()} as content differs from patch");
            Status = Math.Max(Status, 1);
        }
    }
}
