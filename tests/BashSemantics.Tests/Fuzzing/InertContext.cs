using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;

namespace BashSemantics.Tests.Fuzzing;

/// <summary>A context for expanding fuzzed text. It has no executor, so substitutions run nothing, and it does not glob.</summary>
internal sealed class InertContext : ExpansionContext
{
    /// <summary>Small, so that work which a limit fails to bound stands out.</summary>
    public static readonly ShellLimits SmallLimits = new() { StringBytes = 1 << 16, ArrayElements = 10_000, BraceWords = 10_000 };

    public InertContext()
        : base(NoFiles(), NewProcess(), SmallLimits)
    {
        SetFlag(SetOptions.NoGlob, true);
        SetFlag(SetOptions.BraceExpand, true);
        SetFlag(Shopt.ExtGlob, true);
        Arguments = new[] { "one", "", "t w\xc3\xa9" };
        this.Assign("x", "3");
        this.Assign("y", "a*b \xc3\xa9\xff");
        this.Assign("r", "a[@]");
        this.AssignArray(this.Resolve(Name.Of("a")), new[] { "1", "x", "a[1] + 2" });
    }

    /// <summary>With no descriptors, all output is lost.</summary>
    public static FileContext NoFiles() => new(HostPlatform.Current, "/", UnixFileMode.None, new DescriptorTable());

    public static LogicalProcess NewProcess() => new(new ProcessTable(), new ProcessGroup());

    public override string AllowedProgram(string path, out string problem) => problem = path;

    public override string SubstituteOutput(Substitution command) => "1";

    public override string SubstituteProcess(Substitution command, bool isInput) => "pipe";
}
