namespace BashSemantics.Utilities.Terminal;

/// <summary>The capabilities of the terminals in common use, all of which speak ECMA-48. No terminfo database is read.</summary>
internal sealed class TerminalType
{
    private enum Family { Dumb, Vt100, Ansi, Linux, Screen, Tmux, Xterm }

    private readonly Family family;

    private TerminalType(string name, Family family)
    {
        Name = name;
        this.family = family;
    }

    public string Name { get; }

    /// <summary>-1 for none.</summary>
    public int Colours => family switch
    {
        <= Family.Vt100 => -1,
        _ when Name.Contains("256color", StringComparison.Ordinal) || Name is "alacritty" or "foot" or "wezterm" or "xterm-kitty" => 256,
        _ => 8,
    };

    /// <summary>The one that <c>-T</c> or <c>TERM</c> names. Windows sets no <c>TERM</c>, and its console is an xterm.</summary>
    public static TerminalType Of(Utility owner, int unsetStatus, int unknownStatus)
    {
        string name = owner.Options.Value("T") ?? owner.NonEmptyVariable("TERM") ?? (OperatingSystem.IsWindows()
            ? "xterm-256color"
            : throw new UtilityException("No value for $TERM and no -T specified", unsetStatus));
        return new TerminalType(name, name.Split('-', '.')[0] switch
        {
            "dumb" => Family.Dumb,
            "vt100" or "vt102" or "vt220" => Family.Vt100,
            "ansi" or "cygwin" => Family.Ansi,
            "linux" => Family.Linux,
            "screen" => Family.Screen,
            "tmux" => Family.Tmux,
            "xterm" or "rxvt" or "alacritty" or "foot" or "wezterm" or "putty" or "konsole" or "gnome" or "vte" or "st" or "ms" =>
                Family.Xterm,
            _ => throw new UtilityException($"unknown terminal \"{name}\"", unknownStatus),
        });
    }

    /// <summary>How many numbers follow the capability's name.</summary>
    public static int ParameterCount(string capability) => capability switch
    {
        "cup" or "csr" => 2,
        "setaf" or "setab" or "setf" or "setb" or "cuu" or "cud" or "cuf" or "cub" or "hpa" or "vpa" or "il" or "dl" or "ich" or "dch"
            or "ech" => 1,
        _ => 0,
    };

    /// <summary>Empty if this terminal lacks it, and null if the name is not known.</summary>
    public string? Sequence(string capability, long first = 0, long second = 0)
    {
        if (capability switch { "bel" => "\a", "cr" => "\r", "cud1" or "ind" => "\n", _ => null } is { } control)
        {
            return control;
        }

        string? sequence = Style(capability, first) ?? Movement(capability, first, second) ?? Editing(capability, first);
        return sequence is not null && family == Family.Dumb ? "" : sequence;
    }

    public string Clear(bool scrollback) => Sequence("clear") + (scrollback && family is Family.Linux or >= Family.Tmux ? "\e[3J" : "");

    private string From(Family least, string sequence) => family >= least ? sequence : "";

    private string Colour(int layer, long number) => From(Family.Ansi, number switch
    {
        _ when number < 8 || Colours == 8 => $"\e[{layer}{number}m",
        < 16 => $"\e[{layer + 6}{number - 8}m",
        _ => $"\e[{layer}8;5;{number}m",
    });

    /// <summary>The older numbering has red and blue the other way round.</summary>
    private string OldColour(int layer, long number) =>
        family == Family.Xterm && Colours == 8 ? Colour(layer, number switch { 1 => 4, 4 => 1, 3 => 6, 6 => 3, _ => number }) : "";

    private string? Style(string capability, long number) => capability switch
    {
        "sgr0" => family switch { Family.Xterm => "\e(B\e[m", Family.Ansi => "\e[0;10m", _ => "\e[m\x0F" },
        "bold" => "\e[1m",
        "dim" => From(Family.Linux, "\e[2m"),
        "sitm" => From(Family.Tmux, "\e[3m"),
        "ritm" => From(Family.Tmux, "\e[23m"),
        "smul" => "\e[4m",
        "rmul" => family >= Family.Linux ? "\e[24m" : "\e[m",
        "blink" => "\e[5m",
        "rev" => "\e[7m",
        "smso" => family == Family.Screen ? "\e[3m" : "\e[7m",
        "rmso" => family switch { Family.Screen => "\e[23m", >= Family.Linux => "\e[27m", _ => "\e[m" },
        "invis" => From(Family.Tmux, "\e[8m"),
        "smxx" => From(Family.Tmux, "\e[9m"),
        "rmxx" => From(Family.Tmux, "\e[29m"),
        "smacs" => family == Family.Xterm ? "\e(0" : "\x0E",
        "rmacs" => family == Family.Xterm ? "\e(B" : "\x0F",
        "setaf" => Colour(3, number),
        "setab" => Colour(4, number),
        "setf" => OldColour(3, number),
        "setb" => OldColour(4, number),
        "op" => From(Family.Ansi, "\e[39;49m"),
        _ => null,
    };

    private string? Movement(string capability, long first, long second) => capability switch
    {
        "cup" => $"\e[{first + 1};{second + 1}H",
        "csr" => $"\e[{first + 1};{second + 1}r",
        "home" => "\e[H",
        "cuu" => $"\e[{first}A",
        "cud" => $"\e[{first}B",
        "cuf" => $"\e[{first}C",
        "cub" => $"\e[{first}D",
        "hpa" => From(Family.Ansi, $"\e[{first + 1}G"),
        "vpa" => From(Family.Ansi, $"\e[{first + 1}d"),
        "cuu1" => family is Family.Screen or Family.Tmux ? "\eM" : "\e[A",
        "cuf1" => "\e[C",
        "cub1" => "\b",
        "ht" => "\t",
        "ri" => "\eM",
        "sc" => "\e7",
        "rc" => "\e8",
        "civis" => From(Family.Linux, family == Family.Linux ? "\e[?25l\e[?1c" : "\e[?25l"),
        "cnorm" => From(Family.Linux, family switch
        {
            Family.Linux => "\e[?25h\e[?0c",
            Family.Xterm => "\e[?12l\e[?25h",
            _ => "\e[34h\e[?25h",
        }),
        "cvvis" => From(Family.Xterm, "\e[?12;25h"),
        _ => null,
    };

    private string? Editing(string capability, long count) => capability switch
    {
        "clear" => family == Family.Xterm ? "\e[H\e[2J" : "\e[H\e[J",
        "el" => "\e[K",
        "el1" => "\e[1K",
        "ed" => "\e[J",
        "il1" => "\e[L",
        "dl1" => "\e[M",
        "dch1" => "\e[P",
        "il" => $"\e[{count}L",
        "dl" => $"\e[{count}M",
        "ich" => $"\e[{count}@",
        "dch" => $"\e[{count}P",
        "ech" => $"\e[{count}X",
        "smam" => "\e[?7h",
        "rmam" => "\e[?7l",
        "smcup" => From(Family.Screen, family == Family.Xterm ? "\e[?1049h\e[22;0;0t" : "\e[?1049h"),
        "rmcup" => From(Family.Screen, family == Family.Xterm ? "\e[?1049l\e[23;0;0t" : "\e[?1049l"),
        "reset" => "\ec",
        _ => null,
    };
}
