using BashSemantics.Engine.Patterns;
using BashSemantics.Engine.State;

namespace BashSemantics.Engine.Expansion;

/// <summary>Notices a loop that walks up from <c>C:/a</c> with <c>${path%/*}</c>. It never gets past <c>C:</c>.</summary>
internal static class DriveTrimWatch
{
    /// <summary>More trims of a bare drive than a script that is getting somewhere makes.</summary>
    private const int Suspicious = 20;

    /// <param name="kept">How much of the value the trim keeps, or -1 if the pattern does not match.</param>
    public static void Note(ExpansionContext context, ReadOnlySpan<char> value, int kept, Glob pattern)
    {
        ProcessGroup call = context.Process.Group;
        if (value is not [_, ':', ..] || call.IdleDriveTrims >= Suspicious)
        {
            return;
        }

        if (kept == 2)
        {
            call.IdleDriveTrims = 0;
        }
        else if (kept < 0 && value.Length == 2 && pattern.IsMatch("/name") && ++call.IdleDriveTrims == Suspicious)
        {
            context.Report($"warning: this loop trims `{value}' and never reaches `/': run the script with -PathStyle Posix");
        }
    }
}
