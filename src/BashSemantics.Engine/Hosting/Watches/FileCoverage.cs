using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Hosting.Watches;

/// <param name="Hits">Those of the line's command that ran most often.</param>
/// <param name="Commands">How many start on the line.</param>
internal sealed record LineCount(int Number, long Hits, int Commands, int CommandsRun);

/// <param name="Block">Numbers the choices of the file.</param>
internal sealed record BranchCount(int Line, int Block, int Arm, long Hits);

internal sealed record FunctionCount(string Name, int Line, int LastLine, long Hits);

/// <summary>The counts for one file. Any thread may add to them.</summary>
internal sealed class FileCoverage
{
    /// <summary>By line, and on each the few that start there.</summary>
    private readonly Counter[]?[] counters;

    private readonly List<Counter> all = [];

    public FileCoverage(string path)
    {
        Path = path;
        Outline = ScriptOutline.Read(path);
        counters = new Counter[Outline.Lines.Length + 1][];
        for (int i = 0; i < Outline.Commands.Count; i++)
        {
            AddCounters(Outline.Commands[i], block: i);
        }
    }

    private enum Kind { Step, Function, IfArm, CaseArm, RightSide }

    public string Path { get; }

    public ScriptOutline Outline { get; }

    public List<LineCount> Lines =>
    [
        .. from counter in all
           where counter.Kind == Kind.Step
           group counter by counter.Start.Line into line
           orderby line.Key
           select new LineCount(line.Key, line.Max(step => step.Hits), line.Count(), line.Count(step => step.Hits > 0)),
    ];

    public List<BranchCount> Branches =>
    [
        .. from counter in all
           where counter.Kind is Kind.IfArm or Kind.CaseArm or Kind.RightSide
           orderby counter.Line
           select new BranchCount(counter.Line, counter.Block, counter.Arm, counter.Hits),
    ];

    public List<FunctionCount> Functions =>
    [
        .. from counter in all
           where counter.Function is not null
           let span = counter.Function!.Span
           select new FunctionCount(counter.Function!.Name.Text, span.Start.Line, span.End.Line, counter.Hits),
    ];

    public void CountStep(Command command) => Count(command.Span.Start, Kind.Step, arm: 0);

    public void CountFunction(Command body) => Count(body.Span.Start, Kind.Function, arm: 0);

    public void CountBranch(Command choice, int arm) => Count(choice.Span.Start, KindOf(choice), arm);

    private static Kind KindOf(Command choice) => choice switch
    {
        IfCommand => Kind.IfArm,
        CaseCommand => Kind.CaseArm,
        _ => Kind.RightSide,
    };

    /// <summary>A report shows a branch on a line that counts, and a lone <c>if</c> or <c>{</c> is none.</summary>
    private static int FirstStepLine(Command command) =>
        (CommandWalker.Walk(command).FirstOrDefault(ScriptOutline.IsStep) ?? command).Span.Start.Line;

    private void AddCounters(Command command, int block)
    {
        SourceLocation start = command.Span.Start;
        if (ScriptOutline.IsStep(command))
        {
            Add(new Counter(start, Kind.Step, arm: 0));
        }

        switch (command)
        {
            case FunctionDefinition function:
                Add(new Counter(function.Body.Span.Start, Kind.Function, arm: 0) { Function = function });
                break;
            case IfCommand choice:
                // An `elif` is no arm of its own: it has arms.
                bool hasElif = choice.Else is IfCommand next && next.Span.End == choice.Span.End;
                AddArms(hasElif ? 1 : 2, _ => FirstStepLine(choice.Test));
                break;
            case CaseCommand choice:
                AddArms(choice.Clauses.Length, _ => start.Line);
                break;
            case AndOrList list:
                AddArms(list.Rest.Length, arm => FirstStepLine(list.Rest[arm].Command));
                break;
        }

        void AddArms(int count, Func<int, int> lineOf)
        {
            for (int arm = 0; arm < count; arm++)
            {
                Add(new Counter(start, KindOf(command), arm) { Block = block, Line = lineOf(arm) });
            }
        }
    }

    private void Add(Counter counter)
    {
        all.Add(counter);
        counters[counter.Start.Line] = [.. counters[counter.Start.Line] ?? [], counter];
    }

    private void Count(SourceLocation start, Kind kind, int arm)
    {
        // The file may have grown since it was read.
        foreach (Counter counter in (start.Line < counters.Length ? counters[start.Line] : null).AsSpan())
        {
            if (counter.Start.Column == start.Column && counter.Kind == kind && counter.Arm == arm)
            {
                counter.Increment();
                return;
            }
        }
    }

    private sealed class Counter(SourceLocation start, Kind kind, int arm)
    {
        private long hits;

        public SourceLocation Start => start;

        public Kind Kind => kind;

        public int Arm => arm;

        public int Block { get; init; }

        public int Line { get; init; }

        public FunctionDefinition? Function { get; init; }

        public long Hits => Interlocked.Read(ref hits);

        public void Increment() => Interlocked.Increment(ref hits);
    }
}
