using System.Runtime.CompilerServices;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.State;

[Flags]
internal enum VariableFlags : ushort
{
    None = 0,
    Indexed = 1,
    Associative = 2,
    Integer = 4,
    NameRef = 8,
    ReadOnly = 16,
    Trace = 32,
    Exported = 64,
    Capitalized = 128,
    Lowercase = 256,
    Uppercase = 512,

    /// <summary>Bound by <c>x=1 command</c>.</summary>
    Temporary = 1024,

    /// <summary>Computed by <see cref="DynamicVariables"/>.</summary>
    Dynamic = 2048,

    /// <summary>A copy of <see cref="Name.IsWatched"/>, so that one test tells whether an assignment is plain.</summary>
    Watched = 4096,

    /// <summary>The detached value of a nameref to an element, which has no elements of its own.</summary>
    Element = 8192,

    /// <summary>A temporary binding that was exported or made read-only: its last value outlives its scope.</summary>
    Lasting = 16384,

    /// <summary>A temporary binding that <c>local</c> has taken over.</summary>
    Adopted = 32768,

    Array = Indexed | Associative,
    ChangesCase = Capitalized | Lowercase | Uppercase,
    Declarable = Array | Integer | NameRef | ReadOnly | Trace | Exported | ChangesCase,
    Indirect = NameRef | Dynamic,
    AltersAssignment = Array | Integer | NameRef | ReadOnly | ChangesCase | Dynamic | Watched,
    AltersNumbers = AltersAssignment & ~Integer,
}

/// <summary>One binding of a name. Only its <see cref="VariableTable"/> may hand it out for writing.</summary>
internal sealed class Variable(Name name, int scope, object? stamp)
{
    private const string Letters = "aAinrtxclu";
    private string? text;

    /// <summary>The array, the buffer of a long string that is being edited, or the name that a nameref holds.</summary>
    private object? content;

    /// <summary>Spares the busy paths a cast, which in precompiled code is a call.</summary>
    private ContentKind kind;

    private enum ContentKind : byte { Other, Buffer, Indexed, Associative }

    public Name Name { get; } = name;

    /// <summary>0 for a global.</summary>
    public int Scope { get; } = scope;

    public object? Stamp { get; } = stamp;

    /// <summary>The binding that this one hides.</summary>
    public Variable? Outer { get; set; }

    public VariableFlags Flags { get; set; } = name.IsWatched ? VariableFlags.Watched : VariableFlags.None;

    /// <summary>Whether the value is known to be exactly <see cref="Number"/> in decimal.</summary>
    public bool HasNumber { get; private set; }

    public long Number { get; private set; }

    /// <summary>The value, which for an array is element 0; null when unset.</summary>
    public string? Text => text ?? MakeText();

    public ShellArray? Array => kind >= ContentKind.Indexed ? Unsafe.As<ShellArray>(content) : null;

    public IndexedArray? Indexed => kind == ContentKind.Indexed ? Unsafe.As<IndexedArray>(content) : null;

    public AssociativeArray? Associative => kind == ContentKind.Associative ? Unsafe.As<AssociativeArray>(content) : null;

    /// <summary>Where there is one, looking at it saves making <see cref="Text"/>.</summary>
    public TextBuffer? Buffer => kind == ContentKind.Buffer ? Unsafe.As<TextBuffer>(content) : null;

    public bool IsLocal => Scope > 0 && (!Has(VariableFlags.Temporary) || Has(VariableFlags.Adopted));

    public bool IsSet => text is not null || HasNumber || content is not null;

    /// <summary>What a nameref points to, if that is a whole variable.</summary>
    public Name? Referent => content as Name ?? FindReferent();

    /// <summary>The attributes as <c>declare</c> spells them.</summary>
    public string AttributeLetters => LettersOf(Flags);

    public static VariableFlags FlagFor(char letter) =>
        Letters.IndexOf(letter, StringComparison.Ordinal) is >= 0 and int bit ? (VariableFlags)(1 << bit) : VariableFlags.None;

    /// <summary>A value under a name, in no table.</summary>
    public static Variable Detached(Name name, string? value, VariableFlags flags = VariableFlags.None) =>
        new(name, 0, null) { text = value, Flags = flags };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Has(VariableFlags flags) => (Flags & flags) != 0;

