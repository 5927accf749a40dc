using BashSemantics.Engine.Hosting;
using BashSemantics.Sessions;

namespace BashSemantics.Import;

/// <summary>What an unquoted argument of an imported function stands for. It is the same on every system.</summary>
internal static class ArgumentExpansion
{
    /// <summary>Returns the word, or the paths that it matches.</summary>
    public static object Expand(string word, SessionState state)
    {
        if (word is "~" or ['~', '/', ..] || (word is ['~', '\\', ..] && OperatingSystem.IsWindows()))
        {
            word = state.Provider.GetOne("FileSystem").Home + word[1..];
        }

        bool mayMatch = word.AsSpan().ContainsAny('*', '?', '[') && state.Path.CurrentLocation.Provider.Name == "FileSystem";
        return mayMatch && HostPath.Match(word, ModuleState.Current.Location) is [_, ..] paths ? paths : word;
    }
}
