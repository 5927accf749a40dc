using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Execution;

/// <summary>One call of a builtin: its arguments, and the ways to answer in bash's words.</summary>
internal sealed class Invocation(Shell shell, Builtin builtin, ArraySegment<string> words)
{
    private bool writeFailed;

    public Shell Shell { get; } = shell;

    public string Name { get; } = words[0];

    /// <summary>The arguments that no option has taken.</summary>
    public ArraySegment<string> Operands { get; set; } = words[1..];

    /// <summary>The builtin that runs this one, as <c>command</c> does, which takes a special builtin's powers away.</summary>
    public Builtin? Runner { get; init; }

    /// <summary>Whether a program that the builtin runs may take the shell's place.</summary>
    public bool IsFinal { get; init; }

    /// <summary>Whether the innermost scope holds this command's own assignments.</summary>
    public bool HasScope { get; init; }

    /// <summary>For the builtins that parse no options.</summary>
    public bool AsksForHelp => Operands is ["--help", ..];

    /// <summary>Runs the builtin, which fails if any of its output was lost.</summary>
    public int Run()
    {
        Shell.CommandName = Name;
        int status = builtin.Run(this);
        Shell.CommandName = null;
        return status == Status.Success && writeFailed ? Status.Failure : status;
    }

    /// <summary>Takes the leading options. On failure it has reported why, and the builtin returns <see cref="Status.Misuse"/>.</summary>
    /// <param name="declared">
    /// The letters, each followed by a colon if it takes a value, or a semicolon if it may. A leading <c>+</c> also allows <c>+x</c>.
    /// </param>
    public bool TryParseOptions(string declared, out BuiltinOptions options)
    {
        options = default;
        while (Operands.Count > 0 && Operands[0] is [char sign, _, ..] word && (sign == '-' || (sign == '+' && declared is ['+', ..])))
        {
            Operands = Operands[1..];
            if (word == "--")
            {
                break;
            }

            if (word == "--help")
            {
                ShowHelp();
                return false;
            }

            if (!TryParseLetters(word, declared, ref options))
            {
                return false;
            }
        }

        return true;
    }

    public void SkipDoubleDash()
    {
        if (Operands is ["--", ..])
        {
            Operands = Operands[1..];
        }
    }

    /// <summary>The only operand as a number. On failure it has reported why; more than one operand drops the whole command.</summary>
    public bool TryOptionalInteger(long fallback, out long value)
    {
        SkipDoubleDash();
        value = fallback;
        if (Operands.Count > 0 && !Integers.TryParse(Operands[0], out value))
        {
            Fail($"{Operands[0]}: numeric argument required");
            return false;
        }

        if (Operands.Count > 1)
        {
            Fail("too many arguments");
            throw new ShellAbortException(AbortScope.TopLevelCommand);
        }

        return true;
    }

    /// <summary>
    /// Whether the operand was written as <c>name[...]</c>, with no quotes around the name, as in <c>unset m["$key"]</c>.
    /// </summary>
    public bool IsWrittenAsElement(string argument)
    {
        string[] fields = words.Array!;
        int position = Array.FindIndex(fields, field => ReferenceEquals(field, argument));
        return Shell.Command is SimpleCommand { Words: var written } && written.Length == words.Offset + words.Count
            && position >= 0 && WordShapes.IsElement(written[position].Text);
    }

    /// <summary>How to read the key in an operand. Under <c>assoc_expand_once</c> it has been expanded already.</summary>
    public KeyForm KeyFormOf(string argument) =>
        Shell.Is(Shopt.Assoc_Expand_Once) && IsWrittenAsElement(argument) ? KeyForm.Data : KeyForm.Usual;

    /// <summary>For a <see cref="Shortcut"/>, which has no invocation.</summary>
    public static int Write(Shell shell, string name, ReadOnlySpan<char> text)
    {
        Errno error = shell.Output.Write(1, text);
        if (error != Errno.None)
        {
            shell.ReportAs(name, $"write error: {error.Message()}");
        }

        return Status.Of(error == Errno.None);
    }

    public int Write(ReadOnlySpan<char> text) => Checked(Shell.Output.Write(1, text));

    public int WriteLine(string text) => Checked(Shell.Output.Write(1, text, endsLine: true));

    public int Fail(string message, int status = Status.Failure)
    {
        Shell.ReportAs(Name, message);
        return status;
    }

    public int InvalidName(string name) => Fail($"`{name}': not a valid identifier");

    /// <summary>Reports the message, if any, and the usage.</summary>
    public int Misuse(string? message = null)
    {
        if (message is not null)
        {
            Fail(message);
        }

        Shell.Output.Write(2, $"{Name}: usage: {builtin.Usage}\n");
        return EndIfPosix(Status.Misuse);
    }

    /// <summary>For the errors of a special builtin that POSIX makes fatal. A test of the status spares the shell.</summary>
    public int EndIfPosix(int status) => Shell.ErrorsIgnored == 0 ? EndIfPosixEvenInTest(status) : status;

    /// <param name="isFatalUnderBuiltin">Whether only <c>command</c> spares the shell, and <c>builtin</c> does not.</param>
    public int EndIfPosixEvenInTest(int status, bool isFatalUnderBuiltin = false)
    {
        bool isSpared = Runner is not null && (Runner.IsPrefix || !isFatalUnderBuiltin);
        bool ends = builtin.IsSpecial && !isSpared && Shell.Is(SetOptions.Posix) && !Shell.IsInteractive;
        return ends ? TrapRunner.ExitInPlace(Shell, status) : status;
    }

    /// <summary>Runs <c>help</c> for this builtin, as <c>--help</c> does.</summary>
    public int ShowHelp()
    {
        Builtin help = Shell.Runtime.Builtins.Find("help")!;
        help.Run(new Invocation(Shell, help, new[] { "help", Name }));
        return Status.Misuse;
    }

    private int Checked(Errno error)
    {
        if (error != Errno.None && !writeFailed)
        {
            writeFailed = true;
            Fail($"write error: {error.Message()}");
        }

        return Status.Of(error == Errno.None);
    }

    private bool TryParseLetters(string word, string declared, ref BuiltinOptions options)
    {
        for (int i = 1; i < word.Length; i++)
        {
            int known = char.IsAsciiLetter(word[i]) ? declared.IndexOf(word[i]) : -1;
            if (known < 0)
            {
                Misuse($"{word[0]}{word[i]}: invalid option");
                return false;
            }

            bool attached = i + 1 < word.Length;
            ReadOnlySpan<char> mark = declared.AsSpan(known + 1);
            bool takesValue = mark is [':', ..] || (mark is [';', ..] && (attached || Operands is [not ['-', _, ..], ..]));
            if (!takesValue)
            {
                options.Add(word[i], word[0] == '-', null);
                continue;
            }

            if (!attached && Operands.Count == 0)
            {
                Misuse($"{word[0]}{word[i]}: option requires an argument");
                return false;
            }

            options.Add(word[i], word[0] == '-', attached ? word[(i + 1)..] : Operands[0]);
            if (!attached)
            {
                Operands = Operands[1..];
            }
            break;
        }

        return true;
    }
}
