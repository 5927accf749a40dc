using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.State;

/// <summary>The options of <c>set</c>, in the order of <see cref="OptionNames"/>.</summary>
[Flags]
internal enum SetOptions
{
    None = 0,
    AllExport = 1 << 0, BraceExpand = 1 << 1, Emacs = 1 << 2, ErrExit = 1 << 3, ErrTrace = 1 << 4, FuncTrace = 1 << 5, HashAll = 1 << 6,
    HistExpand = 1 << 7, History = 1 << 8, IgnoreEof = 1 << 9, InteractiveComments = 1 << 10, Keyword = 1 << 11, Monitor = 1 << 12,
    NoClobber = 1 << 13, NoExec = 1 << 14, NoGlob = 1 << 15, NoLog = 1 << 16, Notify = 1 << 17, NoUnset = 1 << 18, OneCommand = 1 << 19,
    Physical = 1 << 20, PipeFail = 1 << 21, Posix = 1 << 22, Privileged = 1 << 23, Verbose = 1 << 24, Vi = 1 << 25, XTrace = 1 << 26,

    /// <summary><c>set -r</c>, which has no long name and cannot be turned off.</summary>
    Restricted = 1 << 27,

    /// <summary>Not options, but kept here so that one test tells whether a command may take its fast path.</summary>
    DebugTrap = 1 << 28, DisabledBuiltins = 1 << 29,

    /// <summary>The shell has an observer, which by itself leaves the fast paths on.</summary>
    Observed = 1 << 30,

    /// <summary>The host has mocks, or an observer that needs each word and assignment.</summary>
    Intercepted = 1 << 31,

    Default = BraceExpand | HashAll | InteractiveComments,
    NeedGeneralPath = AllExport | Keyword | NoExec | XTrace | DebugTrap | DisabledBuiltins | Intercepted,
}

/// <summary>The options of <c>shopt</c>. Each name, in lower case, is bash's, and the order is that of bash's listing.</summary>
internal enum Shopt
{
    AutoCd, Assoc_Expand_Once, Cdable_Vars, CdSpell, CheckHash, CheckJobs, CheckWinSize, CmdHist, Compat31, Compat32, Compat40, Compat41,
    Compat42, Compat43, Compat44, Complete_FullQuote, DirExpand, DirSpell, DotGlob, ExecFail, Expand_Aliases, ExtDebug, ExtGlob, ExtQuote,
    FailGlob, Force_Fignore, GlobAsciiRanges, GlobSkipDots, GlobStar, Gnu_ErrFmt, HistAppend, HistReedit, HistVerify, HostComplete,
    HupOnExit, Inherit_ErrExit, Interactive_Comments, LastPipe, LitHist, LocalVar_Inherit, LocalVar_Unset, Login_Shell, MailWarn,
    No_Empty_Cmd_Completion, NoCaseGlob, NoCaseMatch, NoExpand_Translation, NullGlob, PatSub_Replacement, ProgComp, ProgComp_Alias,
    PromptVars, Restricted_Shell, Shift_Verbose, SourcePath, VarRedir_Close, Xpg_Echo,

    // From bash 5.3. They can be set and tested by name, but are not listed.
    Array_Expand_Once, Bash_Source_FullPath,
}

internal static class OptionNames
{
    public const ulong DefaultShopts = (1UL << (int)Shopt.CheckWinSize) | (1UL << (int)Shopt.CmdHist)
        | (1UL << (int)Shopt.Complete_FullQuote)
        | (1UL << (int)Shopt.ExtQuote) | (1UL << (int)Shopt.Force_Fignore) | (1UL << (int)Shopt.GlobAsciiRanges)
        | (1UL << (int)Shopt.GlobSkipDots) | (1UL << (int)Shopt.HostComplete) | (1UL << (int)Shopt.Interactive_Comments)
        | (1UL << (int)Shopt.PatSub_Replacement) | (1UL << (int)Shopt.ProgComp) | (1UL << (int)Shopt.PromptVars)
        | (1UL << (int)Shopt.SourcePath);

    /// <summary>The name at index n is that of the option <c>1 &lt;&lt; n</c>.</summary>
    public static string[] Set { get; } =
        ("allexport braceexpand emacs errexit errtrace functrace hashall histexpand history ignoreeof interactive-comments keyword monitor "
        + "noclobber noexec noglob nolog notify nounset onecmd physical pipefail posix privileged verbose vi xtrace").Split(' ');

    /// <summary>Those that listings show.</summary>
    public static string[] Shopts => ShoptNames.Listed;

    public static SetOptions FindSet(string name) =>
        StringArrays.IndexOf(Set, name) is >= 0 and int bit ? (SetOptions)(1 << bit) : SetOptions.None;

    public static Shopt? FindShopt(string name) => StringArrays.IndexOf(ShoptNames.All, name) is >= 0 and int index ? (Shopt)index : null;

    public static SetOptions ForLetter(char letter) => letter switch
    {
        'a' => SetOptions.AllExport,
        'b' => SetOptions.Notify,
        'e' => SetOptions.ErrExit,
        'f' => SetOptions.NoGlob,
        'h' => SetOptions.HashAll,
        'k' => SetOptions.Keyword,
        'm' => SetOptions.Monitor,
        'n' => SetOptions.NoExec,
        'p' => SetOptions.Privileged,
        'r' => SetOptions.Restricted,
        't' => SetOptions.OneCommand,
        'u' => SetOptions.NoUnset,
        'v' => SetOptions.Verbose,
        'x' => SetOptions.XTrace,
        'B' => SetOptions.BraceExpand,
        'C' => SetOptions.NoClobber,
        'E' => SetOptions.ErrTrace,
        'H' => SetOptions.HistExpand,
        'P' => SetOptions.Physical,
        'T' => SetOptions.FuncTrace,
        _ => SetOptions.None,
    };

    /// <summary>Apart, so that only a script that names a <c>shopt</c> option pays for reflection.</summary>
    private static class ShoptNames
    {
        public static readonly string[] All = Array.ConvertAll(Enum.GetNames<Shopt>(), name => name.ToLowerInvariant());
        public static readonly string[] Listed = All[..(int)Shopt.Array_Expand_Once];
    }
}
