using BashSemantics.Engine.Execution;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Builtins;

/// <summary><c>type</c>: says what each name would run.</summary>
internal sealed class TypeBuiltin() : Builtin("type [-afptP] name [name ...]")
{
    public override int Run(Invocation call)
    {
        call.Operands = call.Operands.Select((word, index) => call.Operands.Take(index).All(IsOption) ? Shorten(word) : word).ToArray();
        if (!call.TryParseOptions("afptP", out BuiltinOptions options))
        {
            return Status.Misuse;
        }

        int status = Status.Success;
        char form = options.LastOf("ptP");
        foreach (string name in call.Operands)
        {
            Meaning[] meanings = [.. Meaning.Of(call.Shell, name, options.Has('a'))
                .Where(meaning => options.Has('P') ? meaning.Kind == "file" : !options.Has('f') || meaning.Kind != "function")
                .Take(options.Has('a') ? int.MaxValue : 1)];
            foreach (Meaning meaning in meanings.Where(meaning => form is '\0' or 't' || meaning.Kind == "file"))
            {
                call.WriteLine(form switch { '\0' => meaning.Sentence(), 't' => meaning.Kind, _ => meaning.Reusable });
            }

            status = meanings.Length > 0 ? status : form == '\0' ? call.Fail($"{name}: not found") : Status.Failure;
        }

        return status;
    }

    private static bool IsOption(string word) => word is ['-', ..] and not "--";

    private static string Shorten(string word) =>
        word is "-type" or "--type" or "-path" or "--path" or "-all" or "--all" ? $"-{word.TrimStart('-')[0]}" : word;
}

/// <summary>One thing that a command name can stand for.</summary>
/// <param name="Reusable">As <c>command -v</c> prints it.</param>
internal sealed record Meaning(string Kind, string Reusable, Func<string> Sentence)
{
    public static string[] Keywords { get; } = "if then else elif fi case esac for select while until do done in function time { } ! [[ ]] coproc".Split(' ');

    /// <summary>In the order of lookup.</summary>
    /// <param name="everyFile">Whether to go on past the first file on <c>PATH</c>.</param>
    /// <param name="absolute">Whether a relative path is made whole.</param>
    public static IEnumerable<Meaning> Of(
        Shell shell, string name, bool everyFile = false, string? searchPath = null, bool absolute = false)
    {
        if (shell.Is(Shopt.Expand_Aliases) && shell.Aliases?[name] is { } alias)
        {
            yield return new("alias", $"alias {name}={Quoting.Single(alias)}", () => $"{name} is aliased to `{alias}'");
        }

        if (Array.IndexOf(Keywords, name) >= 0)
        {
            yield return new("keyword", name, () => $"{name} is a shell keyword");
        }

        if (shell.Functions.Find(name) is { } function)
        {
            yield return new("function", name, () => $"{name} is a function\n{CommandPrinter.PrintFunction(name, function.Body.Syntax)}");
        }

        if (shell.FindBuiltin(name) is { } builtin)
        {
            yield return new("builtin", name, () => $"{name} is a {(builtin.IsSpecial && shell.Is(SetOptions.Posix) ? "special " : "")}shell builtin");
        }

        foreach (string found in Files(shell, name, everyFile, searchPath))
        {
            bool hashed = !everyFile && shell.HashedCommands?.Paths[name] == found;
            bool isSearched = found != name && !hashed;
            string path = isSearched && (absolute || shell.Value("PATH") is null or "") ? shell.Files.FullPath(found) : found;
            yield return new("file", path, () => hashed ? $"{name} is hashed ({path})" : $"{name} is {path}");
        }
    }

    private static List<string> Files(Shell shell, string name, bool everyFile, string? searchPath)
    {
        ProgramLocator locator = ProgramRunner.Locator(shell, searchPath);
        if (ProgramRunner.IsPath(shell.Platform, name))
        {
            return locator.IsExecutable(name) || locator.Inspect(name).IsInProcess ? [name] : [];
        }

        ProgramTarget? first =
            ProgramRunner.Find(shell, name, searchPath, hits: !everyFile && shell.HashedCommands?.Paths[name] is not null ? 1 : null);
        if (!everyFile)
        {
            return first is null || (shell.Is(SetOptions.Posix) && !first.IsInProcess && !locator.IsExecutable(first.Path)) ? [] : [first.Path];
        }

        List<string> found = locator.SearchAll(name);
        return first?.IsInProcess == true && !found.Contains(first.Path) ? [first.Path, .. found] : found;
    }
}
