using System.Buffers.Binary;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.State;

/// <summary>Looks up <c>$"text"</c> in the GNU gettext catalog that <c>TEXTDOMAIN</c>, <c>TEXTDOMAINDIR</c> and the locale name.</summary>
internal static class MessageCatalog
{
    private const string UsualDirectory = "/usr/share/locale";
    private const uint Magic = 0x950412DE;
    private const int LargestFile = 64 << 20, HeaderSize = 20, EntrySize = 8;

    /// <summary>Null if there is no translation.</summary>
    public static string? Translate(ShellState shell, string text)
    {
        if (text.Length == 0 || shell.Value("TEXTDOMAIN") is not { Length: > 0 } domain)
        {
            return null;
        }

        string directory = shell.Value("TEXTDOMAINDIR") is { Length: > 0 } given ? given : UsualDirectory;
        foreach (string language in Languages(shell))
        {
            if (Find(Read(shell, $"{directory}/{language}/LC_MESSAGES/{domain}.mo"), ByteString.ToBytes(text)) is { } translation)
            {
                return translation;
            }
        }

        return null;
    }

    /// <summary>Each language that is asked for, then its shorter names: de_DE.UTF-8, de_DE, de.</summary>
    private static IEnumerable<string> Languages(ShellState shell)
    {
        string locale = Locales.NameFor(shell, "LC_MESSAGES");
        if (locale is "C" or "POSIX" || !Locales.IsInstalled(shell, locale))
        {
            return [];
        }

        string wanted = ExportedEnvironment.ValueOf(shell, shell.Variables[Name.Of("LANGUAGE")]) is { Length: > 0 } list ? list : locale;
        return wanted.Split(':').SelectMany(name => (string[])[name, name.Split('.', '@')[0], name.Split('_', '.', '@')[0]]).Distinct();
    }

    private static byte[] Read(ShellState shell, string path)
    {
        if (shell.Files.Stat(path, followLink: true, out FileStatus status) != Errno.None
            || status is not { Kind: FileKind.Regular, Size: <= LargestFile }
            || shell.Files.Open(path, OpenMode.Read, shell.Process.Termination, out OpenFile? file) != Errno.None)
        {
            return [];
        }

        try
        {
            byte[] content = new byte[status.Size];
            int length = 0;
            while (length < content.Length && file!.Read(content.AsSpan(length), shell.Process.Termination) is > 0 and int count)
            {
                length += count;
            }

            return content;
        }
        catch (SystemCallException)
        {
            return [];
        }
        finally
        {
            file!.Release();
        }
    }

    /// <summary>The header gives the number of messages, and where the tables of originals and of translations are.</summary>
    private static string? Find(byte[] catalog, byte[] wanted)
    {
        if (catalog.Length < HeaderSize || Number(catalog, 0) != Magic)
        {
            return null;
        }

        long count = Math.Min(Number(catalog, 8), catalog.Length / EntrySize);
        long originals = Number(catalog, 12), translations = Number(catalog, 16);
        for (long i = 0; i < count; i++)
        {
            if (Entry(catalog, originals + (i * EntrySize)).SequenceEqual(wanted))
            {
                return ByteString.FromBytes(Entry(catalog, translations + (i * EntrySize)));
            }
        }

        return null;
    }

    /// <summary>An entry is a length and an offset. A NUL comes before the plural forms.</summary>
    private static ReadOnlySpan<byte> Entry(byte[] catalog, long position)
    {
        long length = Number(catalog, position), start = Number(catalog, position + sizeof(uint));
        ReadOnlySpan<byte> text = start + length <= catalog.Length ? catalog.AsSpan((int)start, (int)length) : [];
        return text.IndexOf((byte)0) is >= 0 and int end ? text[..end] : text;
    }

    private static uint Number(byte[] catalog, long position)
    {
        if (position + sizeof(uint) > catalog.Length)
        {
            return 0;
        }

        ReadOnlySpan<byte> bytes = catalog.AsSpan((int)position);
        return catalog[0] == Magic >> 24 ? BinaryPrimitives.ReadUInt32BigEndian(bytes) : BinaryPrimitives.ReadUInt32LittleEndian(bytes);
    }
}
