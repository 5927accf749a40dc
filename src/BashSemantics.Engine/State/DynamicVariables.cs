using System.Diagnostics;
using System.Security.Cryptography;
using BashSemantics.Engine.Syntax;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.State;

/// <summary>The variables whose value is computed when read. Once unset, or hidden by a local, the name is ordinary.</summary>
internal static class DynamicVariables
{
    public static void Declare(VariableTable variables)
    {
        Declare(variables, VariableFlags.None, "_ LINENO BASH_COMMAND BASH_SUBSHELL BASH_ARGV0 EPOCHSECONDS EPOCHREALTIME");
        Declare(variables, VariableFlags.None, "BASH_MONOSECONDS BASH_TRAPSIG");
        Declare(variables, VariableFlags.Integer, "SECONDS RANDOM SRANDOM BASHPID HISTCMD");
        Declare(variables, VariableFlags.ReadOnly, "SHELLOPTS BASHOPTS");
        Declare(variables, VariableFlags.Indexed, "FUNCNAME BASH_SOURCE BASH_LINENO BASH_ARGC BASH_ARGV PIPESTATUS DIRSTACK GROUPS");
        Declare(variables, VariableFlags.Associative, "BASH_ALIASES BASH_CMDS");
    }

    /// <summary>Whether the variable cannot be unset.</summary>
    public static bool IsPermanent(Variable variable) =>
        variable.Has(VariableFlags.Dynamic) && variable.Name.Text is "BASH_SOURCE" or "BASH_LINENO" or "BASH_ARGC" or "BASH_ARGV";

    /// <summary>What bash 5.3 added is left out of listings, which stay those of 5.2.</summary>
    public static bool IsUnlisted(Variable variable) =>
        variable.Has(VariableFlags.Dynamic) && variable.Name.Text is "BASH_MONOSECONDS" or "BASH_TRAPSIG";

    /// <summary>Whether no local may hide the variable.</summary>
    public static bool RefusesValues(Variable variable) =>
        IsPermanent(variable) || (variable.Has(VariableFlags.Dynamic) && variable.Name.Text is "FUNCNAME" or "GROUPS");

    /// <summary>A copy of the variable that holds its value of the moment.</summary>
    public static Variable Read(ShellState shell, Variable variable)
    {
        var copy = new Variable(variable.Name, variable.Scope, stamp: null) { Flags = variable.Flags & ~VariableFlags.Dynamic };
        string name = variable.Name.Text;
        if (ReadNumber(shell, name) is long number)
        {
            copy.Set(number);
        }
        else if (ReadArray(shell, name) is { } array)
        {
            copy.Set(array);
        }
        else
        {
            copy.Set(ReadText(shell, name));
        }

        return copy;
    }

    /// <summary>Takes the value that was assigned to a copy from <see cref="Read"/>. Most of the variables ignore it.</summary>
    public static void Write(ShellState shell, Variable copy)
    {
        long number = Integers.TryParse(copy.Text, out long parsed) ? parsed : 0;
        switch (copy.Name.Text)
        {
            case "RANDOM":
                shell.Random.Seed(number);
                break;
            case "SECONDS":
                shell.SecondsOrigin = DateTimeOffset.UtcNow.ToUnixTimeSeconds() - number;
                break;
            case "BASH_SUBSHELL":
                shell.SubshellLevel = (int)number;
                break;
            case "BASH_ARGV0":
                shell.ScriptName = shell.ShellName = copy.Text ?? "";
                break;
            case "BASH_ALIASES":
                DefineAliases(shell, copy.EnsureArray());
                break;
            case "BASH_CMDS":
                RememberCommands(shell, copy.EnsureArray());
                break;
            case "DIRSTACK" when copy.Array?.Count == shell.DirectoryStack.Length + 1:
                shell.DirectoryStack = [.. copy.Array.Values()[1..]];
                break;
        }
    }

    private static void Declare(VariableTable variables, VariableFlags flags, string names)
    {
        foreach (string name in names.Split(' '))
        {
            variables.Bind(0, Name.Of(name)).Flags |= flags | VariableFlags.Dynamic;
        }
    }

    /// <summary>Entries can be added and changed through the variable, but not removed.</summary>
    private static void DefineAliases(ShellState shell, ShellArray entries)
    {
        AssociativeArray aliases = shell.Aliases?.Copy() ?? new AssociativeArray(AssociativeArray.AliasBuckets);
        foreach ((string name, string value) in entries.Keys().Zip(entries.Values()))
        {
            if (WordShapes.IsAliasName(name))
            {
                aliases[name] = value;
            }
            else
            {
                shell.Report($"`{name}': invalid alias name");
            }
        }

        shell.Aliases = aliases;
    }

    private static void RememberCommands(ShellState shell, ShellArray commands)
    {
        foreach ((string name, string path) in commands.Keys().Zip(commands.Values()))
        {
            HashedCommands table = shell.HashedCommands ?? HashedCommands.Empty;
            if (table.Paths[name] == path)
            {
                continue;
            }

            if (shell.AllowedProgram(path, out string problem) is { } allowed)
            {
                shell.HashedCommands = table.With(name, allowed, 0);
            }
            else
            {
                shell.Report(problem);
            }
        }
    }

