using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.State;

/// <summary>The interned name of a variable or function. Its number indexes every shell's tables, so a lookup hashes nothing.</summary>
internal sealed class Name
{
    private static readonly NamePool Pool = new((text, id) => new Name(text, id));

    private Name(string text, int id)
    {
        Text = text;
        Id = id;
        Page = id >> NameBlock.Bits;
        Slot = id & (NameBlock.Width - 1);
        IsIdentifier = Identifiers.IsValid(text);
        IsWatched = text is "PATH" or "OPTIND" or "LC_ALL" or "LC_CTYPE" or "LANG" or "POSIXLY_CORRECT" or "GLOBIGNORE" or "BASH_XTRACEFD"
            or "BASH_COMPAT" or "IGNOREEOF" or "LC_COLLATE" or "LC_MESSAGES" or "LC_NUMERIC" or "LC_TIME"
            or "HISTSIZE" or "HISTFILESIZE";
    }

    public string Text { get; }

    public int Id { get; }

    /// <summary>Where every <see cref="NameTable{T}"/> has it.</summary>
    public nint Page { get; }

    /// <inheritdoc cref="Page"/>
    public nint Slot { get; }

    public bool IsIdentifier { get; }

    /// <summary>Whether the shell reacts when this variable changes: see <see cref="VariableEffects"/>.</summary>
    public bool IsWatched { get; }

    public static Name Of(string text) => Pool.Find(text) ?? Pool.Add(text);

    /// <summary>For lookups: a name that is not interned is defined in no shell.</summary>
    public static Name? Find(string text) => Pool.Find(text);

    public override string ToString() => Text;
}

/// <summary>The variables that the engine reads on busy paths.</summary>
internal static class Names
{
    public static readonly Name Ifs = Name.Of("IFS");
    public static readonly Name Path = Name.Of("PATH");
    public static readonly Name OptionIndex = Name.Of("OPTIND");
    public static readonly Name Reply = Name.Of("REPLY");
    public static readonly Name Timeout = Name.Of("TMOUT");
    public static readonly Name Rematch = Name.Of("BASH_REMATCH");
    public static readonly Name FunctionNesting = Name.Of("FUNCNEST");
}
