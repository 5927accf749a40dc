using System.Diagnostics;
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
            (output, i) => $"#### case\ndiffers: why\nprintf '{string.Concat(output.Select(c => $"\\x{(int)c:x2}"))}'; exit {i}\n")));

        Assert.Equal(1, Record("--check", path));
        Assert.Equal(0, Record(path));
        Assert.Equal(0, Record("--check", path));
        Assert.Equal(outputs.Select((output, i) => ("why", new Outcome(i, output))),
            CaseFile.Read(path).Select(test => (test.Differs, test.Expected)));
    }

    [Theory]
    [InlineData(null, 0, true)]
    [InlineData(null, 1, false)]
    [InlineData("a reason", 0, false)]
    [InlineData("a reason", 1, true)]
    public void A_case_that_differs_must_keep_differing(string? differs, int status, bool accepted) =>
        Assert.Equal(
            accepted, CaseRunner.Judge(new ScriptCase("name", 1, ":", differs, new Outcome(0, "")), _ => new Outcome(status, "")) is null);

    private static int Record(params string[] arguments)
    {
        using var recorder =
            Process.Start(new ProcessStartInfo(Path.Join(Repository.Cases, "record"), arguments) { RedirectStandardOutput = true });
        recorder.StandardOutput.ReadToEnd();
        recorder.WaitForExit();
        return recorder.ExitCode;
    }
}
