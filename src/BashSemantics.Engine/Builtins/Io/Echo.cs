using System.Text;
using BashSemantics.Engine.Execution;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Builtins;

internal sealed class Echo() : Builtin("echo [-neE] [arg ...]")
{
    public override int Run(Invocation call)
    {
        ArraySegment<string> words = call.Operands;
        bool escapes = call.Shell.Is(Shopt.Xpg_Echo), endsLine = true;
        bool takesOptions = !(escapes && call.Shell.Is(SetOptions.Posix));
        for (; takesOptions && words.Count > 0 && IsOption(words[0]); words = words[1..])
        {
            foreach (char letter in words[0])
            {
                if (letter is 'e' or 'E')
                {
                    escapes = letter == 'e';
                }

                endsLine &= letter != 'n';
            }
        }

        string text = words.Count == 1 ? words[0] : string.Join(' ', words.Array!, words.Offset, words.Count);
        if (escapes && text.Contains('\\', StringComparison.Ordinal))
        {
            var decoded = new StringBuilder();
            endsLine &= BackslashEscapes.Decode(text, EscapeDialect.Echo, call.Shell.LacksUnicode, decoded);
            text = decoded.ToString();
        }

        return endsLine ? call.WriteLine(text) : call.Write(text);
    }

    /// <summary>A word with any other letter, as in <c>echo -no</c>, is text.</summary>
    private static bool IsOption(string word) => word is ['-', _, ..] && !word.AsSpan(1).ContainsAnyExcept("neE");
}
