using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;
using BashSemantics.Tests.Platform;
using BashSemantics.Utilities;

namespace BashSemantics.Tests.Utilities;

/// <summary>Runs a bundled utility by itself, with no shell, in the test's folder.</summary>
public abstract class UtilityTest : PlatformTest
{
    private protected sealed record Result(int Status, string Output, string Errors);

    private sealed class NoPrograms : IProgramLauncher
    {
        public string Locate(string name, IReadOnlyList<string> environment) => null;

        public Errno Start(IReadOnlyList<string> arguments, IReadOnlyList<string> environment, FileContext files, out IChildProcess child)
        {
            child = null;
            return Errno.NoSuchFile;
        }
    }

    private protected Result Run(
        string[] arguments, string input = "", IPlatform platform = null, CancellationToken? cancellation = null, string folder = "")
    {
        OutputCapture output = new(Host, long.MaxValue), errors = new(Host, long.MaxValue);
        var descriptors = new DescriptorTable();
        descriptors.Set(0, new InputText(Host, ByteString.ToBytes(input)));
        descriptors.Set(1, output.Retain());
        descriptors.Set(2, errors.Retain());
        var files = new FileContext(platform ?? Host, PathOf(folder), UnixFileMode.GroupWrite | UnixFileMode.OtherWrite, descriptors);
        int status;
        try
        {
            status = new UtilityCatalog().Find(arguments[0])
                .Run(new UtilityCall(arguments, ["LC_ALL=C.UTF-8"], files, new NoPrograms(), cancellation ?? Token));
        }
        finally
        {
            descriptors.CloseAll();
        }

        return new Result(status, output.Finish(Token), errors.Finish(Token));
    }

    private protected string Content(string name) => Run(["cat", name]).Output;
}
