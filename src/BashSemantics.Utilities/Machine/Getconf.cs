using System.Runtime.InteropServices;

namespace BashSemantics.Utilities.Machine;

/// <summary><c>getconf</c>: the system's limits and sizes that scripts ask for.</summary>
internal sealed class Getconf() : Utility("a", troubleStatus: 2)
{
    protected override void Run()
    {
        RequireOperands(Options.Has("a") ? 0 : 1, 2);
        Dictionary<string, object> values = Values();
        if (Options.Has("a"))
        {
            values.ToList().ForEach(pair => Out.WriteLine($"{pair.Key,-35}{pair.Value}"));
            return;
        }

        if (Operands is [_, var path])
        {
            UtilityException.ThrowIfFailed(Tools.GetVolume(Files.Resolve(path), out VolumeStatus? volume), $"pathconf: {path}", 3);
            values["NAME_MAX"] = volume!.LongestName;
        }

        Out.WriteLine($"{values.GetValueOrDefault(Operands[0]) ?? throw new UtilityException($"Unrecognized variable `{Operands[0]}'")}");
    }

    /// <summary>Scripts tell glibc from musl by whether this is known.</summary>
    private static string? GlibcVersion()
    {
        try
        {
            return OperatingSystem.IsLinux() ? Marshal.PtrToStringUTF8(GetGlibcVersion()) : null;
        }
        catch (Exception absent) when (absent is EntryPointNotFoundException or DllNotFoundException)
        {
            return null;
        }
    }

    [DllImport("libc", EntryPoint = "gnu_get_libc_version")]
    private static extern nint GetGlibcVersion();

    private object Limit(Resource resource) =>
        Files.Platform.Processes.TryGetHostLimit(resource, out ResourceLimit limit) && limit.Soft != ResourceLimit.Unlimited
            ? limit.Soft
            : "undefined";

    private Dictionary<string, object> Values()
    {
        // Linux gives a command's arguments a quarter of the stack.
        const ulong LeastArguments = 128 << 10, MostArguments = 6 << 20;
        Dictionary<string, object> values = new()
        {
            ["ARG_MAX"] = OperatingSystem.IsLinux() && Limit(Resource.Stack) is ulong stack
                ? Math.Clamp(stack / 4, LeastArguments, MostArguments)
                : Programs.Xargs.LongestCommand(Disk),
            ["CHAR_BIT"] = 8,
            ["CHILD_MAX"] = Limit(Resource.Processes),
            ["CLK_TCK"] = 100,
            ["HOST_NAME_MAX"] = OperatingSystem.IsLinux() ? 64 : 255,
            ["INT_MAX"] = int.MaxValue,
            ["INT_MIN"] = int.MinValue,
            ["LINE_MAX"] = 2048,
            ["LONG_BIT"] = 8 * nint.Size,
            ["NAME_MAX"] = 255,
            ["OPEN_MAX"] = Limit(Resource.OpenFiles),
            ["PAGESIZE"] = Environment.SystemPageSize,
            ["PAGE_SIZE"] = Environment.SystemPageSize,
            ["PATH"] = Engine.Execution.ProgramLocator.StandardPath,
            ["PATH_MAX"] = OperatingSystem.IsMacOS() ? 1024 : 4096,
            ["PIPE_BUF"] = OperatingSystem.IsMacOS() ? 512 : 4096,
            ["UINT_MAX"] = uint.MaxValue,
            ["ULONG_MAX"] = nuint.MaxValue,
            ["WORD_BIT"] = 32,
            ["NPROCESSORS_CONF"] = Environment.ProcessorCount,
            ["NPROCESSORS_ONLN"] = Environment.ProcessorCount,
            ["_NPROCESSORS_CONF"] = Environment.ProcessorCount,
            ["_NPROCESSORS_ONLN"] = Environment.ProcessorCount,
            ["_PHYS_PAGES"] = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / Environment.SystemPageSize,
        };
        if (GlibcVersion() is { } version)
        {
            values["GNU_LIBC_VERSION"] = $"glibc {version}";
        }

        return values;
    }
}
