using System.Buffers.Binary;

namespace BashSemantics.Engine.Text;

/// <summary>A file of the time zone database, in the TZif format of version 2 or later.</summary>
internal sealed class ZoneFile
{
    private const int HeaderBytes = 44, CountsOffset = 20, TypeBytes = 6, LargestFile = 1 << 20;

    private readonly long[] changes;

    /// <summary>The offset before the first change, then the one after each.</summary>
    private readonly ZoneOffset[] offsets;
    private readonly ZoneRule? afterLastChange;

    private ZoneFile(ReadOnlySpan<byte> file)
    {
        // The data comes twice, first with 32-bit times.
        file = file[BlockLength(file, timeBytes: 4)..];
        changes = new long[Math.Min(Count(file, Field.Changes), file.Length)];
        offsets = new ZoneOffset[changes.Length + 1];
        ReadOnlySpan<byte> times = file[HeaderBytes..], indexes = times[(8 * changes.Length)..], types = indexes[changes.Length..];
        ReadOnlySpan<byte> names = types[(TypeBytes * Count(file, Field.Types))..];
        offsets[0] = ReadType(types, names);
        for (int i = 0; i < changes.Length; i++)
        {
            changes[i] = BinaryPrimitives.ReadInt64BigEndian(times[(8 * i)..]);
            offsets[i + 1] = ReadType(types[(TypeBytes * indexes[i])..], names);
        }

        string footer = ByteString.FromBytes(file[BlockLength(file, timeBytes: 8)..]).Trim('\n');
        afterLastChange = footer.Length == 0 ? null : new ZoneRule(footer);
    }

    private enum Field { UniversalFlags, StandardFlags, LeapSeconds, Changes, Types, NameBytes }

    /// <summary>Null if there is no such file, or it is something else.</summary>
    public static ZoneFile? Read(string path)
    {
        try
        {
            // The size rules out devices and FIFOs, which could block.
            var file = new FileInfo(path);
            file = file.LinkTarget is null ? file : (FileInfo)file.ResolveLinkTarget(returnFinalTarget: true)!;
            byte[] bytes = file is { Exists: true, Length: > HeaderBytes and < LargestFile } ? File.ReadAllBytes(path) : [];
            return bytes.AsSpan().StartsWith("TZif"u8) ? new ZoneFile(bytes) : null;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException or IndexOutOfRangeException)
        {
            return null;
        }
    }

    public ZoneOffset At(long seconds)
    {
        int found = Array.BinarySearch(changes, seconds);
        int passed = found >= 0 ? found + 1 : ~found;
        return passed == changes.Length && afterLastChange is not null ? afterLastChange.At(seconds) : offsets[passed];
    }

    private static int Count(ReadOnlySpan<byte> header, Field field) =>
        BinaryPrimitives.ReadInt32BigEndian(header[(CountsOffset + (sizeof(int) * (int)field))..]) & int.MaxValue;

    private static int BlockLength(ReadOnlySpan<byte> header, int timeBytes) =>
        HeaderBytes
        + (Count(header, Field.Changes) * (timeBytes + 1))
        + (Count(header, Field.Types) * TypeBytes)
        + Count(header, Field.NameBytes)
        + (Count(header, Field.LeapSeconds) * (timeBytes + sizeof(int)))
        + Count(header, Field.StandardFlags)
        + Count(header, Field.UniversalFlags);

    private static ZoneOffset ReadType(ReadOnlySpan<byte> type, ReadOnlySpan<byte> names)
    {
        // Four bytes of offset, a flag for daylight time, and where the name starts.
        ReadOnlySpan<byte> name = names[type[5]..];
        return new ZoneOffset(BinaryPrimitives.ReadInt32BigEndian(type), ByteString.FromBytes(name[..name.IndexOf((byte)0)]), type[4] != 0);
    }
}
