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
        bool escapes = call.Shell.Is(Shopt.Xpg_Echo), endsLine = true, takesOptions = !(escapes && call.Shell.Is(SetOptions.Posix));

        // A word with any other letter, as in `echo -no`, is text.
        for (; takesOptions && words.Count > 0 && words[0] is ['-', _, ..] word && !word.AsSpan(1).ContainsAnyExcept("neE"); words = words[1..])
        {
            foreach (char letter in word)
            {
                (escapes, endsLine) = (letter == 'e' || (escapes && letter != 'E'), endsLine && letter != 'n');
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
}
