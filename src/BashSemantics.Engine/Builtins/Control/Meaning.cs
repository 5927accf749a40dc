using BashSemantics.Engine.Execution;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Builtins;

/// <summary>One thing that a command name can stand for.</summary>
/// <param name="Reusable">As <c>command -v</c> prints it.</param>
internal sealed record Meaning(string Kind, string Reusable, Func<string> Sentence)
{
    public static string[] Keywords { get; } =
        "if then else elif fi case esac for select while until do done in function time { } ! [[ ]] coproc".Split(' ');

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
            string special = builtin.IsSpecial && shell.Is(SetOptions.Posix) ? "special " : "";
            yield return new("builtin", name, () => $"{name} is a {special}shell builtin");
        }

        foreach (string found in Files(shell, name, everyFile, searchPath))
        {
            bool hashed = !everyFile && shell.HashedCommands?.Paths[name] == found;
            bool isSearched = found != name && !hashed;
            string path = isSearched && (absolute || shell.Value("PATH") is null or "") ? LogicalPath(shell, found) : found;
            yield return new("file", path, () => hashed ? $"{name} is hashed ({path})" : $"{name} is {path}");
        }
    }

    private static string LogicalPath(Shell shell, string path) => shell.Platform.Files.RootLength(path) > 0
        ? path
        : $"{shell.WorkingDirectory.TrimEnd('/')}/{(path is ['.', '/', ..] ? path[2..] : path)}";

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
            bool isRefused = shell.Is(SetOptions.Posix) && first is { IsInProcess: false } && !locator.IsExecutable(first.Path);
            return first is null || isRefused ? [] : [first.Path];
        }

        List<string> found = locator.SearchAll(name);
        return first?.IsInProcess == true && !found.Contains(first.Path) ? [first.Path, .. found] : found;
    }
}
