using System.Text;
using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Execution;

internal sealed class SelectNode(Shell compiling, ForCommand syntax, int depth) : WordLoopNode(compiling, syntax, depth)
{
    private const int TabWidth = 8;

    protected override int Loop(Shell shell, ArraySegment<string> values)
    {
        Builtin read = shell.Runtime.Builtins.Find("read")!;
        int status = Status.Success;
        for (bool showsMenu = true, goesOn = TrapRunner.BeforeHeading(shell, Syntax) && values.Count > 0; goesOn; goesOn = GoesOn(shell))
        {
            shell.Output.Write(2, (showsMenu ? Menu(shell, values) : "") + (shell.Value("PS3") ?? "#? "));
            if (read.Run(new Invocation(shell, read, (string[])["read"])) != Status.Success)
            {
                shell.Output.Write(1, "\n");
                return Status.Failure;
            }

            string reply = shell.Find(Names.Reply)?.Text ?? "";
            if (reply.Length > 0)
            {
                if (!Assign(shell, Integers.TryParse(reply, out long choice) && choice > 0 && choice <= values.Count ? values[(int)choice - 1] : ""))
                {
                    return Status.Failure;
                }

                status = Body.Run(shell);
            }

            showsMenu = shell.Find(Names.Reply)?.Text is "";
        }

        return status;
    }

    /// <summary>Numbered down the columns, and padded with tabs. What would fit on one row goes in one column.</summary>
    private static string Menu(Shell shell, ArraySegment<string> items)
    {
        int screen = Integers.TryParse(shell.Value("COLUMNS"), out long given) && given is > 0 and < int.MaxValue ? (int)given : 80;
        int digits = Integers.ToText(items.Count).Length, width = items.Max(shell.Characters.Length) + digits + 4;
        int columns = Math.Max(1, screen / width), rows = (items.Count + columns - 1) / columns;
        rows = rows == 1 ? items.Count : rows;
        var menu = new StringBuilder();
        for (int row = 0; row < rows; row++)
        {
            for (int item = row, start = 0; item < items.Count; item += rows, start += width)
            {
                string label = $"{Integers.ToText(item + 1).PadLeft(start == 0 ? Integers.ToText(rows).Length : digits)}) {items[item]}";
                menu.Append(label);
                for (int at = start + shell.Characters.Length(label); item + rows < items.Count && at < start + width;)
                {
                    bool tabFits = (start + width) / TabWidth > at / TabWidth;
                    menu.Append(tabFits ? '\t' : ' ');
                    at += tabFits ? TabWidth - (at % TabWidth) : 1;
                }
            }

            menu.Append('\n');
        }

        return menu.ToString();
    }
}
