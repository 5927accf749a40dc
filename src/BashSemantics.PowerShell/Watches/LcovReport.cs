using System.Globalization;
using System.Text;
using BashSemantics.Engine.Hosting.Watches;
using BashSemantics.Engine.Text;

namespace BashSemantics.Watches;

/// <summary>The tracefile that <c>genhtml</c> reads.</summary>
internal static class LcovReport
{
    public static string Write(List<Covered> files)
    {
        var report = new StringBuilder();
        foreach (Covered file in files)
        {
            if (file.Path.AsSpan().ContainsAny('\n', '\r'))
            {
                throw Errors.Invalid($"The Lcov format has no way to write the line break in the name '{file.Path}'.");
            }

            Add($"TN:\nSF:{file.Path}");
            foreach (FunctionCount function in file.Functions)
            {
                Add($"FN:{function.Line},{NameOf(function, file)}");
            }

            foreach (FunctionCount function in file.Functions)
            {
                Add($"FNDA:{function.Hits},{NameOf(function, file)}");
            }

            Add($"FNF:{file.Functions.Length}\nFNH:{file.Functions.Count(function => function.Hits > 0)}");
            foreach (BranchCount branch in file.Branches)
            {
                Add($"BRDA:{branch.Line},{branch.Block},{branch.Arm},{branch.Hits}");
            }

            Add($"BRF:{file.Branches.Length}\nBRH:{file.Branches.Count(branch => branch.Hits > 0)}");
            foreach (LineCount line in file.Lines)
            {
                Add($"DA:{line.Number},{line.Hits}");
            }

            Add($"LF:{file.Lines.Length}\nLH:{file.Lines.Count(line => line.Hits > 0)}\nend_of_record");
        }

        return report.ToString();

        void Add(FormattableString line) => report.Append(line.ToString(CultureInfo.InvariantCulture)).Append('\n');
    }

    /// <summary>The format knows a function by its name, which a script may define twice.</summary>
    private static string NameOf(FunctionCount function, Covered file)
    {
        string name = ByteString.ToUnicode(function.Name).Replace(',', '_');
        return file.Functions.Count(other => other.Name == function.Name) > 1 ? $"{name}@{Integers.ToText(function.Line)}" : name;
    }
}
