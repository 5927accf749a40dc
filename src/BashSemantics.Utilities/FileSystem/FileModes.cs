namespace BashSemantics.Utilities.FileSystem;

/// <summary>Permission bits as <c>chmod</c> reads them and <c>ls</c> shows them.</summary>
internal static class FileModes
{
    public const UnixFileMode All = (UnixFileMode)0b111_111_111;
    public const UnixFileMode ReadWrite = (UnixFileMode)0b110_110_110;
    public const UnixFileMode Owner = (UnixFileMode)0b111_000_000;

    private const int Everything = 0xFFF, SetIds = 0xC00, Sticky = 0x200, EachClass = 0b001_001_001;
    public const UnixFileMode Execute = (UnixFileMode)0b001_001_001;

    /// <summary>Applies an octal or symbolic mode such as <c>u+x,go=r</c>. Null if it is malformed.</summary>
    public static UnixFileMode? Apply(string change, UnixFileMode current, bool isDirectory, UnixFileMode umask)
    {
        int? mode = (int)current;
        if (Octal(change) is int absolute)
        {
            // A directory keeps its set-id bits unless the change names them, which a fifth digit does.
            int kept = isDirectory && change.Length < 5 ? SetIds : 0;
            return (UnixFileMode?)(absolute | (mode & kept));
        }

        foreach (string clause in change.Split(','))
        {
            mode = mode is int before ? ApplyClause(clause, before, isDirectory, (int)umask) : null;
        }

        return (UnixFileMode?)mode;
    }

    public static string ToOctal(this UnixFileMode mode) => Convert.ToString((int)mode, 8);

    /// <summary>Such as <c>drwxr-xr-x</c>.</summary>
    public static string Show(FileKind kind, UnixFileMode mode)
    {
        var text = new StringBuilder().Append("-dlpscb"[(int)kind]);
        for (int group = 0; group < 3; group++)
        {
            int bits = (int)mode >> (6 - (3 * group));
            bool special = ((int)mode & (0x800 >> group)) != 0;
            string executeLetters = special ? "SsSsTt".Substring(2 * group, 2) : "-x";
            text.Append("-r"[(bits >> 2) & 1]).Append("-w"[(bits >> 1) & 1]).Append(executeLetters[bits & 1]);
        }

        return text.ToString();
    }

    /// <summary>The kind of file, in words.</summary>
    public static string Describe(in FileStatus status) => status.Kind switch
    {
        FileKind.Regular => status.Size == 0 ? "regular empty file" : "regular file",
        FileKind.Directory => "directory",
        FileKind.SymbolicLink => "symbolic link",
        FileKind.Fifo => "fifo",
        FileKind.Socket => "socket",
        FileKind.CharacterDevice => "character special file",
        _ => "block special file",
    };

    /// <summary>The mode that <c>-m</c> asks for, or else the usual one less the umask.</summary>
    public static UnixFileMode ForNewFile(Utility utility, UnixFileMode usual) => utility.Options.Value("m") is { } change
        ? Apply(change, usual, usual == All, utility.Files.Umask) ?? throw new UtilityException($"invalid mode {utility.Quote(change)}")
        : usual & ~utility.Files.Umask;

    /// <summary>The kind as the top bits of a Unix mode.</summary>
    public static int KindBits(FileKind kind) => kind switch
    {
        FileKind.Regular => 0x8000,
        FileKind.Directory => 0x4000,
        FileKind.SymbolicLink => 0xA000,
        FileKind.Fifo => 0x1000,
        FileKind.Socket => 0xC000,
        FileKind.CharacterDevice => 0x2000,
        _ => 0x6000,
    };

    private static int? Octal(string text) =>
        text.Length is > 0 and < 10 && !text.AsSpan().ContainsAnyExceptInRange('0', '7')
            && Convert.ToInt32(text, 8) is <= Everything and int value ? value : null;

    private static int? Bits(string letters, int mode, bool isDirectory)
    {
        if (letters is "u" or "g" or "o")
        {
            return ((mode >> (3 * "ogu".IndexOf(letters[0]))) & 7) * EachClass;
        }

        int? bits = 0;
        foreach (char letter in letters)
        {
            bits |= letter switch
            {
                'r' => 4 * EachClass,
                'w' => 2 * EachClass,
                'x' => EachClass,
                'X' => isDirectory || (mode & EachClass) != 0 ? EachClass : 0,
                's' => SetIds,
                't' => Sticky,
                _ => null,
            };
        }

        return bits ?? Octal(letters);
    }

    /// <summary>One clause, such as <c>go-w+r</c>.</summary>
    private static int? ApplyClause(string clause, int mode, bool isDirectory, int umask)
    {
        int who = 0, at = 0;
        for (; at < clause.Length && "ugoa".Contains(clause[at]); at++)
        {
            who |= clause[at] switch { 'u' => 0x800 | 0b111_000_000, 'g' => 0x400 | 0b111_000, 'o' => Sticky | 0b111, _ => Everything };
        }

        if (at == clause.Length || !"+-=".Contains(clause[at]))
        {
            return null;
        }

        while (at < clause.Length)
        {
            int next = clause.IndexOfAny(['+', '-', '='], at + 1);
            string letters = next < 0 ? clause[(at + 1)..] : clause[(at + 1)..next];
            bool numeric = Octal(letters) is not null;
            if (Bits(letters, mode, isDirectory) is not int bits || (numeric && who != 0))
            {
                return null;
            }

            if (!numeric)
            {
                bits &= who != 0 ? who : ~umask;
            }

            int untouched = (who == 0 ? 0 : ~who) | (isDirectory && !numeric ? SetIds : 0);
            mode = clause[at] switch { '+' => mode | bits, '-' => mode & ~bits, _ => (mode & untouched) | bits };
            at += letters.Length + 1;
        }

        return mode;
    }
}
