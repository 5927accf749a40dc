using System.Runtime.InteropServices;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Platform.Windows;

/// <summary>The machine as scripts that know Git Bash expect to find it, with one user who owns every file.</summary>
internal sealed class WindowsMachine(WindowsPaths paths) : IMachine
{
    /// <summary>Windows has no numeric ids. This one is not root's.</summary>
    public const uint OnlyId = 1000;

    public string HostName => ByteString.FromUnicode(Environment.MachineName);

    public SystemName SystemName
    {
        get
        {
            Version version = Environment.OSVersion.Version;
            string machine = RuntimeInformation.OSArchitecture == Architecture.Arm64 ? "aarch64" : "x86_64";
            string kernel = $"MINGW64_NT-{version.ToString(2)}-{version.Build}";
            return new SystemName(kernel, version.ToString(3), "Windows", machine, "Msys", "msys", $"{machine}-pc-msys");
        }
    }

    /// <summary>Nobody sets <c>LANG</c> on Windows, and its file names are Unicode.</summary>
    public string DefaultLocale => "C.UTF-8";

    public uint UserId => OnlyId;

    public uint EffectiveUserId => OnlyId;

    public uint EffectiveGroupId => OnlyId;

    public IReadOnlyList<uint> Groups => [OnlyId];

    private UserAccount User => field ??= new UserAccount(
        OnlyId, OnlyId, ByteString.FromUnicode(Environment.UserName),
        paths.ToShell(ByteString.FromUnicode(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile))), "/bin/bash");

    public UserAccount? FindUser(string name) => name.Equals(User.Name, StringComparison.OrdinalIgnoreCase) ? User : null;

    public UserAccount? FindUser(uint id) => id == OnlyId ? User : null;

    public string? FindGroupName(uint id) => FindUser(id)?.Name;
}
