using System.Globalization;
using System.Text;
using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Builtins;

/// <summary><c>trap</c>: sets, resets or lists what runs on signals and on EXIT, ERR, DEBUG and RETURN.</summary>
internal sealed class Trap() : Builtin("trap [-lp] [[arg] signal_spec ...]")
{
    public override bool IsSpecial => true;

    /// <summary>The table of <c>trap -l</c> and <c>kill -l</c>.</summary>
    public static string SignalTable()
    {
        const int Columns = 5;
        var table = new StringBuilder();
        int listed = 0;
        for (int signal = 1; signal <= Signals.Last; signal++)
        {
            if (Signals.Name(signal) is { } name)
            {
                listed++;
                table.Append(CultureInfo.InvariantCulture, $"{signal,2}) SIG{name}").Append(listed % Columns == 0 ? '\n' : '\t');
            }
        }

        return table.Append('\n').ToString();
    }

    public static string NameOf(int trap) => trap switch
    {
        TrapTable.Exit => "EXIT",
        TrapTable.Debug => "DEBUG",
        TrapTable.Error => "ERR",
        TrapTable.Return => "RETURN",
        _ => Signals.Name(trap) is { } name ? $"SIG{name}" : Integers.ToText(trap),
    };

    public override int Run(Invocation call)
    {
        if (!call.TryParseOptions("lpP", out BuiltinOptions options))
        {
            return Status.Misuse;
        }

        if (options.Has('l'))
        {
            return call.Write(SignalTable());
        }

        if (options.Has('P'))
        {
            return PrintActions(call, options);
        }

        ArraySegment<string> words = call.Operands;
        if (words.Count == 0)
        {
            return Enumerable.Range(0, TrapTable.Count).Aggregate(Status.Success, (status, trap) => status | Print(call, trap, options));
        }

        if (options.Has('p'))
        {
            return ForEach(call, words, trap => Print(call, trap, options));
        }

        // `trap INT` and `trap 2 15` reset, with no action given.
        if (TrapTable.Parse(words[0]) >= 0 && (Integers.IsDigits(words[0]) || (words.Count == 1 && !call.Shell.Is(SetOptions.Posix))))
        {
            return ForEach(call, words, trap => Change(call.Shell, trap, null));
        }

        string? action = words[0] == "-" ? null : words[0];
        return words.Count == 1 ? call.Misuse() : ForEach(call, words[1..], trap => Change(call.Shell, trap, action));
    }

    private static int ForEach(Invocation call, ArraySegment<string> names, Func<int, int> act)
    {
        int status = Status.Success;
        foreach (string name in names)
        {
            status |= TrapTable.Parse(name) is >= 0 and int trap ? act(trap) : call.Fail($"{name}: invalid signal specification");
        }

        return status;
    }

    private static int PrintActions(Invocation call, BuiltinOptions options)
    {
        if (options.Has('p'))
        {
            return call.Fail("cannot specify both -p and -P", Status.Misuse);
        }

        if (call.Operands.Count == 0)
        {
            return call.Fail("-P requires at least one signal name", Status.Misuse);
        }

        TrapTable traps = call.Shell.Traps.Listed ?? call.Shell.Traps;
        return ForEach(call, call.Operands, trap => traps[trap] is { } action ? call.WriteLine(action) : Status.Success);
    }

    private static int Change(Shell shell, int trap, string? action)
    {
        if (trap is < 1 or > Signals.Last || (shell.IgnoredOnEntry & Signals.Bit(trap)) == 0)
        {
            shell.Traps = shell.Traps.With(trap, action);
        }

        return Status.Success;
    }

    private static int Print(Invocation call, int trap, BuiltinOptions options)
    {
        TrapTable traps = call.Shell.Traps;
        string name = NameOf(trap) is ['S', 'I', 'G', .. string bare] && call.Shell.Is(SetOptions.Posix) ? bare : NameOf(trap);
        if ((traps.Listed ?? traps)[trap] is { } action)
        {
            return call.WriteLine($"trap -- {Quoting.Single(action)} {name}");
        }

        bool showsDefault = options.Has('p') && call.Shell.Is(SetOptions.Posix) && !Integers.IsDigits(name);
        return showsDefault ? call.WriteLine($"trap -- - {name}") : Status.Success;
    }
}
