using System.Collections.Concurrent;
using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Hosting.Calls;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Hosting.Watches;

/// <summary>Counts the commands, branches and functions that run in some files.</summary>
/// <exception cref="HostException">A file cannot be read.</exception>
internal sealed class Coverage(IEnumerable<string> paths) : Watch
{
    private readonly ConcurrentDictionary<string, FileCoverage?> byPath = new(StringComparer.Ordinal);

    public List<FileCoverage> Files { get; } = [.. paths.Select(path => new FileCoverage(path))];

    protected override Observer Attach(CallLine line) => new Counting(this);

    private FileCoverage? Find(string path) =>
        byPath.GetOrAdd(path, _ => Files.Find(file => file.Path == path) ?? Files.Find(file => file.Outline.IsAt(path)));

    private sealed class Counting(Coverage coverage) : Observer
    {
        // Commands come in runs from one file, whose path is one object. Threads may race on these, as any value is right.
        private Found last = new(null, null), beforeLast = new(null, null);

        public override void BeforeCommand(Shell shell, Command command) => FileOf(command)?.CountStep(command);

        public override void OnHeading(Shell shell, Command command) => FileOf(command)?.CountStep(command);

        public override void OnBranch(Shell shell, Command choice, int arm) => FileOf(choice)?.CountBranch(choice, arm);

        public override void OnFunction(Shell shell, ShellFunction function) =>
            FileOf(function.Body.Syntax)?.CountFunction(function.Body.Syntax);

        private FileCoverage? FileOf(Command command)
        {
            string? path = command.Span.File;
            Found found = last;
            if (ReferenceEquals(found.Path, path))
            {
                return found.File;
            }

            Found other = beforeLast;
            if (!ReferenceEquals(other.Path, path))
            {
                other = new Found(path, path is null ? null : coverage.Find(path));
            }

            beforeLast = found;
            last = other;
            return other.File;
        }

        private sealed record Found(string? Path, FileCoverage? File);
    }
}
