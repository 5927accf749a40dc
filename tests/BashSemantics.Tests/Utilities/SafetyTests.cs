using BashSemantics.Engine.Platform;
using BashSemantics.Utilities;

namespace BashSemantics.Tests.Utilities;

/// <summary>No failure loses data, and no utility outlives a cancellation or overflows the stack.</summary>
public sealed class SafetyTests : UtilityTest
{
    [Theory]
    [InlineData("/")]
    [InlineData("//")]
    [InlineData("/mounted-root")]
    [InlineData("/link/")]
    [InlineData("/a/..")]
    public void Rm_refuses_the_root_however_it_is_named(string path)
    {
        // Nothing is passed on, so this touches no real file. Every path names one directory, which is thus its own parent.
        List<string> calls = [];
        IPlatform fake = Interceptor.Platform((method, arguments, _) =>
        {
            if (method == "ToNativePath")
            {
                return arguments[0];
            }

            calls.Add(method);
            FileKind kind = arguments is ["/link", false, _] ? FileKind.SymbolicLink : FileKind.Directory;
            object answer = method == "RootLength" ? 1 : method is "Stat" or "RealPath" ? Errno.None : Errno.NotSupported;
            arguments[^1] = method == "Stat" ? new FileStatus(kind, 0) { Inode = 2 } : method == "RealPath" ? arguments[0] : null;
            return answer;
        });

        Assert.Equal(1, Run(["rm", "-rf", path], platform: fake).Status);
        Assert.Empty(calls.Except(["RootLength", "Stat", "RealPath"]));
    }

    [UnixFact]
    public void Rm_does_not_look_through_a_link_named_with_a_slash()
    {
        Run(["mkdir", "kept"]);
        CreateFile("kept/f", "data");
        Run(["ln", "-s", "kept", "link"]);
        Assert.Equal(1, Run(["rm", "-rf", "link/"]).Status);
        Assert.Equal("data", Content("kept/f"));
    }

    [Theory]
    [InlineData("sed", "-i", "s/a/x/", "f")]
    [InlineData("sed", "-i.bak", "s/a/x/", "f")]
    [InlineData("sort", "-o", "f", "f")]
    [InlineData("mv", "g", "f")]
    public void A_full_disk_leaves_the_originals_whole(params string[] command)
    {
        CreateFile("f", "b\na\n");
        CreateFile("g", "other\n");
        IPlatform full = Interceptor.Platform((method, arguments, passOn) =>
        {
            object result = IsMoveOfG(method, arguments) ? Errno.CrossDevice : passOn();
            if (arguments is [_, OpenMode mode, _, _, OpenFile file] && mode.HasFlag(OpenMode.Write))
            {
                arguments[^1] = new FullFile(file);
            }

            return result;
        });

        Assert.NotEqual(0, Run(command, platform: full).Status);
        Assert.Equal(("b\na\n", "other\n", "f\ng\n"), (Content("f"), Content("g"), Run(["ls", "-A"]).Output));
    }

    [Fact]
    public void Mv_carries_a_tree_to_another_file_system()
    {
        Run(["mkdir", "-p", "g/inner"]);
        CreateFile("g/inner/f", "data");
        Run(["touch", "-d", "@5", "g/inner/f"]);
        IPlatform split = Interceptor.Platform((method, arguments, passOn) => IsMoveOfG(method, arguments) ? Errno.CrossDevice : passOn());
        Assert.Equal(new Result(0, "", ""), Run(["mv", "g", "h"], platform: split));
        Assert.Equal(("data", "5\n", "h\n"), (Content("h/inner/f"), Run(["stat", "-c%Y", "h/inner/f"]).Output, Run(["ls", "-A"]).Output));
    }

    [Fact]
    public void A_cancelled_edit_in_place_leaves_the_original_whole()
    {
        CreateFile("f", "a\n");
        AssertCancellable(token => Run(["sed", "-i", ":again;b again", "f"], cancellation: token));
        Assert.Equal(("a\n", "f\n"), (Content("f"), Run(["ls", "-A"]).Output));
    }

    [Theory]
    [InlineData("yes")]
    [InlineData("sleep", "inf")]
    [InlineData("seq", "inf")]
    [InlineData("sed", "G;D")]
    [InlineData("awk", "BEGIN { while (1) ; }")]
    [InlineData("grep", @"\(a*\)*\(a*\)*\1\2[bc]")]
    public void Endless_work_stops_when_cancelled(params string[] command) =>
        AssertCancellable(token => Run(command, new string('a', 200), cancellation: token));

    [Fact]
    public void Deep_nesting_is_an_error_and_not_a_crash()
    {
        const int Depth = 500_000;
        string[][] commands =
        [
            ["awk", "function f() { f() } BEGIN { f() }"],
            ["awk", $"BEGIN {{ x = {new string('(', Depth)} }}"],
            ["awk", $"BEGIN {{ x = 1{string.Concat(Enumerable.Repeat("+1", Depth))} }}"],
            ["grep", "-E", new string('(', Depth)],
            ["expr", .. Enumerable.Repeat("(", Depth)],
            ["find", .. Enumerable.Repeat("!", Depth)],
        ];
        Assert.All(commands, command => Assert.Contains("nesting", Run(command).Errors));
    }

    [Fact]
    public void Every_utility_is_documented()
    {
        string page = File.ReadAllText(Path.Combine(Cases.Repository.Cases, "../../docs/utilities.md"));
        Assert.All(new UtilityCatalog().Names, name => Assert.Contains($"`{name}`", page));
    }

    private static bool IsMoveOfG(string method, object[] arguments) =>
        method == "Rename" && ((string)arguments[0]).EndsWith("/g", StringComparison.Ordinal);

    private sealed class FullFile(OpenFile real) : OpenFile
    {
        public override FileStatus Status => real.Status;

        public override void Write(ReadOnlySpan<byte> bytes, CancellationToken cancellation) =>
            throw new SystemCallException(Errno.NoSpace);

        public override nint GetHandleForProgram() => real.GetHandleForProgram();

        protected override void Close() => real.Release();
    }

    [Fact]
    public void A_bug_in_a_utility_fails_only_that_command()
    {
        IPlatform buggy = Interceptor.Platform((method, _, passOn) => method == "Open" ? throw new InvalidCastException() : passOn());
        Result result = Run(["cat", "f"], platform: buggy);
        Assert.Equal(70, result.Status);
        Assert.StartsWith("cat: internal error: System.InvalidCastException", result.Errors);
    }
}
