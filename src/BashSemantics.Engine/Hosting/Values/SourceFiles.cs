using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;

namespace BashSemantics.Engine.Hosting.Values;

/// <summary>The files that a shell's functions came from, each read at most once.</summary>
internal sealed class SourceFiles(Shell shell, System.Text.Encoding? encoding = null)
{
    private readonly FileContext files = new(shell.Platform, shell.Files.Directory, shell.Files.Umask, new DescriptorTable());
    private readonly ScriptReader reader = shell.Runtime.Scripts with { Encoding = encoding ?? shell.Runtime.Scripts.Encoding };
    private readonly int mostBytes = shell.Limits.StringBytes;
    private readonly Dictionary<string, string[]> lines = [];

    public string? Locate(ShellFunction function)
    {
        string source = function.Source;
        bool isFile = source is not ("" or "environment" or "main")
            && files.Stat(source, followLink: true, out FileStatus status) == Errno.None && status.Kind == FileKind.Regular;
        return isFile ? files.FullPath(source) : null;
    }

    /// <summary>The run of comment lines that ends just above the definition, without their marks or any ruled lines.</summary>
    public string CommentAbove(ShellFunction function)
    {
        string[] source = Locate(function) is { } path ? Lines(path) : [];
        List<string> comment = [];
        for (int i = function.Line - 2; i >= 0 && i < source.Length && source[i].TrimStart(' ', '\t') is ['#', .. string rest]; i--)
        {
            bool isRule = rest.Length > 2 && !rest.AsSpan().ContainsAnyExcept("#-=* ");
            if (!isRule && !(i == 0 && rest.StartsWith('!')) && !rest.StartsWith(" shellcheck ", StringComparison.Ordinal))
            {
                rest = rest.TrimStart('#');
                comment.Insert(0, rest.StartsWith(' ') ? rest[1..] : rest);
            }
        }

        return string.Join('\n', comment).Trim('\n');
    }

    private string[] Lines(string path)
    {
        if (!lines.TryGetValue(path, out string[]? known))
        {
            ScriptReader.ReadBytes(files, path, mostBytes, CancellationToken.None, out ArraySegment<byte> content);
            lines[path] = known = reader.Decode(content).Split('\n');
        }

        return known;
    }
}
