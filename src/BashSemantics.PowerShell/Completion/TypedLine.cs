using System.Management.Automation.Language;
using BashSemantics.Engine.Text;

namespace BashSemantics.Completion;

/// <summary>A PowerShell command that is being completed, as the line that one would have typed in bash.</summary>
/// <param name="Text">A byte string.</param>
/// <param name="Point">The end of the current word in it.</param>
/// <param name="Word">That word as the command would get it.</param>
/// <param name="KeptLength">How much of its start PowerShell leaves in place, as in <c>-o:x</c> and <c>a,b</c>.</param>
internal sealed record TypedLine(string Text, int Point, string Word, int KeptLength)
{
    /// <param name="command">The name by which bash knows the command.</param>
    /// <param name="wordToComplete">What PowerShell will replace.</param>
    public static TypedLine Read(string command, CommandAst syntax, string wordToComplete, int cursor)
    {
        List<(int Start, int End, string Value)> words = [];
        foreach (CommandElementAst element in syntax.CommandElements.Skip(1))
        {
            IScriptExtent extent = element.Extent;
            if (words.Count > 0 && words[^1].End == extent.StartOffset)
            {
                words[^1] = (words[^1].Start, extent.EndOffset, words[^1].Value + ValueOf(element));
            }
            else
            {
                words.Add((extent.StartOffset, extent.EndOffset, ValueOf(element)));
            }
        }

        string current = words.Find(word => word.Start < cursor && cursor <= word.End).Value ?? "";
        string head = string.Join(' ', [command, .. words.Where(word => word.End < cursor).Select(word => Quote(word.Value)), Escape(current)]);
        string tail = string.Concat(words.Where(word => word.Start >= cursor).Select(word => $" {Quote(word.Value)}"));
        int kept = wordToComplete is not ['\'' or '"', ..] && current.EndsWith(wordToComplete, StringComparison.Ordinal)
            ? current.Length - wordToComplete.Length
            : 0;
        head = ByteString.FromUnicode(head);
        return new TypedLine(head + ByteString.FromUnicode(tail), head.Length, current, kept);
    }

    private static string ValueOf(CommandElementAst element) => element switch
    {
        StringConstantExpressionAst constant => constant.Value,
        ExpandableStringExpressionAst expandable => expandable.Value,
        _ => element.Extent.Text,
    };

    private static string Quote(string word) => word.Length == 0 ? "''" : Escape(word);

    /// <summary>Completers pass words to <c>eval</c>, so nothing that was only text in PowerShell may be code in bash.</summary>
    private static string Escape(string word)
    {
        if (OperatingSystem.IsWindows())
        {
            word = word.Replace('\\', '/');
        }

        return string.Concat(word.Select(letter => " \t\n'\"\\$`;&|()<>".Contains(letter) ? $"\\{letter}" : $"{letter}"));
    }
}
