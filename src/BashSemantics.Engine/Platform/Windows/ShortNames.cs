using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Platform.Windows;

/// <summary>Converts native paths to and from their 8.3 names. The result is null for a file that is not there.</summary>
internal static unsafe class ShortNames
{
    private const int LongestPath = 32768;

    public static string? Shorten(string path) => Convert(path, shortens: true);

    public static string? Lengthen(string path) => Convert(path, shortens: false);

    private static string? Convert(string path, bool shortens)
    {
        fixed (char* name = ByteString.ToUnicode(path), buffer = new char[LongestPath])
        {
            int length = shortens ? Win32.GetShortPathNameW(name, buffer, LongestPath) : Win32.GetLongPathNameW(name, buffer, LongestPath);
            return length is > 0 and < LongestPath ? WindowsPaths.FromApiText(new string(buffer, 0, length)) : null;
        }
    }
}
