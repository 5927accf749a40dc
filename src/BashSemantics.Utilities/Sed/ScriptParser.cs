namespace BashSemantics.Utilities.Sed;

/// <summary>Compiles a script into a flat list of instructions, in which blocks and labels have become jumps.</summary>
internal sealed class ScriptParser(ScriptReader reader, RegexFlags flags, CancellationToken cancellation)
{
    private readonly List<Instruction> script = [];
    private readonly Stack<Instruction> openBlocks = [];

    private bool Utf8 => !flags.HasFlag(RegexFlags.Bytes);

    public Instruction[] Parse()
    {
        for (reader.Skip(" \t\r\n;"); reader.Next != ScriptReader.End; reader.Skip(" \t\r\n;"))
        {
            var instruction = new Instruction();
            ParseAddresses(instruction);
            int letter = reader.Take();
            if (letter == ScriptReader.End)
            {
                throw reader.Error("missing command");
            }

            instruction.Letter = (char)letter;
            script.Add(instruction);
            ParseArguments(instruction);
        }

        if (openBlocks.Count > 0)
        {
            throw reader.Error("unmatched `{'", positioned: false);
        }

        foreach (Instruction branch in script)
        {
            if (branch.Letter is 'b' or 't' or 'T')
            {
                int target = branch.Text == "" ? script.Count : script.FindIndex(label => label.Letter == ':' && label.Text == branch.Text);
                if (target < 0)
                {
                    throw new UtilityException($"can't find label for jump to `{branch.Text}'");
                }

                branch.Number = target;
            }
        }

        return [.. script];
    }

    private void ParseAddresses(Instruction instruction)
    {
        instruction.First = ParseAddress();
        reader.Skip();
        if (instruction.First is not null && reader.Take(','))
        {
            reader.Skip();
            if (reader.Take('+'))
            {
                instruction.Last = new Address(AddressKind.LinesAfter, reader.TakeNumber() ?? 0);
            }
            else if (reader.Take('~'))
            {
                instruction.Last = new Address(AddressKind.NextMultiple, reader.TakeNumber() ?? 0);
            }
            else
            {
                instruction.Last = ParseAddress() ?? throw reader.Error("unexpected `,'");
            }

            reader.Skip();
        }

        if (instruction.First is { Kind: AddressKind.Line, Number: 0 } && instruction.Last?.Kind != AddressKind.Pattern
            && !(instruction.Last is null && reader.Next == 'r'))
        {
            reader.Take();
            throw reader.Error("invalid usage of line address 0");
        }

        instruction.Negated = reader.Take('!');
        reader.Skip();
    }

    private Address? ParseAddress()
    {
        if (reader.TakeNumber() is long line)
        {
            reader.Skip();
            long step = reader.Take('~') ? reader.TakeNumber() ?? 0 : 0;
            return new Address(step > 0 ? AddressKind.Step : AddressKind.Line, line, step);
        }

        if (!reader.Take('\\') && reader.Next != '/')
        {
            return reader.Take('$') ? new Address(AddressKind.Last) : null;
        }

        string pattern = reader.TakeDelimited(reader.Take(), isPattern: true) ?? throw reader.Error("unterminated address regex");
        RegexFlags modifiers = 0;
        for (reader.Skip(); reader.Next is 'I' or 'M'; reader.Skip())
        {
            modifiers |= reader.Take() == 'I' ? RegexFlags.IgnoreCase : RegexFlags.Multiline;
        }

        return new Address(AddressKind.Pattern, Pattern: Compile(pattern, modifiers));
    }

    private void ParseArguments(Instruction instruction)
    {
        switch (instruction.Letter)
        {
            case '#' or ':' or '}' when instruction.First is not null:
                throw reader.Error(
                    $"{(instruction.Letter == '#' ? "comments don't" : instruction.Letter + " doesn't")} want any addresses");
            case 'q' or 'Q' when instruction.Last is not null:
                throw reader.Error("command only uses one address");
            case '#':
                reader.TakeUntil("\n");
                return;
            case '{':
                openBlocks.Push(instruction);
                return;
            case '}':
                (openBlocks.Count > 0 ? openBlocks.Pop() : throw reader.Error("unexpected `}'")).Number = script.Count;
                break;
            case ':' or 'b' or 't' or 'T' or 'v':
                instruction.Text = reader.TakeUntil(" \t\r\n;}");
                if (instruction is { Letter: ':', Text: "" })
                {
                    throw reader.Error("\":\" lacks a label");
                }

                return;
            case 'a' or 'i' or 'c':
                instruction.Text = reader.TakeText();
                return;
            case 'r' or 'R' or 'w' or 'W':
                instruction.Text = TakeFileName();
                return;
            case 'e':
                instruction.Text = reader.TakeUntil("\n");
                return;
            case 'q' or 'Q' or 'l':
                reader.Skip();
                instruction.Number = reader.TakeNumber() is long number ? (int)Math.Min(number, int.MaxValue) : null;
                break;
            case 's':
                ParseSubstitution(instruction);
                break;
            case 'y':
                instruction.Translation = ParseTranslation();
                break;
            case '=' or 'd' or 'D' or 'F' or 'g' or 'G' or 'h' or 'H' or 'n' or 'N' or 'p' or 'P' or 'x' or 'z':
                break;
            default:
                throw reader.Error(instruction.Letter == '!' ? "multiple `!'s" : $"unknown command: `{instruction.Letter}'");
        }

        reader.Skip();
        if (!AtEndOfCommand())
        {
            reader.Take();
            throw reader.Error("extra characters after command");
        }
    }

