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
        foreach (string name in listsAll ? (ofSet ? OptionNames.Set : OptionNames.Shopts) : call.Operands)
        {
            if (IsOn(call.Shell, name, ofSet) is not bool on)
            {
                status |= call.Fail($"{name}: invalid {(ofSet ? "" : "shell ")}option name", ofSet && hasDirection ? Status.Success : Status.Failure);
            }
            else if (hasDirection && !listsAll)
            {
                Change(call.Shell, name, ofSet, options.Has('s'));
            }
            else if (!hasDirection || on == options.Has('s'))
            {
                status |= options.Has('q') ? 0 : call.Write(ofSet ? Set.Describe(call.Shell, name, options.Has('p')) : Describe(name, on, options.Has('p')));
                status |= Status.Of(on || listsAll);
            }
        }

        return status;
    }

    private static bool? IsOn(Shell shell, string name, bool ofSet) => ofSet
        ? OptionNames.FindSet(name) is not SetOptions.None and var option ? shell.Is(option) : null
        : OptionNames.FindShopt(name) is { } shopt ? shell.Is(shopt) : null;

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

    private static string Describe(string name, bool on, bool asCommand) => asCommand ? $"shopt -{(on ? 's' : 'u')} {name}\n" : $"{name,-15}\t{(on ? "on" : "off")}\n";
}
