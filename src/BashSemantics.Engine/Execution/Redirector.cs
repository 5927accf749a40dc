using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Execution;

/// <summary>Applies a command's redirections to the shell's descriptor table.</summary>
internal sealed class Redirector(Redirection[] redirections)
{
    private const int FirstNamedDescriptor = 10;
    private readonly Targets?[] targets = new Targets[redirections.Length];

    public bool ChoosesDescriptor => Array.Exists(redirections, redirection => redirection.Variable is not null);

    /// <summary>Returns null, with nothing changed, if one of them fails.</summary>
    /// <param name="forProgram">Bash redirects a program in its own process, where even a fatal error fails only the command.</param>
    public SavedDescriptors? Apply(Shell shell, bool forProgram = false)
    {
        var saved = new SavedDescriptors();
        int done = 0;
        try
        {
            while (done < redirections.Length && Apply(shell, redirections[done], Target(done, forProgram), saved, forProgram))
            {
                done++;
            }
        }
        catch (ShellAbortException) when (forProgram || redirections[done].Document is not null)
        {
            // The error has been reported.
        }
        finally
        {
            if (done < redirections.Length)
            {
                saved.Restore(shell);
            }
        }

        return done < redirections.Length ? null : saved;
    }

    /// <summary>A program's redirections are expanded in its own process, so <c>cat &lt;&lt;&lt; $((i++))</c> leaves i alone.</summary>
    private WordPlan Target(int index, bool forProgram)
    {
        Targets compiled = targets[index] ??= Compile(redirections[index]);
        return forProgram ? compiled.ForProgram : compiled.InShell;
    }

    private static Targets Compile(Redirection redirection)
    {
        Word word = redirection.Document?.Body ?? redirection.Target;
        WordContext context = redirection.Kind switch
        {
            RedirectionKind.HereDocument => WordContext.HereDocument,
            RedirectionKind.HereString => WordContext.AssignedValue,
            _ => WordContext.Argument,
        };
        WordPart[] parts = redirection.Document?.IsQuoted == true
            ? [new LiteralPart(word.Text, IsQuoted: true)]
            : WordParser.Parse(word, context);
        WordPlan plan = context == WordContext.Argument
            ? WordCompiler.Argument(word)
            : WordCompiler.Compile(parts, context == WordContext.HereDocument);
        return new Targets(plan, plan.Constant is null && IsolatedPlan.IsNeededFor(parts) ? new IsolatedPlan(plan) : plan);
    }

    private static bool Apply(Shell shell, Redirection redirection, WordPlan target, SavedDescriptors saved, bool forProgram)
    {
        // Where the shell itself refuses, as in `set -C; : {fd}>file`, bash names the variable and not the file.
        string? blamed = redirection.Variable;
        if (forProgram && redirection.Variable is not null && redirection.Target.Text != "-")
        {
            // The variable would be set in the program's process, where nothing sees it.
            redirection = redirection with { Variable = null, Descriptor = shell.FreeDescriptor(FirstNamedDescriptor) };
        }

        if (redirection.Kind is RedirectionKind.HereDocument or RedirectionKind.HereString)
        {
            string text = target.Text(shell);
            byte[] bytes = redirection.Kind == RedirectionKind.HereString ? ByteString.ToLine(text) : ByteString.ToBytes(text);
            var input = new InputText(shell.Platform, bytes);
            return Install(shell, redirection, input, saved, "file descriptor out of range");
        }

        bool duplicates = redirection.Kind is RedirectionKind.DuplicateInput or RedirectionKind.DuplicateOutput;
        if (ExpandToOneWord(shell, target) is not { } word)
        {
            return Fail(shell, $"{blamed ?? redirection.Target.Text}: ambiguous redirect");
        }

        return duplicates ? Duplicate(shell, redirection, word, saved, forProgram) : Open(shell, redirection, word, saved, blamed);
    }

    private static string? ExpandToOneWord(Shell shell, WordPlan target)
    {
        if (target.IsOneField || (shell.Is(SetOptions.Posix) && target is not BracePlan))
        {
            return target.Text(shell);
        }

        var fields = new FieldList(1);
        target.AddFields(shell, fields);
        return fields.Count == 1 ? fields[0] : null;
    }

    private static bool Open(Shell shell, Redirection redirection, string path, SavedDescriptors saved, string? blamed = null)
    {
        RedirectionKind kind = redirection.Kind;
        OpenMode mode = kind switch
        {
            RedirectionKind.Input => OpenMode.Read,
            RedirectionKind.ReadWrite => OpenMode.Read | OpenMode.Write | OpenMode.Create,
            RedirectionKind.Append or RedirectionKind.AppendOutputAndError => OpenMode.Write | OpenMode.Create | OpenMode.Append,
            _ => OpenMode.Write | OpenMode.Create | OpenMode.Truncate,
        };
        if (kind != RedirectionKind.Input && shell.Is(SetOptions.Restricted))
        {
            return Fail(shell, $"{blamed ?? path}: restricted: cannot redirect output");
        }

        if (shell.ResourceLimits is not null && !IsWithinLimit(shell, shell.FreeDescriptor(0)))
        {
            return Fail(shell, $"{path}: {Errno.TooManyOpenFiles.Message()}");
        }

        if (kind is RedirectionKind.Output or RedirectionKind.OutputAndError && shell.Is(SetOptions.NoClobber))
        {
            // Exclusive creation keeps `set -C; : > lock` atomic.
            bool isDevice = shell.Files.Stat(path, followLink: true, out FileStatus status) == Errno.None
                && status.Kind != FileKind.Regular;
            mode = isDevice ? OpenMode.Write : OpenMode.Write | OpenMode.Create | OpenMode.Exclusive;
        }

        if (shell.Files.Open(path, mode, shell.Process.Termination, out OpenFile? file) is not Errno.None and Errno error)
        {
            return Fail(shell, error == Errno.Exists ? $"{blamed ?? path}: cannot overwrite existing file" : $"{path}: {error.Message()}");
        }

        if (kind is RedirectionKind.OutputAndError or RedirectionKind.AppendOutputAndError)
        {
            saved.Replace(shell, 2, file!.Retain());
        }

        return Install(shell, redirection, file!, saved, path);
    }

