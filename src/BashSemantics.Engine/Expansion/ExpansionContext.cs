using System.Runtime.CompilerServices;
using BashSemantics.Engine.Patterns;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Expansion;

/// <summary>The command of a substitution, with room for the executor to keep what it compiles.</summary>
internal sealed class Substitution(CommandPart command)
{
    public CommandPart Command { get; } = command;

    public object? Compiled { get; set; }
}

/// <summary>A shell as expansion sees it: its state, scratch space, and the two ways in which a word runs commands.</summary>
internal abstract class ExpansionContext(FileContext files, LogicalProcess process, ShellLimits limits) : ShellState(files, process, limits)
{
    private FieldBuilder? spareBuilder;
    private FieldList? spareFields;
    private CharacterIndex? characters;
    private OperandStack operands;
    private FieldSeparators separators = FieldSeparators.Default, previousSeparators = FieldSeparators.Default;

    /// <summary>What was compiled from text at run time. Forks share it.</summary>
    public PlanCache Plans { get; } = new();

    public CharacterIndex Characters => characters ??= new CharacterIndex(this);

    public ref OperandStack Operands => ref operands;

    /// <summary>How many variables deep arithmetic is in evaluating values and subscripts as expressions.</summary>
    public int ArithmeticDepth { get; set; }

    /// <summary>True while <c>let</c> runs under <c>assoc_expand_once</c>: its keys have been expanded already.</summary>
    public bool KeysAreData { get; set; }

    /// <summary>How many <c>${x@P}</c> are being expanded inside one another.</summary>
    public int PromptDepth { get; set; }

    /// <summary>True for the prompt of a command that has not been read yet.</summary>
    public bool IsPrompting { get; set; }

    /// <summary>Whether a nameref has ever named <c>a[@]</c>. Until then, <c>"x$name"</c> is sure to be one word.</summary>
    public bool HasListNameRefs { get; set; }

    public FieldSeparators Separators
    {
        get
        {
            string? ifs = this.Find(Names.Ifs)?.Text;
            return separators.AreFor(ifs, UsesBytes) ? separators : SwitchSeparators(ifs);
        }
    }

    public GlobOptions PatternOptions => (UsesBytes ? GlobOptions.Bytes : 0) | (Is(Shopt.ExtGlob) ? GlobOptions.Extended : 0);

    /// <summary>For the matches that <c>nocasematch</c> affects.</summary>
    public GlobOptions MatchOptions => PatternOptions | (Is(Shopt.NoCaseMatch) ? GlobOptions.IgnoreCase : 0);

    /// <summary>Runs <c>$(...)</c> and returns its output without trailing newlines.</summary>
    public abstract string SubstituteOutput(Substitution command);

    /// <summary>Starts <c>&lt;(...)</c> or <c>&gt;(...)</c> and returns the path of its pipe.</summary>
    public abstract string SubstituteProcess(Substitution command, bool isInput);

    /// <summary>Called after each assignment while <see cref="SetOptions.Intercepted"/> is on.</summary>
    public virtual void NoteAssignment(Variable variable)
    {
    }

    public sealed override void Keep(Variable closed)
    {
        Variable kept = Variables.Bind(closed.Outer?.Scope ?? 0, closed.Name);
        if (closed.Array is null && closed.Text is { } text)
        {
            this.Assign(new Target(kept.Name, kept), null, text, append: false);
        }
        else
        {
            kept.CopyValueFrom(closed);
        }

        kept.Flags |= (closed.Flags & VariableFlags.Declarable) | (kept.Scope > 0 && !kept.IsLocal ? VariableFlags.Lasting : 0);
        VariableEffects.Apply(this, kept.Name);
    }

    public void WithoutGlobbing(Action expand)
    {
        bool noGlob = Is(SetOptions.NoGlob);
        SetFlag(SetOptions.NoGlob, true);
        try
        {
            expand();
        }
        finally
        {
            SetFlag(SetOptions.NoGlob, noGlob);
        }
    }

    public FieldBuilder RentBuilder()
    {
        FieldBuilder builder = spareBuilder ?? new FieldBuilder(this);
        spareBuilder = null;
        return builder;
    }

    /// <summary>An empty list with new storage.</summary>
    public FieldList RentFields(int capacity)
    {
        FieldList? fields = spareFields;
        spareFields = null;
        fields?.Restart(capacity);
        return fields ?? new FieldList(capacity);
    }

    public void Return(FieldBuilder builder) => spareBuilder = builder;

    public void Return(FieldList fields) => spareFields = fields;

    protected override void SeparateFromParent(ForkKind kind)
    {
        base.SeparateFromParent(kind);
        spareBuilder = null;
        spareFields = null;
        characters = null;
        operands = default;
        KeysAreData = false;
    }

    /// <summary>Two are kept because <c>IFS=, read</c> alternates with the default.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private FieldSeparators SwitchSeparators(string? ifs)
    {
        FieldSeparators wanted = previousSeparators.AreFor(ifs, UsesBytes) ? previousSeparators : new(ifs, UsesBytes);
        previousSeparators = separators;
        return separators = wanted;
    }
}
