namespace BashSemantics.Utilities.FileSystem;

/// <summary>Permission bits as <c>chmod</c> reads them and <c>ls</c> shows them.</summary>
internal static class FileModes
{
    public const UnixFileMode All = (UnixFileMode)0b111_111_111;
    public const UnixFileMode ReadWrite = (UnixFileMode)0b110_110_110;
    public const UnixFileMode Owner = (UnixFileMode)0b111_000_000;

    private const int Everything = 0xFFF, SetIds = 0xC00, Sticky = 0x200, EachClass = 0b001_001_001;

    /// <summary>Applies an octal or symbolic mode such as <c>u+x,go=r</c>. Null if it is malformed.</summary>
    public static UnixFileMode? Apply(string change, UnixFileMode current, bool isDirectory, UnixFileMode umask)
    {
        int mode = (int)current;

        // A directory keeps its set-id bits unless the change names them.
        int kept = isDirectory ? SetIds : 0;
        if (Octal(change) is int absolute)
        {
            return (UnixFileMode)(absolute | (change.Length < 5 ? mode & kept : 0));
        }

        foreach (string clause in change.Split(','))
        {
            int who = 0, at = 0;
            for (; at < clause.Length && "ugoa".Contains(clause[at]); at++)
            {
                who |= clause[at] switch { 'u' => 0x800 | 0b111_000_000, 'g' => 0x400 | 0b111_000, 'o' => Sticky | 0b111, _ => Everything };
            }

            do
            {
                int end = at < clause.Length && clause.IndexOfAny(['+', '-', '='], at + 1) is > 0 and int next ? next : clause.Length;
                if (at == clause.Length || !"+-=".Contains(clause[at]) || Bits(clause[(at + 1)..end], mode, isDirectory) is not int bits)
                {
                    return null;
                }

                if (who != 0)
                {
                    bits &= who;
                }
                else if (Octal(clause[(at + 1)..end]) is null)
                {
                    bits &= ~(int)umask;
                }
                else
                {
                    bits &= Everything;
                }

                mode = clause[at] switch { '+' => mode | bits, '-' => mode & ~bits, _ => (mode & (kept | (who == 0 ? 0 : ~who))) | bits };
                at = end;
            }
            while (at < clause.Length);
        }

        return (UnixFileMode)mode;
    }

    public static string ToOctal(this UnixFileMode mode) => Convert.ToString((int)mode, 8);

    /// <summary>Such as <c>drwxr-xr-x</c>.</summary>
    public static string Show(FileKind kind, UnixFileMode mode)
    {
        var text = new StringBuilder().Append("-dlpscb"[(int)kind]);
        for (int i = 0; i < 9; i++)
        {
            bool set = ((int)mode & (0x100 >> i)) != 0;
            bool special = i % 3 == 2 && ((int)mode & (0x800 >> (i / 3))) != 0;
            if (special)
            {
                text.Append((set ? "sst" : "SST")[i / 3]);
            }
            else if (set)
            {
                text.Append("rwx"[i % 3]);
            }
            else
            {
                text.Append('-');
            }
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
}
