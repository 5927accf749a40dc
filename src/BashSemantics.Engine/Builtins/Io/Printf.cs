using System.Runtime.CompilerServices;
using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Builtins;

/// <summary><c>printf</c>: formats its arguments, to the output or into a variable.</summary>
internal sealed class Printf() : Builtin("printf [-v var] format [arguments]")
{
    [SkipLocalsInit]
    public override int Run(Invocation call)
    {
        Shell shell = call.Shell;
        if (!call.TryParseOptions("v:", out BuiltinOptions options))
        {
            return Status.Misuse;
        }

        VariableReference target = default;
        if (options.Value('v') is { } name && !VariableReference.TryParse(shell, name, out target, call.KeyFormOf(name)))
        {
            call.InvalidName(name);
            return Status.Misuse;
        }

        if (call.Operands.Count == 0)
        {
            return call.Misuse();
        }

        var printer = new FormatPrinter(call, streams: target.Name is null, stackalloc char[128]);
        printer.Print(PrintfFormat.For(shell, call.Operands[0]));
        int status = target.Name is null ? call.Write(printer.Output) : Status.Of(shell.Assign(target, UpToNul(printer.Output).ToString()));
        return status | printer.ExitStatus;
    }

    public override Shortcut? Specialize(ReadOnlySpan<Word> words, WordPlan[] plans) => PrintfShortcut.For(this, plans);

    private static ReadOnlySpan<char> UpToNul(ReadOnlySpan<char> text) => text.IndexOf('\0') is >= 0 and int end ? text[..end] : text;
}