    private static bool Duplicate(Shell shell, Redirection redirection, string word, SavedDescriptors saved, bool forProgram)
    {
        if (word == "-")
        {
            return Close(shell, redirection, saved, forProgram);
        }

        bool moves = redirection.Target.Text.EndsWith('-');
        ReadOnlySpan<char> digits = moves ? word.AsSpan(0, word.Length - 1) : word;
        if (!Integers.IsDigits(digits) && word.Length > 0)
        {
            // `>&file` is `&>file`.
            return redirection is { Kind: RedirectionKind.DuplicateOutput, Descriptor: 1, Variable: null }
                ? Open(shell, redirection with { Kind = RedirectionKind.OutputAndError }, word, saved)
                : Fail(shell, $"{redirection.Variable ?? word}: ambiguous redirect");
        }

        int source = Integers.TryParseIndex(digits, out int number) ? number : -1;
        if (source == redirection.Descriptor && redirection.Variable is null)
        {
            return true;
        }

        if (shell.Descriptor(source) is not { } file)
        {
            if (redirection.Variable is not null)
            {
                ReportDuplication(shell, Errno.BadDescriptor);
            }

            return Fail(shell, $"{(moves ? digits : redirection.Target.Text)}: {Errno.BadDescriptor.Message()}");
        }

        // Bash brings the source of a move back only if it had to save the destination.
        bool restoresSource = forProgram || (redirection.Variable is null && shell.Descriptor(redirection.Descriptor) is not null);
        bool installed = Install(shell, redirection, file.Retain(), saved, word);
        if (moves)
        {
            Remove(shell, source, restoresSource ? saved : null, forProgram);
        }

        return installed;
    }

    private static bool Close(Shell shell, Redirection redirection, SavedDescriptors saved, bool forProgram)
    {
        int number = redirection.Descriptor;
        if (redirection.Variable is { } variable && !Integers.TryParseIndex(ValueOf(shell, variable), out number))
        {
            return Fail(shell, $"{variable}: ambiguous redirect");
        }

        Remove(shell, number, saved, forProgram);
        return true;
    }

    /// <param name="saved">Null to close the descriptor for good.</param>
    private static void Remove(Shell shell, int number, SavedDescriptors? saved, bool forProgram)
    {
        if (saved is null)
        {
            shell.Files.Descriptors.Set(number, null);
        }
        else
        {
            saved.Replace(shell, number, null);
        }

        if (!forProgram)
        {
            shell.Coprocess?.NoteClosed(shell, number);
        }
    }

    private static void ReportDuplication(Shell shell, Errno error) =>
        shell.Output.Write(2, $"{shell.SourceName}: redirection error: cannot duplicate fd: {error.Message()}\n");

    private static string? ValueOf(Shell shell, string variable) =>
        VariableReference.TryParse(shell, variable, out VariableReference reference)
            ? Parameter.For(reference.Name.Text, reference.Subscript, braced: true).Read(shell).Text
            : null;

    /// <param name="source">What an error calls the file.</param>
    private static bool Install(Shell shell, Redirection redirection, OpenFile file, SavedDescriptors saved, string source)
    {
        if (redirection.Variable is { } variable)
        {
            return InstallNamed(shell, variable, file, saved, source);
        }

        if (redirection.Descriptor >= FirstNamedDescriptor && !IsWithinLimit(shell, redirection.Descriptor))
        {
            file.Release();
            return Fail(shell, $"{redirection.Descriptor}: {Errno.BadDescriptor.Message()}");
        }

        saved.Replace(shell, redirection.Descriptor, file);
        return true;
    }

    /// <summary><c>{variable}&gt;file</c></summary>
    private static bool InstallNamed(Shell shell, string variable, OpenFile file, SavedDescriptors saved, string source)
    {
        int number = shell.FreeDescriptor(FirstNamedDescriptor);
        if (number >= ResourceLimits.MostDescriptors(shell))
        {
            file.Release();
            throw new LimitException($"descriptor limit exceeded ({number} open at once)");
        }

        if (shell.ResourceLimits is not null && !IsWithinLimit(shell, number))
        {
            file.Release();
            Errno error = number == FirstNamedDescriptor ? Errno.InvalidArgument : Errno.TooManyOpenFiles;
            ReportDuplication(shell, error);
            return Fail(shell, $"{source}: {error.Message()}");
        }

        // A descriptor that the shell chose outlives the command, unless varredir_close says otherwise.
        (shell.Is(Shopt.VarRedir_Close) ? saved : new SavedDescriptors()).Replace(shell, number, file);
        if (VariableReference.TryParse(shell, variable, out VariableReference reference) && shell.Assign(reference, new Scalar(number)))
        {
            return true;
        }

        shell.Files.Descriptors.Set(number, null);
        return Fail(shell, $"{variable}: cannot assign fd to variable");
    }

    private static bool IsWithinLimit(Shell shell, int number) => (ulong)number < ResourceLimits.Of(shell, Resource.OpenFiles).Soft;

    private static bool Fail(Shell shell, string message)
    {
        shell.Report(message);
        return false;
    }

    private sealed record Targets(WordPlan InShell, WordPlan ForProgram);
}
