using System.Text;
using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Execution;

internal sealed class SelectNode(ForCommand syntax, CompileOptions options) : WordLoopNode(syntax, options)
{
    private const int TabWidth = 8, UsualColumns = 80;

    /// <summary>The parenthesis and blank after an item's number, and two blanks before the next column.</summary>
    private const int Punctuation = 4;

    protected override int Loop(Shell shell, ArraySegment<string> values)
    {
        int status = Status.Success;
        if (!TrapRunner.BeforeHeading(shell, Syntax) || values.Count == 0)
        {
            return status;
        }

        Builtin read = shell.Runtime.Builtins.Find("read")!;
        bool showsMenu = true;
        do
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
                bool isListed = Integers.TryParse(reply, out long choice) && choice > 0 && choice <= values.Count;
                if (!Assign(shell, isListed ? values[(int)choice - 1] : ""))
                {
                    return Status.Failure;
                }

                status = Body.Run(shell);
            }

            showsMenu = shell.Find(Names.Reply)?.Text is "";
        }
        while (GoesOn(shell));

        return status;
    }

    /// <summary>Numbered down the columns, and padded with tabs. What would fit on one row goes in one column.</summary>
    private static string Menu(Shell shell, ArraySegment<string> items)
    {
        bool isGiven = Integers.TryParseIndex(shell.Value("COLUMNS"), out int given) && given is > 0 and < int.MaxValue;
        int screen = isGiven ? given : UsualColumns;
        int digits = Integers.ToText(items.Count).Length;
        int width = items.Max(shell.Characters.Length) + digits + Punctuation;
        int columns = Math.Max(1, screen / width);
        int rows = (items.Count + columns - 1) / columns;
        if (rows == 1)
        {
            rows = items.Count;
        }

        var menu = new StringBuilder();
        for (int row = 0; row < rows; row++)
        {
            for (int item = row, start = 0; item < items.Count; item += rows, start += width)
            {
                string label = $"{Integers.ToText(item + 1).PadLeft(start == 0 ? Integers.ToText(rows).Length : digits)}) {items[item]}";
                menu.Append(label);
                if (item + rows < items.Count)
                {
                    Pad(menu, start + shell.Characters.Length(label), start + width);
                }
            }

            menu.Append('\n');
        }

        return menu.ToString();
    }

    private static void Pad(StringBuilder menu, int from, int to)
    {
        while (from < to)
        {
            bool tabFits = to / TabWidth > from / TabWidth;
            menu.Append(tabFits ? '\t' : ' ');
            from += tabFits ? TabWidth - (from % TabWidth) : 1;
        }
    }
}
