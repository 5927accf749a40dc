using System.Globalization;
using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Builtins;

/// <summary><c>ulimit</c>: prints or sets the limits that the shell's programs get. The host's own never change.</summary>
internal sealed class Ulimit() : Builtin("ulimit [-SHabcdefiklmnpqrstuvxPRT] [limit]")
{
    private const int Block = 1024, PosixBlock = 512, PipeBytes = 4096;

    private readonly Kind[] kinds =
    [
        new('R', Resource.RealTime, "real-time non-blocking time", "microseconds"),
        new('c', Resource.Core, "core file size", "blocks"),
        new('d', Resource.Data, "data seg size", "kbytes"),
        new('e', Resource.Nice, "scheduling priority"),
        new('f', Resource.FileSize, "file size", "blocks"),
        new('i', Resource.PendingSignals, "pending signals"),
        new('l', Resource.LockedMemory, "max locked memory", "kbytes"),
        new('m', Resource.ResidentSet, "max memory size", "kbytes"),
        new('n', Resource.OpenFiles, "open files"),
        new('p', null, "pipe size", "512 bytes"),
        new('q', Resource.MessageQueues, "POSIX message queues", "bytes"),
        new('r', Resource.RealTimePriority, "real-time priority"),
        new('s', Resource.Stack, "stack size", "kbytes"),
        new('t', Resource.Cpu, "cpu time", "seconds"),
        new('u', Resource.Processes, "max user processes"),
        new('v', Resource.AddressSpace, "virtual memory", "kbytes"),
        new('x', Resource.Locks, "file locks"),
    ];

    public override int Run(Invocation call)
    {
        if (!call.TryParseOptions("aHS" + string.Concat(kinds.Select(kind => $"{kind.Letter};")), out BuiltinOptions options))
        {
            return Status.Misuse;
        }

        List<(Kind Kind, string? Value)> requests =
            options.Has('a') ? [.. kinds.Select(kind => (kind, (string?)null))] : Requests(call, options);
        foreach ((Kind kind, string? value) in requests)
        {
            int status = value is null ? Print(call, kind, options, labelled: requests.Count > 1) : Change(call, kind, value, options);
            if (status != Status.Success)
            {
                return status;
            }
        }

        return Status.Success;
    }

    private static ResourceLimit Current(Shell shell, Kind kind) =>
        kind.Resource is { } resource ? ResourceLimits.Of(shell, resource) : new ResourceLimit(PipeBytes, PipeBytes);

    private static ulong Scale(Shell shell, Kind kind) => kind.Unit switch
    {
        "blocks" when shell.Is(SetOptions.Posix) => PosixBlock,
        "blocks" or "kbytes" => Block,
        "512 bytes" => PosixBlock,
        _ => 1,
    };

    private static int Print(Invocation call, Kind kind, BuiltinOptions options, bool labelled)
    {
        ResourceLimit limit = Current(call.Shell, kind);
        ulong value = options.Has('H') && !options.Has('S') ? limit.Hard : limit.Soft;
        string unit = $"({kind.Unit}{(kind.Unit is null ? "" : ", ")}-{kind.Letter}) ";
        string label = labelled ? $"{kind.Description,-20} {unit,20}" : "";
        return call.WriteLine(value == ResourceLimit.Unlimited ? $"{label}unlimited" : $"{label}{value / Scale(call.Shell, kind)}");
    }

    private static int Change(Invocation call, Kind kind, string word, BuiltinOptions options)
    {
        Shell shell = call.Shell;
        ResourceLimit old = Current(shell, kind);
        ulong? value = word switch
        {
            "unlimited" => ResourceLimit.Unlimited,
            "hard" => old.Hard,
            "soft" => old.Soft,
            "" => 0,
            _ => ulong.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out ulong count)
                && count <= ulong.MaxValue / Scale(shell, kind) ? count * Scale(shell, kind) : null,
        };
        if (value is not ulong wanted)
        {
            return call.Fail(Integers.IsDigits(word) ? $"{word}: limit out of range" : $"{word}: invalid number");
        }

        bool both = options.Has('S') == options.Has('H');
        var limit = new ResourceLimit(both || options.Has('S') ? wanted : old.Soft, both || options.Has('H') ? wanted : old.Hard);
        Errno error = limit switch
        {
            _ when kind.Resource is null || limit.Soft > limit.Hard => Errno.InvalidArgument,
            _ when limit.Hard > old.Hard => Errno.NotPermitted,
            _ => Errno.None,
        };
        if (error != Errno.None)
        {
            return call.Fail($"{kind.Description}: cannot modify limit: {error.Message()}");
        }

        Dictionary<Resource, ResourceLimit> limits = shell.ResourceLimits?.ToDictionary() ?? [];
        limits[kind.Resource!.Value] = limit;
        shell.ResourceLimits = limits;
        return Status.Success;
    }

    /// <summary>Each letter with its value, in order. An operand goes to the last, and no letter means <c>-f</c>.</summary>
    private List<(Kind Kind, string? Value)> Requests(Invocation call, BuiltinOptions options)
    {
        string letters = string.Concat(options.Letters.Where(letter => letter is not ('H' or 'S')).DefaultIfEmpty('f'));
        return [.. letters.Select((letter, index) => (
            Array.Find(kinds, kind => kind.Letter == letter)!,
            options.Value(letter) ?? (index == letters.Length - 1 ? call.Operands.FirstOrDefault() : null)))];
    }

    /// <param name="Resource">Null for the size of a pipe, which is fixed.</param>
    private sealed record Kind(char Letter, Resource? Resource, string Description, string? Unit = null);
}