    private static long? ReadNumber(ShellState shell, string name) => name switch
    {
        "LINENO" => shell.Line,
        "RANDOM" => shell.Random.Next(folds: shell.Compatibility > 50),
        "SRANDOM" => SecureRandom(),
        "SECONDS" => DateTimeOffset.UtcNow.ToUnixTimeSeconds() - shell.SecondsOrigin,
        "EPOCHSECONDS" => DateTimeOffset.UtcNow.ToUnixTimeSeconds(),
        "BASH_MONOSECONDS" => Stopwatch.GetTimestamp() / Stopwatch.Frequency,
        "BASH_TRAPSIG" => shell.RunningTrapNumber,
        "BASHPID" => shell.Process.ReadOwnId(),
        "PPID" => shell.MainProcess.Parent?.Id,
        "BASH_SUBSHELL" => shell.SubshellLevel,
        "HISTCMD" => shell.Is(SetOptions.History) ? shell.HistoryNumber : 0,
        _ => null,
    };

    private static string? ReadText(ShellState shell, string name) => name switch
    {
        "_" => shell.LastArgument,
        "BASH_ARGV0" => shell.ScriptName,
        "BASH_COMMAND" => shell.CommandText,
        "EPOCHREALTIME" => RealTime(shell),
        "SHELLOPTS" => string.Join(':', Array.FindAll(OptionNames.Set, option => shell.Is(OptionNames.FindSet(option)))),
        "BASHOPTS" => string.Join(':', OptionNames.Shopts.Where((_, index) => shell.Is((Shopt)index)).Order(StringComparer.Ordinal)),
        _ => null,
    };

    private static ShellArray? ReadArray(ShellState shell, string name) => name switch
    {
        "PIPESTATUS" => shell.PipeStatus is { } statuses ? Numbers(statuses) : Numbers([shell.CommandStatus]),
        "FUNCNAME" => shell.Frame?.IsInFunction == true ? Frames(shell, frame => frame.Name) : null,
        "BASH_SOURCE" => Frames(shell, frame => frame.Source),
        "BASH_LINENO" => Frames(shell, frame => Integers.ToText(frame.CallLine)),
        "BASH_ARGC" => new IndexedArray([.. DebuggedArguments(shell).Select(arguments => Integers.ToText(arguments.Count))]),
        "BASH_ARGV" => new IndexedArray([.. DebuggedArguments(shell).SelectMany(arguments => arguments.AsEnumerable().Reverse())]),
        "DIRSTACK" => new IndexedArray([shell.WorkingDirectory, .. shell.DirectoryStack]),
        "GROUPS" => new IndexedArray([.. shell.Platform.Machine.Groups.Select(group => Integers.ToText(group))]),
        "BASH_ALIASES" => shell.Aliases?.Copy() ?? new AssociativeArray(AssociativeArray.AliasBuckets),
        "BASH_CMDS" => shell.HashedCommands?.Paths.Copy() ?? new AssociativeArray(AssociativeArray.CommandBuckets),
        _ => null,
    };

    private static string RealTime(ShellState shell)
    {
        const int Places = 6;
        string microseconds = Integers.ToText((DateTime.UtcNow - DateTime.UnixEpoch).Ticks / TimeSpan.TicksPerMicrosecond);
        return microseconds.Insert(microseconds.Length - Places, shell.Punctuation?.DecimalMark ?? ".");
    }

    private static uint SecureRandom() => BitConverter.ToUInt32(RandomNumberGenerator.GetBytes(sizeof(uint)));

    private static IndexedArray Numbers(int[] numbers)
    {
        var array = new IndexedArray();
        foreach (int number in numbers)
        {
            array.Add(Integers.ToText(number));
        }

        return array;
    }

    private static IndexedArray Frames(ShellState shell, Converter<CallFrame, string> field)
    {
        var fields = new IndexedArray();
        for (CallFrame? frame = shell.Frame; frame is not null; frame = frame.Caller)
        {
            fields.Add(field(frame));
        }

        return fields;
    }

    /// <summary>Functions show their arguments only under <c>extdebug</c>; a file sourced with none shows its own name.</summary>
    private static IEnumerable<ArraySegment<string>> DebuggedArguments(ShellState shell)
    {
        HashSet<CallFrame> earlier = [.. shell.UndebuggedFrame?.Stack() ?? []];
        return (shell.Frame?.Stack() ?? [])
            .Where(frame => frame.Kind != FrameKind.Script)
            .Where(frame => IsSourcedBare(frame) || (shell.Is(Shopt.ExtDebug) && !earlier.Contains(frame)))
            .Select(frame => IsSourcedBare(frame) ? new[] { frame.Source } : frame.Arguments.Words)
            .Concat(OutermostArguments(shell));
    }

    private static bool IsSourcedBare(CallFrame frame) => frame.Kind == FrameKind.Sourced && frame.Arguments.Count == 0;

    private static ArraySegment<string>[] OutermostArguments(ShellState shell) =>
        shell.OutermostArguments is null && shell.Variables.FunctionScope > 0 ? [] : [(shell.OutermostArguments ??= shell.Arguments).Words];
}
