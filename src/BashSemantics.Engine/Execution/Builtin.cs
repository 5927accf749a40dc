using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Execution;

internal static class Status
{
    public const int Success = 0, Failure = 1, Misuse = 2, CannotExecute = 126, NotFound = 127;

    public static int Of(bool success) => success ? Success : Failure;
}

internal interface IBuiltinCatalog
{
    /// <summary>In order.</summary>
    IReadOnlyList<string> Names { get; }

    Builtin? Find(string name);
}

/// <summary>A builtin holds no state: one instance serves all shells.</summary>
/// <param name="usage">The synopsis, as after a bad option.</param>
internal abstract class Builtin(string usage)
{
    public string Usage { get; } = usage;

    /// <summary>In POSIX mode a special builtin comes before functions, keeps its assignments, and ends the shell on an error.</summary>
    public virtual bool IsSpecial => false;

    /// <summary>
    /// Whether it may start a program in the shell's place, or keep its redirections, as <c>exec</c> and <c>command</c> do.
    /// </summary>
    public virtual bool MayReplaceShell => false;

    /// <summary>Whether its operands are a command, as those of <c>command</c> are.</summary>
    public virtual bool IsPrefix => false;

    public abstract int Run(Invocation call);

    /// <summary>A faster way to run this one call, where its words have a common shape. The words exclude the name.</summary>
    public virtual Shortcut? Specialize(ReadOnlySpan<Word> words, WordPlan[] plans) => null;
}

/// <summary>A builtin whose arguments expand as assignments do, where they look like assignments.</summary>
internal abstract class DeclaringBuiltin(string usage) : Builtin(usage)
{
    /// <summary>
    /// Assigns an argument such as <c>a=(1 2)</c>. That happens while the words expand, so <c>local a=(1 2) n=${#a[@]}</c> gives 2,
    /// and the builtin then gets only the name.
    /// </summary>
    /// <param name="options">The options that were written before it.</param>
    public abstract void AssignList(Shell shell, BuiltinOptions options, ListAssignment list);
}

/// <summary>Does exactly what its builtin would, <c>$_</c> included, or declines before it has had any effect.</summary>
internal abstract class Shortcut
{
    public const int Declined = -1;

    public abstract int TryRun(Shell shell);
}
