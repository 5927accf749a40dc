using System.IO.Pipes;
using System.Runtime.Versioning;
using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.Platform.Windows;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Hosting.Launchers;

/// <summary>One run of a Windows launcher, on a thread of its own: the command gets copies of the launcher's handles.</summary>
[SupportedOSPlatform("windows")]
internal sealed class WindowsLauncherCall(LauncherHub hub, NamedPipeServerStream pipe)
{
    private readonly FileContext files = new(HostPlatform.Current, "/", default, new DescriptorTable());

    public void Serve()
    {
        try
        {
            pipe.ReadByte();
            pipe.Write(BitConverter.GetBytes(RunToEnd()));

            // The launcher hangs up once it has the answer.
            pipe.ReadByte();
        }
        catch (Exception gone) when (gone is IOException or InvalidOperationException)
        {
            // The launcher was killed.
        }
        finally
        {
            pipe.Dispose();
        }
    }

    private int RunToEnd()
    {
        try
        {
            using var launcher = WaitingProcess.AtOtherEnd(pipe.SafePipeHandle);
            return Run(launcher);
        }
        catch (Exception gone) when (gone is SystemCallException or OperationCanceledException)
        {
            // The launcher was killed, or its reader has gone.
            return Status.CannotExecute;
        }
        finally
        {
            files.Descriptors.CloseAll();
        }
    }

    private int Run(WaitingProcess launcher)
    {
        files.Descriptors.Set(1, launcher.OpenStandard(1));
        files.Descriptors.Set(2, launcher.OpenStandard(2));
        if (launcher.Image.Split('\\') is not [.., string folderName, string file] || hub.FindFolder(folderName) is not { } folder
            || folder.Identify(files.Platform.EnvironmentForm.Import(launcher.Environment)) is not ({ } caller, var environment)
            || folder.FindName(WindowsLauncherHub.CommandNames(file)) is not { } name || caller.Policy.FindCommand(name) is not { } target)
        {
            string complaint = $"{PathText.LastName(launcher.Image)}: no bash session serves this command any more\n";
            files.Descriptors[2]?.Write(ByteString.ToBytes(complaint), CancellationToken.None);
            return Status.CannotExecute;
        }

        files.ChangeDirectory(launcher.Directory);
        if (launcher.OpenStandard(0) is { } input)
        {
            files.Descriptors.Set(0, new LauncherInput(new(input), IsInputItsOwn(caller, input)));
        }

        return target.Utility!.Run(new UtilityCall([name, .. launcher.Arguments.Skip(1)], environment, files, null!, CancellationToken.None)
        {
            Caller = caller.Site,
        }) & 0xFF;
    }

    /// <summary>A launcher cannot put input back, so a mock takes none that a loop of the script's may be reading.</summary>
    private static bool IsInputItsOwn(LauncherCaller caller, OpenFile input) =>
        Win32.CompareObjectHandles(input.GetHandleForProgram(), caller.InputHandle) != 0
            ? caller.HasUnreadInput
            : input.Status.Kind != FileKind.CharacterDevice;
}