    private bool AtEndOfCommand() => reader.Next is ScriptReader.End or '\n' or ';' or '}' or '#';

    private string TakeFileName()
    {
        if (reader.TakeUntil("\n") is not (not "" and var name))
        {
            throw reader.Error("missing filename in r/R/w/W commands");
        }

        return name;
    }

    private (string, string) TakePair(char letter)
    {
        int delimiter = reader.Take();
        if (reader.TakeDelimited(delimiter, isPattern: letter == 's') is not { } first
            || reader.TakeDelimited(delimiter, isPattern: false) is not { } second)
        {
            throw reader.Error($"unterminated `{letter}' command");
        }

        return (first, second);
    }

    private void ParseSubstitution(Instruction instruction)
    {
        (string pattern, string replacement) = TakePair('s');
        Substitution substitution = instruction.Substitution = new Substitution(replacement, Utf8);
        RegexFlags modifiers = 0;
        for (reader.Skip(); !AtEndOfCommand(); reader.Skip())
        {
            if (reader.TakeNumber() is long occurrence)
            {
                if (occurrence <= 0)
                {
                    throw reader.Error("number option to `s' command may not be zero");
                }

                substitution.Occurrence = occurrence;
                continue;
            }

            switch (reader.Take())
            {
                case 'g':
                    substitution.Global = true;
                    break;
                case 'p':
                    substitution.Prints = true;
                    break;
                case 'e':
                    substitution.Executes = true;
                    break;
                case 'i' or 'I':
                    modifiers |= RegexFlags.IgnoreCase;
                    break;
                case 'm' or 'M':
                    modifiers |= RegexFlags.Multiline;
                    break;
                case 'w':
                    instruction.Text = TakeFileName();
                    break;
                default:
                    throw reader.Error("unknown option to `s'");
            }
        }

        substitution.Pattern = Compile(pattern, modifiers);
        if (substitution.HighestGroup > substitution.Pattern?.GroupCount)
        {
            throw reader.Error($@"invalid reference \{substitution.HighestGroup} on `s' command's RHS");
        }
    }

    private Dictionary<int, byte[]> ParseTranslation()
    {
        (string from, string to) = TakePair('y');
        ReadOnlySpan<byte> source = ByteString.ToBytes(Unescape(from, isPattern: false));
        ReadOnlySpan<byte> target = ByteString.ToBytes(Unescape(to, isPattern: false));
        Dictionary<int, byte[]> translation = [];
        while (!source.IsEmpty && !target.IsEmpty)
        {
            RegexText.Decode(target, 0, Utf8, out int targetWidth);
            translation.TryAdd(RegexText.Decode(source, 0, Utf8, out int sourceWidth), target[..targetWidth].ToArray());
            source = source[sourceWidth..];
            target = target[targetWidth..];
        }

        if (!source.IsEmpty || !target.IsEmpty)
        {
            throw reader.Error("strings for `y' command are different lengths");
        }

        return translation;
    }

    private RegexMatcher? Compile(string pattern, RegexFlags modifiers)
    {
        try
        {
            return pattern == ""
                ? null
                : PosixRegex.Compile(Unescape(pattern, isPattern: true), flags | modifiers).CreateMatcher(cancellation);
        }
        catch (PatternException failure)
        {
            throw reader.Error(failure.Message);
        }
    }

    private static string Unescape(string text, bool isPattern)
    {
        var result = new StringBuilder();
        for (int at = 0; at < text.Length;)
        {
            char c = text[at++];
            if (c != '\\' || at == text.Length)
            {
                result.Append(c);
            }
            else if (ScriptReader.TakeEscape(text, ref at) is char value)
            {
                result.Append(value);
            }
            else if (text[at++] is var next && next == '\\' && !isPattern)
            {
                result.Append('\\');
            }
            else
            {
                result.Append('\\').Append(next);
            }
        }

        return result.ToString();
    }
}
