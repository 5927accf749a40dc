using System.Globalization;
using System.Text;
using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Builtins;

/// <summary><c>read</c>: takes a line and splits it over variables.</summary>
internal sealed class Read()
    : Builtin("read [-ers] [-a array] [-d delim] [-i text] [-n nchars] [-N nchars] [-p prompt] [-t timeout] [-u fd] [name ...]")
{
    public override int Run(Invocation call)
    {
        if (!call.TryParseOptions("eErsa:d:i:n:N:p:t:u:", out BuiltinOptions options))
        {
            return Status.Misuse;
        }

        if (!TryGetTimeout(call, options, out TimeSpan? timeout) || !TryGetCount(call, options, out long count)
            || RecordReader.Open(call, options.Value('u')) is not { } file)
        {
            return Status.Failure;
        }

        if (timeout == TimeSpan.Zero)
        {
            call.Shell.Output.Flush();
            return Status.Of(file.WaitForInput(TimeSpan.Zero, call.Shell.Process.Termination));
        }

        if (call.Operands.Count > 0 && !IsAssignable(call, call.Operands[0]))
        {
            return call.InvalidName(call.Operands[0]);
        }

        var reader = new RecordReader(call.Shell, file, timeout);
        string line = ReadLine(call.Shell, file, reader, options, count);
        if (reader.Error != Errno.None)
        {
            return call.Fail($"read error: {options.Value('u') ?? "0"}: {reader.Error.Message()}");
        }

        if (!Assign(call, options, line))
        {
            return Status.Failure;
        }

        return reader.TimedOut ? ExitState.SignalBase + Signals.Alarm : Status.Of(!reader.AtEnd);
    }

    public override Shortcut? Specialize(ReadOnlySpan<Word> words, WordPlan[] plans)
    {
        bool raw = words is [{ Text: "-r" }, ..];
        if (raw)
        {
            words = words[1..];
        }

        var names = new Name[words.Length];
        for (int i = 0; i < names.Length; i++)
        {
            if (!Identifiers.IsValid(words[i].Text))
            {
                return null;
            }

            names[i] = Name.Of(words[i].Text);
        }

        return names.Length > 0 ? new BufferedLine(raw, names) : null;
    }

    private static bool IsAssignable(Invocation call, string name) =>
        Identifiers.IsValid(name) || VariableReference.TryParse(call.Shell, name, out _, call.KeyFormOf(name));

    /// <summary>Without <c>-t</c> it is <c>TMOUT</c>, where zero or nonsense means none.</summary>
    private static bool TryGetTimeout(Invocation call, in BuiltinOptions options, out TimeSpan? timeout)
    {
        if (options.Value('t') is not { } given)
        {
            TimeSpan? standing = ParseSeconds(call.Shell.Variables[Names.Timeout]?.Text);
            timeout = standing > TimeSpan.Zero ? standing : null;
            return true;
        }

        timeout = given is "" or "." ? TimeSpan.Zero : ParseSeconds(given);
        if (timeout is null)
        {
            call.Fail($"{given}: invalid timeout specification");
        }

        return timeout is not null;
    }

    private static TimeSpan? ParseSeconds(string? text)
    {
        const double Longest = 2_000_000;
        const NumberStyles Style = NumberStyles.AllowDecimalPoint | NumberStyles.AllowLeadingSign;
        return double.TryParse(text, Style, CultureInfo.InvariantCulture, out double seconds) && seconds >= 0
            ? TimeSpan.FromMilliseconds(Math.Ceiling(Math.Min(seconds, Longest) * 1000))
            : null;
    }

    /// <summary>The count is -1 where there is no limit.</summary>
    private static bool TryGetCount(Invocation call, in BuiltinOptions options, out long count)
    {
        count = -1;
        if (options.Value(options.LastOf("nN")) is { } text && !(Integers.TryParse(text, out count) && count is >= 0 and <= int.MaxValue))
        {
            call.Fail($"{text}: invalid number");
            return false;
        }

        return true;
    }

    /// <summary>A character that a backslash protected comes back marked: see <see cref="LineSplitter"/>.</summary>
    private static string ReadLine(Shell shell, OpenFile file, RecordReader reader, in BuiltinOptions options, long count)
    {
        char delimiter = RecordReader.Delimiter(options.Value('d'));
        bool raw = options.Has('r'), silent = options.Has('s'), byCharacter = count >= 0 || delimiter != '\n';
        using IDisposable? terminal =
            silent || byCharacter ? shell.Platform.ConfigureTerminal(file, echo: !silent, lineBuffered: !byCharacter) : null;
        if (options.Value('p') is { } prompt && file.IsTerminal)
        {
            shell.Output.Write(2, prompt);
        }

        return count >= 0
            ? ReadCharacters(shell, reader, count, options.Has('N') ? null : delimiter, raw)
            : ReadRecord(reader, delimiter, raw);
    }

    private static string ReadRecord(RecordReader reader, char delimiter, bool raw)
    {
        string record = reader.ReadUntil(delimiter);
        return record.AsSpan().ContainsAny('\0', raw ? '\0' : '\\') ? Unescape(reader, record, delimiter, raw) : record;
    }

    private static string Unescape(RecordReader reader, string record, char delimiter, bool raw)
    {
        var line = new StringBuilder();
        for (int i = 0; i < record.Length; i++)
        {
            if (record[i] != '\\' || raw)
            {
                Append(line, record[i], escaped: false);
            }
            else if (i + 1 < record.Length)
            {
                Append(line, record[++i], escaped: true);
            }
            else if (!reader.AtEnd)
            {
                Append(line, delimiter, escaped: true);
                record = reader.ReadUntil(delimiter);
                i = -1;
            }
        }

        return line.ToString();
    }

    private static string ReadCharacters(Shell shell, RecordReader reader, long count, char? delimiter, bool raw)
    {
        var line = new StringBuilder();
        bool escaped = false;
        while (count > 0 && reader.ReadCharacter() is [char first, ..] character && (escaped || first != delimiter))
        {
            int before = line.Length;
            if (escaped || raw || first != '\\')
            {
                Append(line, first, escaped);
                line.Append(character.AsSpan(1));
            }

            escaped = !escaped && !raw && first == '\\';
            if (line.Length > before)
            {
                count--;
            }

            shell.Limits.CheckString(line.Length);
        }

        return line.ToString();
    }

    private static void Append(StringBuilder line, char c, bool escaped)
    {
        if (c != '\0' && !(escaped && c == '\n'))
        {
            line.Append(escaped && char.IsAscii(c) ? LineSplitter.Protect(c) : c);
        }
    }

    private static bool Assign(Invocation call, in BuiltinOptions options, string line)
    {
        Shell shell = call.Shell;
        var splitter = new LineSplitter(line, options.Has('N') ? FieldSeparators.None : shell.Separators);
        if (options.Value('a') is { } array)
        {
            return Mapfile.TryFindArray(call, array, out Target target) && shell.AssignArray(target, splitter.All().From(0));
        }

        for (int i = 0; i < call.Operands.Count; i++)
        {
            string name = call.Operands[i];
            if (!VariableReference.TryParse(shell, name, out VariableReference reference, call.KeyFormOf(name)))
            {
                call.InvalidName(name);
                return false;
            }

            if (!shell.Assign(reference, i == call.Operands.Count - 1 ? splitter.Rest() : splitter.Next()))
            {
                return false;
            }
        }

        return call.Operands.Count > 0 || shell.Assign(Names.Reply, LineSplitter.Unprotect(line));
    }

    /// <summary><c>read [-r] name...</c>, where input is waiting.</summary>
    private sealed class BufferedLine(bool raw, Name[] names) : Shortcut
    {
        public override int TryRun(Shell shell)
        {
            if (shell.Descriptor(0) is not { HasBufferedInput: true } file || shell.Variables[Names.Timeout] is not null)
            {
                return Declined;
            }

            shell.CommandName = "read";
            var reader = new RecordReader(shell, file);
            string line = ReadRecord(reader, '\n', raw);
            if (reader.Error != Errno.None)
            {
                shell.ReportInCommand($"read error: 0: {reader.Error.Message()}");
            }

            bool succeeded = reader.Error == Errno.None && Assign(shell, line) && !reader.AtEnd;
            shell.CommandName = null;
            shell.LastArgument = names[^1].Text;
            return Status.Of(succeeded);
        }

        private bool Assign(Shell shell, string line)
        {
            var splitter = new LineSplitter(line, shell.Separators);
            for (int i = 0; i < names.Length; i++)
            {
                if (!shell.Assign(names[i], i == names.Length - 1 ? splitter.Rest() : splitter.Next()))
                {
                    return false;
                }
            }

            return true;
        }
    }
}
