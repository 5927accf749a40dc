using System.Text;
using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Patterns;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Builtins;

/// <summary><c>help</c>: describes builtins and the shell's grammar.</summary>
internal sealed class Help() : Builtin("help [-dms] [pattern ...]")
{
    private const int DefaultColumns = 80, FewestColumns = 8, WidestColumn = 128;

    public override int Run(Invocation call)
    {
        if (!call.TryParseOptions("dms", out BuiltinOptions options))
        {
            return Status.Misuse;
        }

        if (call.Operands.Count == 0)
        {
            return call.Write(Overview(call.Shell));
        }

        if (Glob.HasWildcards(call.Operands[0], extended: true))
        {
            string noun = call.Operands.Count > 1 ? "keywords" : "keyword";
            call.WriteLine($"Shell commands matching {noun} `{string.Join(", ", call.Operands.ToArray())}'\n");
        }

        HelpTopic[] topics = [.. call.Operands.SelectMany(Matching)];
        string last = call.Operands[^1];
        return topics.Length == 0
            ? call.Fail($"no help topics match `{last}'.  Try `help help' or `man -k {last}' or `info {last}'.")
            : call.Write(string.Concat(topics.Select(topic => Describe(call.Shell, topic, options))));
    }

    /// <summary>Those that the pattern matches whole, or else those that start with it.</summary>
    private static HelpTopic[] Matching(string pattern)
    {
        var glob = Glob.Compile(pattern, GlobOptions.Extended);
        HelpTopic[] whole = Array.FindAll(HelpTopic.All, topic => topic.Name == pattern || glob.IsMatch(topic.Name));
        return whole.Length > 0 ? whole : Array.FindAll(HelpTopic.All, topic => topic.Name.StartsWith(pattern, StringComparison.Ordinal));
    }

    private static string Synopsis(Shell shell, HelpTopic topic) => topic.Grammar ?? shell.Runtime.Builtins.Find(topic.Name)!.Usage;

    private static string Version(Shell shell) => BashVersion.Banner(shell.Platform.Machine.SystemName.MachineType);

    private static string Describe(Shell shell, HelpTopic topic, BuiltinOptions options)
    {
        string title = $"{topic.Name} - {topic.Summary}\n", synopsis = Synopsis(shell, topic);
        string body = string.Concat($"{topic.Summary}\n\n{topic.Details}".Split('\n').Select(line => $"    {line}\n"));
        if (options.Has('d'))
        {
            return title;
        }

        if (options.Has('m'))
        {
            return $"NAME\n    {title}\nSYNOPSIS\n    {synopsis}\n\nDESCRIPTION\n{body}\nSEE ALSO\n    bash(1)\n\n"
                + $"IMPLEMENTATION\n    {Version(shell)}\n    {BashVersion.Disclaimer}\n\n";
        }

        return $"{topic.Name}: {synopsis}\n{(options.Has('s') ? "" : body)}";
    }

    private static string Overview(Shell shell)
    {
        var text = new StringBuilder(Version(shell)).Append("""

            The shell itself provides the commands below.
            `help name' describes one of them, and `help -s name' gives only its synopsis.
            `help -d "*"' gives one line for each.
            Any other command is a program, with documentation of its own.

            A command marked with * has been disabled by `enable -n'.


            """.ReplaceLineEndings("\n"));
        long columns = Integers.TryParse(shell.Value("COLUMNS"), out long given) && given >= FewestColumns ? given : DefaultColumns;
        int width = (int)Math.Min(columns / 2, WidestColumn), height = (HelpTopic.All.Length + 1) / 2;
        for (int row = 0; row < height; row++)
        {
            string right = row + height < HelpTopic.All.Length ? Cell(shell, HelpTopic.All[row + height], width - 2) : "";
            text.Append(Cell(shell, HelpTopic.All[row], width - 1).PadRight(width)).Append(right).Append('\n');
        }

        return text.ToString();
    }

    private static string Cell(Shell shell, HelpTopic topic, int width)
    {
        string cell = (shell.DisabledBuiltins.Contains(topic.Name) ? "*" : " ") + Synopsis(shell, topic);
        return cell.Length < width ? cell : cell[..(width - 1)] + ">";
    }
}
