using BashSemantics.Engine.Execution;
using BashSemantics.Engine.State;

namespace BashSemantics.Engine.Builtins;

/// <summary><c>shopt</c>: sets, tests or lists options; with <c>-o</c>, those of <c>set</c>.</summary>
internal sealed class ShoptBuiltin() : Builtin("shopt [-pqsu] [-o] [optname ...]")
{
    public override int Run(Invocation call)
    {
        if (!call.TryParseOptions("opqsu", out BuiltinOptions options))
        {
            return Status.Misuse;
        }

        if (options.Has('s') && options.Has('u'))
        {
            return call.Fail("cannot set and unset shell options simultaneously");
        }

        bool ofSet = options.Has('o'), hasDirection = options.Has('s') || options.Has('u'), listsAll = call.Operands.Count == 0;
        int status = Status.Success;
        string[] all = ofSet ? OptionNames.Set : OptionNames.Shopts;
        foreach (string name in listsAll ? all : call.Operands)
        {
            if (IsOn(call.Shell, name, ofSet) is not bool on)
            {
                call.Fail($"{name}: invalid {(ofSet ? "" : "shell ")}option name");
                status |= Status.Of(ofSet && hasDirection);
            }
            else if (hasDirection && !listsAll)
            {
                Change(call.Shell, name, ofSet, options.Has('s'));
            }
            else if (!hasDirection || on == options.Has('s'))
            {
                status |= options.Has('q') ? Status.Success : call.Write(Describe(call.Shell, name, on, options));
                status |= Status.Of(on || listsAll);
            }
        }

        return status;
    }

    /// <summary>Null if there is no such option.</summary>
    private static bool? IsOn(Shell shell, string name, bool ofSet)
    {
        if (ofSet)
        {
            return OptionNames.FindSet(name) is not SetOptions.None and var option ? shell.Is(option) : null;
        }

        return OptionNames.FindShopt(name) is { } shopt ? shell.Is(shopt) : null;
    }

    private static void Change(Shell shell, string name, bool ofSet, bool on)
    {
        if (ofSet)
        {
            shell.Change(OptionNames.FindSet(name), on);
        }
        else if (OptionNames.FindShopt(name) is not (Shopt.Login_Shell or Shopt.Restricted_Shell) and { } option)
        {
            shell.Change(option, on);
        }
    }

    private static string Describe(Shell shell, string name, bool on, BuiltinOptions options)
    {
        if (options.Has('o'))
        {
            return Set.Describe(shell, name, asCommand: options.Has('p'));
        }

        if (!options.Has('p'))
        {
            return Set.TableRow(name, on);
        }

        return on ? $"shopt -s {name}\n" : $"shopt -u {name}\n";
    }
}
