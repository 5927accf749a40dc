using BashSemantics.Engine.Execution;
using BashSemantics.Engine.State;

namespace BashSemantics.Engine.Builtins;

/// <summary><c>enable</c>: turns builtins on and off, or lists them. Builtins cannot be loaded from shared objects.</summary>
internal sealed class Enable() : Builtin("enable [-a] [-dnps] [-f filename] [name ...]")
{
    public override int Run(Invocation call)
    {
        if (!call.TryParseOptions("adnpsf:", out BuiltinOptions options))
        {
            return Status.Misuse;
        }

        if (call.Shell.Is(SetOptions.Restricted) && (options.Has('f') || options.Has('d')))
        {
            return call.Fail("restricted");
        }

        if (call.Operands.Count == 0 || options.Has('p'))
        {
            return List(call, options);
        }

        if (options.Value('f') is { } file)
        {
            return call.Fail($"cannot open shared object {file}: dynamic loading not available");
        }

        int status = Status.Success;
        foreach (string name in call.Operands)
        {
            status |= Apply(call, name, options);
        }

        return status;
    }

    private static int Apply(Invocation call, string name, BuiltinOptions options)
    {
        if (call.Shell.Runtime.Builtins.Find(name) is null)
        {
            return call.Fail($"{name}: not a shell builtin");
        }

        return options.Has('d') ? call.Fail($"{name}: not dynamically loaded") : Change(call, name, on: !options.Has('n'));
    }

    private static int List(Invocation call, BuiltinOptions options)
    {
        IBuiltinCatalog catalog = call.Shell.Runtime.Builtins;
        int status = Status.Success;
        foreach (string name in catalog.Names)
        {
            bool disabled = call.Shell.DisabledBuiltins.Contains(name);
            if ((options.Has('a') || disabled == options.Has('n')) && (!options.Has('s') || catalog.Find(name)!.IsSpecial))
            {
                status |= call.WriteLine(disabled ? $"enable -n {name}" : $"enable {name}");
            }
        }

        return status;
    }

    private static int Change(Invocation call, string name, bool on)
    {
        Shell shell = call.Shell;
        if (on && shell.Is(SetOptions.Restricted) && shell.DisabledBuiltins.Contains(name))
        {
            return call.Fail("restricted");
        }

        shell.DisabledBuiltins = on ? [.. shell.DisabledBuiltins.Except([name])] : [.. shell.DisabledBuiltins.Union([name])];
        shell.SetFlag(SetOptions.DisabledBuiltins, shell.DisabledBuiltins.Length > 0);
        return Status.Success;
    }
}
