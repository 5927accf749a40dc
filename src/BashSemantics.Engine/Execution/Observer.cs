using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Execution;

/// <summary>
/// Sees each command and branch of a shell, and of all its subshells, stages, jobs and child shells, each on its own thread. A shell
/// without one pays only for the test of a flag.
/// </summary>
internal abstract class Observer
{
    /// <summary>Whether it needs <see cref="OnWords"/> and <see cref="OnAssignment"/>, which the fast paths leave out.</summary>
    public virtual bool NeedsDetail => false;

    /// <summary>For a simple command, <c>(( ))</c> or <c>[[ ]]</c>. <see cref="AfterCommand"/> always follows, on the same thread.</summary>
    public virtual void BeforeCommand(Shell shell, Command command)
    {
    }

    public virtual void AfterCommand(Shell shell, Command command, int status)
    {
    }

    /// <summary>A <c>for</c>, <c>select</c> or <c>case</c> is about to expand its words.</summary>
    public virtual void OnHeading(Shell shell, Command command)
    {
    }

    /// <summary>The running simple command has expanded to these.</summary>
    public virtual void OnWords(Shell shell, ArraySegment<string> words)
    {
    }

    public virtual void OnAssignment(Shell shell, Variable variable)
    {
    }

    /// <param name="choice">An <c>if</c>, a <c>case</c> or a list of <c>&amp;&amp;</c> and <c>||</c>.</param>
    /// <param name="arm">0 for <c>then</c> and 1 for <c>else</c>; the index of the clause; or that of the operator.</param>
    public virtual void OnBranch(Shell shell, Command choice, int arm)
    {
    }

    /// <summary>The function's frame is in place, and its body is about to run.</summary>
    public virtual void OnFunction(Shell shell, ShellFunction function)
    {
    }
}
