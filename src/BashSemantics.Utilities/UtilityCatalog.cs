using BashSemantics.Engine.Execution;

namespace BashSemantics.Utilities;

/// <summary>The bundled utilities by name. Each is made by a function of its own, so that only those that run are ever loaded.</summary>
internal sealed class UtilityCatalog : IUtilityCatalog
{
    private readonly Dictionary<string, Func<Utility>> makers = new()
    {
        ["awk"] = () => new Awk.AwkCommand(),
        ["base64"] = () => new Encodings.Base64(),
        ["basename"] = () => new FileSystem.Basename(),
        ["cat"] = () => new Filters.Cat(),
        ["chmod"] = () => new FileSystem.Chmod(),
        ["cksum"] = () => new Encodings.Cksum(),
        ["cmp"] = () => new Diff.Cmp(),
        ["comm"] = () => new Filters.Comm(),
        ["cp"] = () => new FileSystem.Cp(),
        ["cut"] = () => new Filters.Cut(),
        ["cygpath"] = () => new FileSystem.Cygpath(),
        ["date"] = () => new Time.Date(),
        ["diff"] = () => new Diff.DiffCommand(),
        ["dirname"] = () => new FileSystem.Dirname(),
        ["du"] = () => new FileSystem.Du(),
        ["egrep"] = () => new Grep.GrepCommand("E"),
        ["env"] = () => new Programs.Env(),
        ["expand"] = () => new Filters.Expand(),
        ["expr"] = () => new Programs.Expr(),
        ["fgrep"] = () => new Grep.GrepCommand("F"),
        ["find"] = () => new Find.FindCommand(),
        ["fold"] = () => new Filters.Fold(),
        ["getopt"] = () => new Programs.Getopt(),
        ["grep"] = () => new Grep.GrepCommand("G"),
        ["head"] = () => new Filters.Head(),
        ["hostname"] = () => new Machine.Hostname(),
        ["id"] = () => new Machine.Id(),
        ["install"] = () => new FileSystem.Install(),
        ["join"] = () => new Filters.Join(),
        ["ln"] = () => new FileSystem.Ln(),
        ["ls"] = () => new FileSystem.Ls(),
        ["md5sum"] = () => new Encodings.HashSum("MD5"),
        ["mkdir"] = () => new FileSystem.Mkdir(),
        ["mkfifo"] = () => new FileSystem.Mkfifo(),
        ["mktemp"] = () => new FileSystem.Mktemp(),
        ["mv"] = () => new FileSystem.Mv(),
        ["nl"] = () => new Filters.Nl(),
        ["nproc"] = () => new Machine.Nproc(),
        ["od"] = () => new Encodings.Od(),
        ["paste"] = () => new Filters.Paste(),
        ["printenv"] = () => new Machine.Printenv(),
        ["readlink"] = () => new FileSystem.Readlink(),
        ["realpath"] = () => new FileSystem.Realpath(),
        ["rev"] = () => new Filters.Rev(),
        ["rm"] = () => new FileSystem.Rm(),
        ["rmdir"] = () => new FileSystem.Rmdir(),
        ["sed"] = () => new Sed.SedCommand(),
        ["seq"] = () => new Filters.Seq(),
        ["sha1sum"] = () => new Encodings.HashSum("SHA1"),
        ["sha256sum"] = () => new Encodings.HashSum("SHA256"),
        ["sha384sum"] = () => new Encodings.HashSum("SHA384"),
        ["sha512sum"] = () => new Encodings.HashSum("SHA512"),
        ["shuf"] = () => new Filters.Shuf(),
        ["sleep"] = () => new Time.Sleep(),
        ["sort"] = () => new Sorting.Sort(),
        ["split"] = () => new Filters.Split(),
        ["stat"] = () => new FileSystem.Stat(),
        ["tac"] = () => new Filters.Tac(),
        ["tail"] = () => new Filters.Tail(),
        ["tee"] = () => new Filters.Tee(),
        ["timeout"] = () => new Programs.TimeoutCommand(),
        ["touch"] = () => new FileSystem.Touch(),
        ["tr"] = () => new Filters.Tr(),
        ["uname"] = () => new Machine.Uname(),
        ["uniq"] = () => new Filters.Uniq(),
        ["wc"] = () => new Filters.Wc(),
        ["which"] = () => new Programs.Which(),
        ["whoami"] = () => new Machine.Whoami(),
        ["xargs"] = () => new Programs.Xargs(),
        ["yes"] = () => new Filters.Yes(),
    };

    public IEnumerable<string> Names => makers.Keys;

    public IUtility? Find(string name) => makers.TryGetValue(name, out Func<Utility>? make) ? new Entry(name, make) : null;

    private sealed class Entry(string name, Func<Utility> make) : IUtility
    {
        public int Run(UtilityCall call) => make().Execute(name, call);
    }
}
