using BashSemantics.Engine.Execution;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Builtins;

/// <summary><c>alias</c>: defines or prints aliases.</summary>
internal sealed class Alias() : Builtin("alias [-p] [name[=value] ... ]")
{
    public static IEnumerable<string> SortedNames(Shell shell) => (shell.Aliases?.Keys() ?? []).Order(StringComparer.Ordinal);

    /// <summary>A null value removes the alias.</summary>
    public static void Define(Shell shell, string name, string? value)
    {
        AssociativeArray aliases = shell.Aliases?.Copy() ?? new AssociativeArray(AssociativeArray.AliasBuckets);
        aliases[name] = value;
        shell.Aliases = aliases;
    }

    public override int Run(Invocation call)
    {
        if (!call.TryParseOptions("p", out BuiltinOptions options))
        {
            return Status.Misuse;
        }

        if (options.Has('p') && !(call.Shell.Aliases?.Count > 0))
        {
            // With nothing to list, `alias -p a=b` ends before it looks at its operands.
            return Status.Success;
        }

        int status = Status.Success;
        if (call.Operands.Count == 0 || options.Has('p'))
        {
            foreach (string name in SortedNames(call.Shell))
            {
                status |= Print(call, name, options);
            }
        }

        foreach (string operand in call.Operands)
        {
            int equals = operand.IndexOf('=', StringComparison.Ordinal);
            if (equals <= 0)
            {
                status |= Print(call, operand, options);
            }
            else if (!WordShapes.IsAliasName(operand.AsSpan(0, equals)))
            {
                status |= call.Fail($"`{operand[..equals]}': invalid alias name");
            }
            else
            {
                Define(call.Shell, operand[..equals], operand[(equals + 1)..]);
            }
        }

        return status;
    }

    private static int Print(Invocation call, string name, BuiltinOptions options)
    {
        string prefix = call.Shell.Is(SetOptions.Posix) && !options.Has('p') ? "" : name is ['-', ..] ? "alias -- " : "alias ";
        return call.Shell.Aliases?[name] is { } value
            ? call.WriteLine($"{prefix}{name}={Quoting.Single(value)}")
            : call.Fail($"{name}: not found");
    }
}

internal sealed class Unalias() : Builtin("unalias [-a] name [name ...]")
{
    public override int Run(Invocation call)
    {
        if (!call.TryParseOptions("a", out BuiltinOptions options))
        {
            return Status.Misuse;
        }

        if (options.Has('a'))
        {
            call.Shell.Aliases = null;
            return Status.Success;
        }

        int status = call.Operands.Count == 0 ? call.Misuse() : Status.Success;
        foreach (string name in call.Operands)
        {
            status |= call.Shell.Aliases?[name] is null ? call.Fail($"{name}: not found") : Status.Success;
            Alias.Define(call.Shell, name, null);
        }

        return status;
    }
}
