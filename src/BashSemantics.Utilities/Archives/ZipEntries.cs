using System.IO.Compression;
using BashSemantics.Utilities.Encodings;
using BashSemantics.Utilities.FileSystem;
using BashSemantics.Utilities.Time;

namespace BashSemantics.Utilities.Archives;

/// <summary>Between the entries of .NET's zip archives and members.</summary>
internal static class ZipEntries
{
    private const int KindMask = 0xF000, DosDirectory = 0x10;

    public static ZipArchive Open(Input input, CancellationToken cancellation)
    {
        try
        {
            var archive =
                new ZipArchive(new SeekingStream(input.File, cancellation), ZipArchiveMode.Read, leaveOpen: true, new NameEncoding());
            _ = archive.Entries;
            return archive;
        }
        catch (IOException failure)
        {
            throw new InvalidDataException(failure.Message);
        }
    }

    public static Member Describe(ZipArchiveEntry entry, Utility owner)
    {
        int bits = entry.ExternalAttributes >>> 16;
        string name = ByteString.FromUnicode(entry.FullName);

        // Windows PowerShell's Compress-Archive writes backslashes.
        if (bits == 0 && !name.Contains('/'))
        {
            name = name.Replace('\\', '/');
        }

        FileKind kind = (bits & KindMask) == FileModes.KindBits(FileKind.SymbolicLink) ? FileKind.SymbolicLink : FileKind.Regular;
        UnixFileMode usual = (name.EndsWith('/') ? FileModes.All : FileModes.ReadWrite) & ~owner.Files.Umask;
        DateTime time = entry.LastWriteTime.DateTime;
        return new Member(name, name.EndsWith('/') ? FileKind.Directory : kind, bits == 0 ? usual : (UnixFileMode)bits & FileModes.All)
        {
            Size = entry.Length,
            Modified = new Moment(owner.Zone.ToEpoch((long)(time - DateTime.UnixEpoch).TotalSeconds)).FileTime,
        };
    }

    public static ZipArchiveEntry Create(ZipArchive archive, Member member, int level, Zone zone)
    {
        ZipArchiveEntry entry = archive.CreateEntry(ByteString.ToUnicode(member.Name), GzipWriter.LevelOf(level));
        entry.ExternalAttributes =
            ((FileModes.KindBits(member.Kind) | (int)member.Mode) << 16) | (member.Kind == FileKind.Directory ? DosDirectory : 0);

        // The format has local times, in steps of two seconds, from 1980 to 2107.
        long seconds = Moment.FromFileTime(member.Modified).Seconds;
        seconds += zone.At(seconds).Seconds + (seconds & 1);
        entry.LastWriteTime =
            DateTimeOffset.FromUnixTimeSeconds(Math.Clamp(seconds, CivilTime.ToSeconds(1980, 1, 1), CivilTime.ToSeconds(2107, 12, 31)));
        return entry;
    }

    /// <summary>.NET checks neither the length nor the CRC.</summary>
    public static void Copy(ZipArchiveEntry entry, ByteSink? write)
    {
        if (entry.IsEncrypted)
        {
            throw new InvalidDataException("encrypted entries are not supported");
        }

        byte[] block = new byte[Math.Clamp(entry.Length, 1, 1 << 16)];
        uint remainder = uint.MaxValue;
        long size = 0;
        using Stream content = entry.Open();
        for (int count; size <= entry.Length && (count = content.Read(block)) > 0; size += count)
        {
            remainder = Crc32.Zip.Update(remainder, block.AsSpan(0, count));
            write?.Invoke(block.AsSpan(0, count));
        }

        if (~remainder != entry.Crc32 || size != entry.Length)
        {
            throw new InvalidDataException($"bad CRC {~remainder:x8}  (should be {entry.Crc32:x8})");
        }
    }

    public static bool IsStored(ZipArchiveEntry entry) => entry.CompressedLength == entry.Length;

    public static long PercentSaved(long size, long packed) => size == 0 ? 0 : (long)Math.Round(100.0 * (size - packed) / size);

    /// <summary>UTF-8 in which other bytes survive, for names from before zip had a flag for it.</summary>
    private sealed class NameEncoding : Encoding
    {
        public override int GetByteCount(char[] chars, int index, int count) => Encode(chars, index, count).Length;

        public override int GetCharCount(byte[] bytes, int index, int count) => Decode(bytes, index, count).Length;

        public override int GetMaxByteCount(int charCount) => charCount * 3;

        public override int GetMaxCharCount(int byteCount) => byteCount;

        public override int GetBytes(char[] chars, int charIndex, int charCount, byte[] bytes, int byteIndex) =>
            Latin1.GetBytes(Encode(chars, charIndex, charCount), bytes.AsSpan(byteIndex));

        public override int GetChars(byte[] bytes, int byteIndex, int byteCount, char[] chars, int charIndex)
        {
            string text = Decode(bytes, byteIndex, byteCount);
            text.CopyTo(chars.AsSpan(charIndex));
            return text.Length;
        }

        private static string Encode(char[] chars, int index, int count) => ByteString.FromUnicode(new string(chars, index, count));

        private static string Decode(byte[] bytes, int index, int count) =>
            ByteString.ToUnicode(ByteString.FromBytes(bytes.AsSpan(index, count)));
    }
}
