using BashSemantics.Engine.Execution;
using static BashSemantics.Utilities.Framework.Original;

namespace BashSemantics.Utilities;

/// <summary>The bundled utilities by name. Each is made by a function of its own, so that only those that run are ever loaded.</summary>
internal sealed class UtilityCatalog : IUtilityCatalog
{
    private readonly Dictionary<string, Entry> entries = new()
    {
        ["awk"] = new(Gawk, () => new Awk.AwkCommand()),
        ["base64"] = new(Coreutils, () => new Encodings.Base64()),
        ["basename"] = new(Coreutils, () => new FileSystem.Basename()),
        ["cat"] = new(Coreutils, () => new Filters.Cat()),
        ["chgrp"] = new(Coreutils, () => new FileSystem.Chown(onlyGroup: true), YieldsToPath: true),
        ["chmod"] = new(Coreutils, () => new FileSystem.Chmod()),
        ["chown"] = new(Coreutils, () => new FileSystem.Chown(onlyGroup: false), YieldsToPath: true),
        ["cksum"] = new(Coreutils, () => new Encodings.Cksum()),
        ["cmp"] = new(Diffutils, () => new Diff.Cmp()),
        ["comm"] = new(Coreutils, () => new Filters.Comm()),
        ["cp"] = new(Coreutils, () => new FileSystem.Cp()),
        ["cut"] = new(Coreutils, () => new Filters.Cut()),
        ["cygpath"] = new(Cygwin, () => new FileSystem.Cygpath()),
        ["date"] = new(Coreutils, () => new Time.Date()),
        ["df"] = new(Coreutils, () => new FileSystem.Df(), YieldsToPath: true),
        ["diff"] = new(Diffutils, () => new Diff.DiffCommand()),
        ["dirname"] = new(Coreutils, () => new FileSystem.Dirname()),
        ["dos2unix"] = new(Dos2unix, () => new Encodings.LineEndConverter(toDos: false), YieldsToPath: true),
        ["du"] = new(Coreutils, () => new FileSystem.Du()),
        ["egrep"] = new(GnuGrep, () => new Grep.GrepCommand("E")),
        ["env"] = new(Coreutils, () => new Programs.Env()),
        ["expand"] = new(Coreutils, () => new Filters.Expand()),
        ["expr"] = new(Coreutils, () => new Programs.Expr()),
        ["fgrep"] = new(GnuGrep, () => new Grep.GrepCommand("F")),
        ["find"] = new(Findutils, () => new Find.FindCommand()),
        ["fold"] = new(Coreutils, () => new Filters.Fold()),
        ["gawk"] = new(Gawk, () => new Awk.AwkCommand(), YieldsToPath: true),
        ["getopt"] = new(UtilLinux, () => new Programs.Getopt()),
        ["grep"] = new(GnuGrep, () => new Grep.GrepCommand("G")),
        ["head"] = new(Coreutils, () => new Filters.Head()),
        ["hexdump"] = new(UtilLinux, () => new Encodings.Hexdump(), YieldsToPath: true),
        ["hostname"] = new(Coreutils, () => new Machine.Hostname()),
        ["iconv"] = new(Glibc, () => new Encodings.Iconv(), YieldsToPath: true),
        ["id"] = new(Coreutils, () => new Machine.Id()),
        ["install"] = new(Coreutils, () => new FileSystem.Install()),
        ["join"] = new(Coreutils, () => new Filters.Join()),
        ["ln"] = new(Coreutils, () => new FileSystem.Ln()),
        ["ls"] = new(Coreutils, () => new Listing.Ls()),
        ["md5sum"] = new(Coreutils, () => new Encodings.HashSum("MD5")),
        ["mkdir"] = new(Coreutils, () => new FileSystem.Mkdir()),
        ["mkfifo"] = new(Coreutils, () => new FileSystem.Mkfifo()),
        ["mktemp"] = new(Coreutils, () => new FileSystem.Mktemp()),
        ["mv"] = new(Coreutils, () => new FileSystem.Mv()),
        ["nl"] = new(Coreutils, () => new Filters.Nl()),
        ["nproc"] = new(Coreutils, () => new Machine.Nproc()),
        ["od"] = new(Coreutils, () => new Encodings.Od()),
        ["paste"] = new(Coreutils, () => new Filters.Paste()),
        ["printenv"] = new(Coreutils, () => new Machine.Printenv()),
        ["readlink"] = new(Coreutils, () => new FileSystem.Readlink()),
        ["realpath"] = new(Coreutils, () => new FileSystem.Realpath()),
        ["rev"] = new(UtilLinux, () => new Filters.Rev()),
        ["rm"] = new(Coreutils, () => new FileSystem.Rm()),
        ["rmdir"] = new(Coreutils, () => new FileSystem.Rmdir()),
        ["sed"] = new(GnuSed, () => new Sed.SedCommand()),
        ["seq"] = new(Coreutils, () => new Filters.Seq()),
        ["sha1sum"] = new(Coreutils, () => new Encodings.HashSum("SHA1")),
        ["sha256sum"] = new(Coreutils, () => new Encodings.HashSum("SHA256")),
        ["sha384sum"] = new(Coreutils, () => new Encodings.HashSum("SHA384")),
        ["sha512sum"] = new(Coreutils, () => new Encodings.HashSum("SHA512")),
        ["shasum"] = new(Perl, () => new Encodings.Shasum(), YieldsToPath: true),
        ["shuf"] = new(Coreutils, () => new Filters.Shuf()),
        ["sleep"] = new(Coreutils, () => new Time.Sleep()),
        ["sort"] = new(Coreutils, () => new Sorting.Sort()),
        ["split"] = new(Coreutils, () => new Filters.Split()),
        ["stat"] = new(Coreutils, () => new FileSystem.Stat()),
        ["tac"] = new(Coreutils, () => new Filters.Tac()),
        ["tail"] = new(Coreutils, () => new Filters.Tail()),
        ["tee"] = new(Coreutils, () => new Filters.Tee()),
        ["timeout"] = new(Coreutils, () => new Programs.TimeoutCommand()),
        ["touch"] = new(Coreutils, () => new FileSystem.Touch()),
        ["tr"] = new(Coreutils, () => new Filters.Tr()),
        ["truncate"] = new(Coreutils, () => new FileSystem.Truncate(), YieldsToPath: true),
        ["uname"] = new(Coreutils, () => new Machine.Uname()),
        ["uniq"] = new(Coreutils, () => new Filters.Uniq()),
        ["unix2dos"] = new(Dos2unix, () => new Encodings.LineEndConverter(toDos: true), YieldsToPath: true),
        ["unlink"] = new(Coreutils, () => new FileSystem.Unlink(), YieldsToPath: true),
        ["wc"] = new(Coreutils, () => new Filters.Wc()),
        ["which"] = new(Debianutils, () => new Programs.Which()),
        ["whoami"] = new(Coreutils, () => new Machine.Whoami()),
        ["xargs"] = new(Findutils, () => new Programs.Xargs()),
        ["xxd"] = new(Vim, () => new Encodings.Xxd(), YieldsToPath: true),
        ["yes"] = new(Coreutils, () => new Filters.Yes()),
    };

    public IEnumerable<string> Names => entries.Keys;

    public IUtility? Find(string name) => entries.TryGetValue(name, out Entry? entry) ? entry with { Name = name } : null;

    private sealed record Entry(Original Original, Func<Utility> Make, bool YieldsToPath = false) : IUtility
    {
        public string Name { get; init; } = "";

        public int Run(UtilityCall call) => Make().Execute(Name, Original, call);
    }
}
