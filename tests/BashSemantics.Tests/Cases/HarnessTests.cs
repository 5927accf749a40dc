using System.Diagnostics;
using BashSemantics.Engine.Hosting.Standalone;
using BashSemantics.Engine.Text;
using BashSemantics.Tests.Platform;

namespace BashSemantics.Tests.Cases;

public sealed class HarnessTests : PlatformTest
{
    [LinuxFact]
    public void Any_output_survives_being_recorded_and_read()
    {
        string[] outputs =
        [
            "", "\n", "\n\n", "a", "a\n", "\na\n\n", "\\c\n", "\\c", "a\\", "\\x41&\r\n", "\0", "a\0\0b\n", "#### a\n#### b\n",
            "x\n---- status 1\n",
            "differs: no\n", " \n", ByteString.FromUnicode("é€\n"), string.Concat(Enumerable.Range(0, 256).Select(code => (char)code)),
        ];
        string path = CreateFile("t.cases", string.Concat(outputs.Select(
            (output, i) => $"#### case\ndiffers: why\n{CaseFile.OursLine(new Outcome(i, output))}\n"
                + $"printf '{string.Concat(output.Select(c => $"\\x{(int)c:x2}"))}'; exit {i}\n")));

        Assert.Equal(1, Record("--check", path));
        Assert.Equal(0, Record(path));
        Assert.Equal(0, Record("--check", path));
        Assert.Equal(outputs.Select((output, i) => ("why", new Outcome(i, output), new Outcome(i, output))),
            CaseFile.Read(path).Select(test => (test.Differs, test.Expected, test.Ours)));
    }

    [Theory]
    [InlineData(null, 0, true)]
    [InlineData(null, 1, false)]
    [InlineData("a reason", 0, false)]
    [InlineData("a reason", 1, true)]
    [InlineData("a reason", 2, false)]
    public void A_case_that_differs_must_keep_its_own_result(string? differs, int status, bool accepted)
    {
        var test = new ScriptCase("name", 1, ":") { Expected = new Outcome(0, ""), Differs = differs, Ours = new Outcome(1, "") };

        Assert.Equal(accepted, CaseRunner.Judge(test, _ => new Outcome(status, "")) is null);
    }

    [Fact]
    public void A_crash_fails_a_case_that_differs()
    {
        var test = new ScriptCase("name", 1, ":") { Expected = new Outcome(0, ""), Differs = "a reason", Ours = new Outcome(1, "") };

        Assert.Contains("a bug", CaseRunner.Judge(test, _ => throw new InvalidOperationException("a bug")));
    }

    private static int Record(params string[] arguments)
    {
        using var recorder =
            Process.Start(new ProcessStartInfo(Path.Join(Repository.Cases, "record"), arguments) { RedirectStandardOutput = true });
        recorder.StandardOutput.ReadToEnd();
        recorder.WaitForExit();
        return recorder.ExitCode;
    }
}
