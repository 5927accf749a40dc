using System.Globalization;
using System.Text;
using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Builtins;

/// <summary><c>read</c>: takes a line and splits it over variables.</summary>
internal sealed class Read()
    : Builtin("read [-ers] [-a array] [-d delim] [-i text] [-n nchars] [-N nchars] [-p prompt] [-t timeout] [-u fd] [name ...]")
{
    public override int Run(Invocation call)
    {
        if (!call.TryParseOptions("ersa:d:i:n:N:p:t:u:", out BuiltinOptions options))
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

        if (call.Operands.Count > 0 && !Identifiers.IsValid(call.Operands[0]) && !VariableReference.TryParse(call.Shell, call.Operands[0], out _))
        {
            return call.InvalidName(call.Operands[0]);
        }

        using CancellationTokenSource? timer = timeout is { } limit ? new CancellationTokenSource(limit) : null;
        var reader = new RecordReader(call.Shell, file, timer?.Token ?? default);
        string line = ReadLine(call.Shell, file, reader, options, count);
        if (reader.Error != Errno.None)
        {
            return call.Fail($"read error: {options.Value('u') ?? "0"}: {reader.Error.Message()}");
        }

        return !Assign(call, options, line) ? Status.Failure : reader.TimedOut ? 128 + Signals.Alarm : Status.Of(!reader.AtEnd);
    }

    private static bool TryGetTimeout(Invocation call, in BuiltinOptions options, out TimeSpan? timeout)
    {
        const double LongestSeconds = 2_000_000;
        string? given = options.Value('t');
        string? text = given ?? call.Shell.Variables[Names.Timeout]?.Text;
        double seconds = 0;
        bool valid = text is "" or "." || (double.TryParse(text, NumberStyles.AllowDecimalPoint | NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out seconds) && seconds >= 0);
        timeout = valid && (given is not null || seconds > 0) ? TimeSpan.FromMilliseconds(Math.Ceiling(Math.Min(seconds, LongestSeconds) * 1000)) : null;
        return valid || given is null || call.Fail($"{given}: invalid timeout specification") == Status.Success;
    }

    /// <summary>The count is -1 where there is no limit.</summary>
    private static bool TryGetCount(Invocation call, in BuiltinOptions options, out long count)
    {
        count = -1;
        return options.Value(options.LastOf("nN")) is not { } text
            || (Integers.TryParse(text, out count) && count is >= 0 and <= int.MaxValue)
            || call.Fail($"{text}: invalid number") == Status.Success;
    }

    /// <summary>A character that a backslash protected comes back marked: see <see cref="LineSplitter"/>.</summary>
    private static string ReadLine(Shell shell, OpenFile file, RecordReader reader, in BuiltinOptions options, long count)
    {
        char delimiter = options.Value('d') is { } given ? (given.Length > 0 ? given[0] : '\0') : '\n';
        bool raw = options.Has('r'), byCharacter = count >= 0 || delimiter != '\n';
        using IDisposable? terminal = options.Has('s') || byCharacter ? shell.Platform.ConfigureTerminal(file, echo: !options.Has('s'), lineBuffered: !byCharacter) : null;
        if (options.Value('p') is { } prompt && file.IsTerminal)
        {
            shell.Output.Write(2, prompt);
        }

        if (count >= 0)
        {
            return ReadCharacters(shell, reader, count, options.Has('N') ? null : delimiter, raw);
        }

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
                (record, i) = (reader.ReadUntil(delimiter), -1);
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
            count -= line.Length > before ? 1 : 0;
            shell.Limits.CheckString(line.Length);
        }

        return line.ToString();
    }

    private static void Append(StringBuilder line, char c, bool escaped)
    {
        if (c != '\0' && !(escaped && c == '\n'))
        {
            line.Append(escaped && c < 0x80 ? LineSplitter.Protect(c) : c);
        }
    }

    private static bool Assign(Invocation call, in BuiltinOptions options, string line)
    {
        Shell shell = call.Shell;
        var splitter = new LineSplitter(line, options.Has('N') ? FieldSeparators.None : shell.Separators);
        if (options.Value('a') is { } array)
        {
            var fields = new FieldList(4);
            while (!splitter.IsEmpty)
            {
                fields.Add(splitter.Next());
            }

            return Mapfile.TryFindArray(call, array, out Target target) && shell.AssignArray(target, fields.From(0));
        }

        for (int i = 0; i < call.Operands.Count; i++)
        {
            string name = call.Operands[i];
            if (!(VariableReference.TryParse(shell, name, out VariableReference reference) || call.InvalidName(name) == Status.Success)
                || !shell.Assign(reference, i == call.Operands.Count - 1 ? splitter.Rest() : splitter.Next()))
            {
                return false;
            }
        }

        return call.Operands.Count > 0 || shell.Assign(Names.Reply, LineSplitter.Unprotect(line));
    }
}
