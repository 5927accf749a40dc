namespace BashSemantics.Utilities.Awk;

/// <summary>Keywords, operators and line ends are all symbols. A <c>Call</c> is a name with a parenthesis right after it.</summary>
internal enum TokenKind { Symbol, Name, Call, Number, String, Regex, End }

internal sealed record Token(TokenKind Kind, string Text, int Line);

internal static class Lexer
{
    public static List<Token> Tokenize(string source)
    {
        List<Token> tokens = [];
        int line = 1, depth = 0;

        // After the condition of `if (x) /re/`, as after any operator, a slash starts an expression.
        int conditionDepth = -1;
        bool afterOperand = false, sawSwitch = false;
        for (int at = 0; at < source.Length;)
        {
            int start = at;
            if (!SkipSpace(source, ref at))
            {
                Token token = Next(source, ref at, line, afterOperand);

                // POSIX leaves these words to the script, so they are keywords only once a `switch (` has been met.
                sawSwitch |= token is { Kind: TokenKind.Name or TokenKind.Call, Text: "switch" }
                    && source.AsSpan(at).TrimStart(' ') is ['(', ..]
                    && tokens is not [.., { Text: "function" }];
                if (sawSwitch && token is { Kind: TokenKind.Name or TokenKind.Call, Text: "switch" or "case" or "default" })
                {
                    token = token with { Kind = TokenKind.Symbol };
                }

                string symbol = token.Kind == TokenKind.Symbol ? token.Text : "";
                if (symbol == "(")
                {
                    depth++;
                }
                else if (symbol == ")")
                {
                    depth--;
                }

                bool endsCondition = symbol == ")" && depth == conditionDepth;
                if (symbol is "if" or "while" or "for")
                {
                    conditionDepth = depth;
                }
                else if (endsCondition)
                {
                    conditionDepth = -1;
                }

                afterOperand = symbol is "" or ")" or "]" or "++" or "--" && !endsCondition;
                tokens.Add(token);
            }

            line += source.AsSpan(start..at).Count('\n');
        }

        tokens.Add(new Token(TokenKind.End, "end of program", line));
        return tokens;
    }

    public static bool IsName(string text) => text is [not (>= '0' and <= '9'), ..] && text.Replace("::", "_").All(IsNameCharacter);

    /// <summary>Resolves the escapes of a string. Before any other character, a backslash is dropped.</summary>
    public static string Unescape(string text)
    {
        var result = new StringBuilder();
        for (int at = 0; at < text.Length;)
        {
            char c = text[at++];
            bool quotes = c == '\\' && at < text.Length;
            bool continuesLine = quotes && text[at] == '\n';
            result.Append(quotes ? Escapes.Take(text, ref at) ?? text[at++] : c, continuesLine ? 0 : 1);
        }

        return result.ToString();
    }

    public static UtilityException Error(int line, string message) => new($"line {line}: {message}", 1);

    private static bool IsNameCharacter(char c) => char.IsAsciiLetterOrDigit(c) || c == '_';

    private static bool IsKeyword(string name) =>
        name is "BEGIN" or "END" or "BEGINFILE" or "ENDFILE" or "function" or "func" or "if" or "else" or "while" or "for" or "do"
        or "break" or "continue" or "next" or "nextfile" or "exit" or "return" or "delete" or "in" or "getline" or "print" or "printf";

    private static bool SkipSpace(string source, ref int at)
    {
        int length = source.AsSpan(at) switch
        {
            [' ' or '\t' or '\r', ..] => 1,
            ['\\', '\n', ..] => 2,
            ['\\', '\r', '\n', ..] => 3,
            ['#', ..] rest => rest.IndexOf('\n') is > 0 and int end ? end : rest.Length,
            _ => 0,
        };
        at += length;
        return length > 0;
    }

    private static Token Next(string source, ref int at, int line, bool afterOperand)
    {
        int start = at;
        ReadOnlySpan<char> rest = source.AsSpan(at);
        if (rest[0] == '"' || (rest[0] == '/' && !afterOperand))
        {
            string text = TakeQuoted(source, ref at) ?? throw Error(line, rest[0] == '"' ? "unterminated string" : "unterminated regexp");
            return rest[0] == '"' ? new Token(TokenKind.String, Unescape(text), line) : new Token(TokenKind.Regex, text, line);
        }

        if (rest is [>= '0' and <= '9', ..] or ['.', >= '0' and <= '9', ..])
        {
            FloatText.ParsePrefix(rest, out int length);
            at += Math.Max(length, BuiltinLibrary.HexLength(rest));
            return new Token(TokenKind.Number, source[start..at], line);
        }

        while (at < source.Length && IsNameCharacter(source[at]))
        {
            at += source.AsSpan(at) is [_, ':', ':', >= 'A', ..] ? 3 : 1;
        }

        if (at > start)
        {
            string name = source[start..at];
            TokenKind kind = source.AsSpan(at) is ['(', ..] ? TokenKind.Call : TokenKind.Name;
            return new Token(IsKeyword(name) ? TokenKind.Symbol : kind, name, line);
        }

        if (rest is ['|', '&', ..])
        {
            throw Error(line, "|& is not supported");
        }

        at += rest switch
        {
            ['*', '*', '=', ..] => 3,
            ['+' or '-' or '*' or '/' or '%' or '^' or '=' or '!' or '<' or '>', '=', ..] or ['!', '~', ..] => 2,
            ['+' or '-' or '*' or '&' or '|' or '>', var second, ..] when second == rest[0] => 2,
            _ => 1,
        };
        return new Token(TokenKind.Symbol, source[start..at].Replace("**", "^"), line);
    }

    /// <summary>In a regular expression, brackets hide a slash.</summary>
    private static string? TakeQuoted(string source, ref int at)
    {
        char quote = source[at++];
        for (int start = at, firstMember = -1; at < source.Length && source[at] != '\n'; at++)
        {
            ReadOnlySpan<char> rest = source.AsSpan(at);
            if (rest[0] == quote && firstMember < 0)
            {
                return source[start..at++];
            }

            int classLength = firstMember >= 0 && rest is ['[', ':', ..] ? rest.IndexOf(":]") + 1 : 0;
            if (quote == '/' && firstMember < 0 && rest[0] == '[')
            {
                firstMember = at + (rest is [_, '^', ..] ? 2 : 1);
            }
            else if (rest[0] == ']' && at > firstMember)
            {
                firstMember = -1;
            }

            at += rest[0] == '\\' ? 1 : classLength;
        }

        return null;
    }
}
