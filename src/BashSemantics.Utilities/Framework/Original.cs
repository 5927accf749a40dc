namespace BashSemantics.Utilities.Framework;

/// <summary>The package, and the version of it, whose program a utility follows.</summary>
/// <param name="VersionFlag">What also asks for the version when it stands alone.</param>
internal sealed record Original(string Name, string Version, string VersionFlag = "--version")
{
    public static readonly Original Coreutils = new("GNU coreutils", "9.1");
    public static readonly Original Cygwin = new("Cygwin", "3.4");
    public static readonly Original Debianutils = new("debianutils", "5.7");
    public static readonly Original Diffutils = new("GNU diffutils", "3.8", "-v");
    public static readonly Original Findutils = new("GNU findutils", "4.9.0");
    public static readonly Original Gawk = new("GNU Awk", "5.2.1", "-V");
    public static readonly Original GnuGrep = new("GNU grep", "3.8", "-V");
    public static readonly Original GnuSed = new("GNU sed", "4.9");
    public static readonly Original UtilLinux = new("util-linux", "2.38.1", "-V");
    public static readonly Original Dos2unix = new("dos2unix", "7.4.3", "-V");
    public static readonly Original Glibc = new("GNU libc", "2.36", "-V");
    public static readonly Original Gettext = new("GNU gettext-runtime", "0.21", "-V");
    public static readonly Original GnuBc = new("GNU bc", "1.07.1", "-v");
    public static readonly Original GnuGzip = new("GNU gzip", "1.12", "-V");
    public static readonly Original GnuPatch = new("GNU patch", "2.7.6", "-v");
    public static readonly Original GnuTar = new("GNU tar", "1.34");
    public static readonly Original GnuTime = new("GNU Time", "1.9", "-V");
    public static readonly Original InfoZip = new("Info-ZIP Zip", "3.0", "-v");
    public static readonly Original InfoUnzip = new("Info-ZIP UnZip", "6.00", "-v");
    public static readonly Original Ncurses = new("ncurses", "6.4", "-V");
    public static readonly Original Procps = new("procps-ng", "4.0.2", "-V");
    public static readonly Original Perl = new("Perl's shasum", "6.02", "-v");
    public static readonly Original Vim = new("Vim's xxd", "2022-01-14", "-v");
}
