using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Builtins;

/// <summary><c>mapfile</c> and <c>readarray</c>: reads lines into an indexed array.</summary>
internal sealed class Mapfile(string name)
    : Builtin($"{name} [-d delim] [-n count] [-O origin] [-s count] [-t] [-u fd] [-C callback] [-c quantum] [array]")
{
    /// <summary>On failure it has reported why.</summary>
    public static bool TryFindArray(Invocation call, string name, out Target target)
    {
        target = Identifiers.IsValid(name) ? call.Shell.Resolve(Name.Of(name)) : default;
        if (target.Name is null)
        {
            call.InvalidName(name);
            return false;
        }

        if (target.Subscript is null && target.Variable?.Has(VariableFlags.Associative) == true)
        {
            call.Fail($"{name}: not an indexed array");
            return false;
        }

        return call.Shell.CanAssignList(ref target);
    }

    public override int Run(Invocation call)
    {
        Shell shell = call.Shell;
        if (!call.TryParseOptions("d:u:n:O:tC:c:s:", out BuiltinOptions options))
        {
            return Status.Misuse;
        }

        if (call.Operands is ["", ..])
        {
            return call.Fail("empty array variable name", Status.Misuse);
        }

        if (!TryNumber(call, options.Value('n') ?? "0", least: 0, "line count", out long most)
            || !TryNumber(call, options.Value('s') ?? "0", least: 0, "line count", out long skipped)
            || !TryNumber(call, options.Value('O') ?? "0", least: 0, "array origin", out long origin)
            || !TryNumber(call, options.Value('c') ?? "5000", least: 1, "callback quantum", out long quantum)
            || RecordReader.Open(call, options.Value('u')) is not { } file
            || !TryFindArray(call, call.Operands.Count > 0 ? call.Operands[0] : "MAPFILE", out Target target))
        {
            return Status.Failure;
        }

        if (!options.Has('O'))
        {
            shell.AssignArray(target, Array.Empty<string>());
        }

        char delimiter = RecordReader.Delimiter(options.Value('d'));
        var reader = new RecordReader(shell, file);
        for (long taken = -skipped; (most == 0 || taken < most) && !reader.AtEnd && shell.Flow == Flow.None; taken++)
        {
            string line = reader.ReadUntil(delimiter);
            if (taken < 0 || (reader.AtEnd && line.Length == 0))
            {
                continue;
            }

            line = (options.Has('t') || reader.AtEnd ? line : line + delimiter).Split('\0', 2)[0];
            if (options.Value('C') is { } callback && (taken + 1) % quantum == 0)
            {
                Evaluator.Run(shell, $"{callback} {origin + taken} {Quoting.Single(line)}", label: null, shell.Line);
            }

            Target current = target with { Variable = shell.Variables.FindIn(target.Variable?.Scope ?? 0, target.Name) };
            shell.AssignElement(current, new Element(null, origin + taken), line, append: false);
        }

        return Status.Success;
    }

    private static bool TryNumber(Invocation call, string text, long least, string what, out long number)
    {
        if (Integers.TryParse(text, out number) && number >= least && number <= uint.MaxValue)
        {
            return true;
        }

        call.Fail($"{text}: invalid {what}");
        return false;
    }
}
