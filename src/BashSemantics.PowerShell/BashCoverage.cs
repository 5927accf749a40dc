using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.Hosting.Watches;
using BashSemantics.Engine.Text;

namespace BashSemantics;

/// <summary>What has run of one script file.</summary>
public sealed class BashCoverage
{
    internal BashCoverage(FileCoverage file)
    {
        Path = HostPath.ToHost(file.Path);
        Lines = [.. file.Lines.Select(line => new BashLineCoverage(line))];
        Functions = [.. file.Functions.Select(function => new BashFunctionCoverage(function))];
        Branches = file.Branches;
    }

    public string Path { get; }

    /// <summary>Those on which a command starts.</summary>
    public BashLineCoverage[] Lines { get; }

    public int[] MissedLines => [.. Lines.Where(line => line.Hits == 0).Select(line => line.Number)];

    /// <summary>The missed lines as text, such as <c>4, 10-17</c>. A range runs on over lines that hold no command.</summary>
    public string MissedRanges
    {
        get
        {
            List<string> ranges = [];
            for (int first = 0; first < Lines.Length; first++)
            {
                int last = first;
                if (Lines[first].Hits > 0)
                {
                    continue;
                }

                while (last + 1 < Lines.Length && Lines[last + 1].Hits == 0)
                {
                    last++;
                }

                ranges.Add(last == first ? $"{Lines[first].Number}" : $"{Lines[first].Number}-{Lines[last].Number}");
                first = last;
            }

            return string.Join(", ", ranges);
        }
    }

    /// <summary>100 for a file with no lines that count.</summary>
    public double LinePercent => Percent(Lines.Count(line => line.Hits > 0), Lines.Length);

    /// <summary>100 for a file with no branches.</summary>
    public double BranchPercent => Percent(Branches.Count(branch => branch.Hits > 0), Branches.Count);

    public BashFunctionCoverage[] Functions { get; }

    internal List<BranchCount> Branches { get; }

    public override string ToString() => Path;

    private static double Percent(int part, int whole) => whole == 0 ? 100 : 100.0 * part / whole;
}

public sealed class BashLineCoverage
{
    internal BashLineCoverage(LineCount count) => Count = count;

    public int Number => Count.Number;

    /// <summary>Those of the line's command that ran most often.</summary>
    public long Hits => Count.Hits;

    internal LineCount Count { get; }

    public override string ToString() => FormattableString.Invariant($"{Number}: {Hits}");
}

public sealed class BashFunctionCoverage
{
    internal BashFunctionCoverage(FunctionCount count) => Count = count;

    public string Name => ByteString.ToUnicode(Count.Name);

    public int Line => Count.Line;

    public long Hits => Count.Hits;

    internal FunctionCount Count { get; }

    public override string ToString() => FormattableString.Invariant($"{Name}: {Hits}");
}
