namespace BashSemantics.Utilities.Framework;

/// <summary>The package, and the version of it, whose program a utility follows.</summary>
internal sealed record Original(string Name, string Version)
{
    public static readonly Original Coreutils = new("GNU coreutils", "9.1");
    public static readonly Original Cygwin = new("Cygwin", "3.4");
    public static readonly Original Debianutils = new("debianutils", "5.7");
    public static readonly Original Diffutils = new("GNU diffutils", "3.8");
    public static readonly Original Findutils = new("GNU findutils", "4.9.0");
    public static readonly Original Gawk = new("GNU Awk", "5.2.1");
    public static readonly Original GnuGrep = new("GNU grep", "3.8");
    public static readonly Original GnuSed = new("GNU sed", "4.9");
    public static readonly Original UtilLinux = new("util-linux", "2.38.1");
    public static readonly Original Dos2unix = new("dos2unix", "7.4.3");
    public static readonly Original Glibc = new("GNU libc", "2.36");
    public static readonly Original Perl = new("Perl's shasum", "6.02");
    public static readonly Original Vim = new("Vim's xxd", "2022-01-14");
}