    public void Set(string? value)
    {
        text = value;
        content = null;
        kind = ContentKind.Other;
        HasNumber = false;
    }

    public void Set(long value)
    {
        text = null;
        content = null;
        kind = ContentKind.Other;
        Number = value;
        HasNumber = true;
    }

    public void Set(ShellArray array)
    {
        Set((string?)null);
        content = array;
        kind = array is AssociativeArray ? ContentKind.Associative : ContentKind.Indexed;
        Flags = (Flags & ~VariableFlags.Array) | (kind == ContentKind.Associative ? VariableFlags.Associative : VariableFlags.Indexed);
    }

    /// <summary>Sets a nameref's value to a name that has been looked up already.</summary>
    public void PointAt(Name referent)
    {
        Set(referent.Text);
        content = referent;
    }

    /// <summary>Whether a string is a plain number. If so, <see cref="Number"/> keeps it, so this counts as writing.</summary>
    public bool TryKeepNumber()
    {
        if (text is null || !Integers.TryParseCanonical(text, out long number))
        {
            return false;
        }

        Number = number;
        HasNumber = true;
        return true;
    }

    /// <summary>The buffer of a long string, made first if need be; null for any other value.</summary>
    public TextBuffer? EnsureBuffer()
    {
        if (content is null && text?.Length >= TextBuffer.Shortest)
        {
            content = new TextBuffer(text);
            kind = ContentKind.Buffer;
        }

        return Buffer;
    }

    /// <summary>For a variable that has a <see cref="Buffer"/>. It takes amortised time only for the suffix.</summary>
    public void Edit(in TextEdit edit)
    {
        TextBuffer buffer = Buffer!;
        if (edit.Length < TextBuffer.Shortest)
        {
            Set(edit.ApplyTo(buffer.Text.Span));
            return;
        }

        buffer.Apply(edit);
        text = null;
    }

    public void Append(string suffix, ShellLimits limits)
    {
        TextBuffer? buffer = EnsureBuffer();
        int length = buffer?.Text.Length ?? Text?.Length ?? 0;
        limits.CheckString((long)length + suffix.Length);
        if (buffer is null)
        {
            Set(Text + suffix);
        }
        else
        {
            Edit(new TextEdit(0, length, suffix));
        }
    }

    /// <summary>The variable's array, made first if need be; a string becomes element 0.</summary>
    public ShellArray EnsureArray()
    {
        if (Array is { } existing)
        {
            return existing;
        }

        ShellArray array = Has(VariableFlags.Associative) ? new AssociativeArray() : new IndexedArray();
        if (Text is { } first)
        {
            array.First = first;
        }

        Set(array);
        return array;
    }

    /// <summary>Bash gives a variable that existed before a smaller table, which shows in the order of its keys.</summary>
    public void ConvertToAssociative() => Set(new AssociativeArray(AssociativeArray.ConvertedBuckets) { First = Text });

    public void CopyValueFrom(Variable other) => TakeValue(other, other.Array?.Clone());

    /// <inheritdoc cref="ShellArray.Borrow"/>
    public void BorrowValueFrom(Variable shared) => TakeValue(shared, shared.Array?.Borrow());

    public static string LettersOf(VariableFlags flags)
    {
        string letters = "";
        foreach (char letter in Letters)
        {
            if ((flags & FlagFor(letter)) != 0)
            {
                letters += letter;
            }
        }

        return letters;
    }

    private void TakeValue(Variable other, ShellArray? array)
    {
        text = other.Buffer is null ? other.text : other.Text;
        HasNumber = other.HasNumber;
        Number = other.Number;
        content = array;
        kind = array is null ? ContentKind.Other : other.kind;
    }

    private Name? FindReferent()
    {
        if (Text is not { } target || !Identifiers.IsValid(target))
        {
            return null;
        }

        var referent = Name.Of(target);
        content = referent;
        return referent;
    }

    // Forks on other threads may do this at once, which is harmless: each stores the same text.
    private string? MakeText()
    {
        if (HasNumber)
        {
            return text = Integers.ToText(Number);
        }

        return Buffer is { } buffer ? text = buffer.Text.ToString() : Array?.First;
    }
}
