using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Builtins;

/// <summary>What <c>dirs</c>, <c>pushd</c> and <c>popd</c> share. Entry 0 is the working directory, and the saved ones follow.</summary>
internal abstract class DirectoryStackBuiltin(string usage) : Builtin(usage)
{
    protected static string[] Entries(Shell shell) => [shell.WorkingDirectory, .. shell.DirectoryStack];

    protected static int Print(Invocation call) =>
        call.WriteLine(string.Join(' ', Array.ConvertAll(Entries(call.Shell), entry => TildePlan.Abbreviate(call.Shell, entry))));

    /// <summary>Reads <c>+N</c>, from the top, or <c>-N</c>. The entry may not exist. On failure it has reported why.</summary>
    protected static bool TryParsePosition(Invocation call, string word, out long position)
    {
        position = 0;
        if (word == "--help")
        {
            call.ShowHelp();
            return false;
        }

        if (!Integers.TryParse(word.AsSpan(1), out position))
        {
            call.Misuse($"{word}: invalid number");
            return false;
        }

        if (word[0] == '-')
        {
            position = call.Shell.DirectoryStack.Length - position;
        }

        return true;
    }

    protected static bool Exists(Shell shell, long position) => position >= 0 && position <= shell.DirectoryStack.Length;

    protected static int OutOfRange(Invocation call, string word) =>
        call.Fail(call.Shell.DirectoryStack.Length == 0 ? "directory stack empty" : $"{word}: directory stack index out of range");
}

/// <summary><c>dirs</c>: prints or clears the directory stack.</summary>
internal sealed class Dirs() : DirectoryStackBuiltin("dirs [-clpv] [+N] [-N]")
{
    public override int Run(Invocation call)
    {
        Shell shell = call.Shell;
        BuiltinOptions options = default;
        string? chosen = null;
        long position = 0;
        foreach (string word in call.Operands.TakeWhile(word => word != "--"))
        {
            if (word is "-c" or "-l" or "-p" or "-v")
            {
                options.Add(word[1], isOn: true, null);
            }
            else if (word is not ['+' or '-', ..])
            {
                return call.Misuse($"{word}: invalid option");
            }
            else if (TryParsePosition(call, word, out position))
            {
                chosen = word;
            }
            else
            {
                return Status.Misuse;
            }
        }

        if (options.Has('c'))
        {
            shell.DirectoryStack = [];
            return Status.Success;
        }

        string[] lines = [.. Entries(shell).Select((entry, index) =>
            (options.Has('v') ? $"{index,2}  " : "") + (options.Has('l') ? entry : TildePlan.Abbreviate(shell, entry)))];
        if (chosen is null)
        {
            return call.WriteLine(string.Join(options.Has('p') || options.Has('v') ? '\n' : ' ', lines));
        }

        return Exists(shell, position) ? call.WriteLine(lines[position]) : OutOfRange(call, chosen[1..]);
    }
}

/// <summary><c>pushd</c>: saves the directory and goes to another, or turns the stack. With <c>-n</c> the shell stays put.</summary>
internal sealed class Pushd() : DirectoryStackBuiltin("pushd [-n] [+N | -N | dir]")
{
    public override int Run(Invocation call)
    {
        ArraySegment<string> words = call.Operands;
        bool stays = false;
        long? top = null;
        for (; words.Count > 0 && words[0] is (['+', ..] or ['-', _, ..]) and not "--"; words = words[1..])
        {
            string word = words[0];
            if (word == "-n")
            {
                stays = true;
                continue;
            }

            if (!TryParsePosition(call, word, out long position))
            {
                return Status.Misuse;
            }

            if (!Exists(call.Shell, position))
            {
                return OutOfRange(call, word);
            }

            top = position;
        }

        if (words is ["--", ..])
        {
            words = words[1..];
        }

        if (top is not null)
        {
            return Rotate(call, (int)top, stays);
        }

        if (words.Count > 0)
        {
            return Push(call, words, stays);
        }

        return stays ? Status.Success : Swap(call);
    }

    private static int Push(Invocation call, ArraySegment<string> operands, bool stays)
    {
        string saved = stays ? operands[0] : call.Shell.WorkingDirectory;
        if (!stays && Cd.Change(call, operands) != Status.Success)
        {
            return Status.Failure;
        }

        call.Shell.DirectoryStack = [saved, .. call.Shell.DirectoryStack];
        return Print(call);
    }

    private static int Swap(Invocation call) =>
        Entries(call.Shell) is [string first, string second, .. string[] rest]
            ? Become(call, [second, first, .. rest])
            : call.Fail("no other directory");

    private static int Rotate(Invocation call, int top, bool stays)
    {
        string[] entries = Entries(call.Shell), turned = [.. entries[top..], .. entries[..top]];
        call.Shell.DirectoryStack = turned[1..];
        return stays ? Status.Success : Become(call, turned);
    }

    /// <summary>The stack changes even if its new top cannot be entered.</summary>
    private static int Become(Invocation call, string[] entries)
    {
        call.Shell.DirectoryStack = entries[1..];
        return Cd.Change(call, entries[..1]) == Status.Success ? Print(call) : Status.Failure;
    }
}

/// <summary><c>popd</c>: drops an entry of the stack. Dropping the top goes to the next.</summary>
internal sealed class Popd() : DirectoryStackBuiltin("popd [-n] [+N | -N]")
{
    public override int Run(Invocation call)
    {
        bool stays = false;
        string chosen = "";
        long position = 0;
        foreach (string word in call.Operands.TakeWhile(word => word is not ("--" or "")))
        {
            if (word == "-n")
            {
                stays = true;
            }
            else if (word is not ['+' or '-', ..])
            {
                return call.Misuse($"{word}: invalid argument");
            }
            else if (TryParsePosition(call, word, out position))
            {
                chosen = word;
            }
            else
            {
                return Status.Misuse;
            }
        }

        string[] saved = call.Shell.DirectoryStack;
        if (saved.Length == 0 || !Exists(call.Shell, position))
        {
            return OutOfRange(call, chosen);
        }

        if (position == 0 && !stays && Cd.Change(call, saved[..1]) != Status.Success)
        {
            return Status.Failure;
        }

        int dropped = (int)Math.Max(position - 1, 0);
        call.Shell.DirectoryStack = [.. saved[..dropped], .. saved[(dropped + 1)..]];
        return Print(call);
    }
}
