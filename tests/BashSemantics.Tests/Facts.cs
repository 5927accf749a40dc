namespace BashSemantics.Tests;

/// <summary>A test that needs Unix and its programs.</summary>
public sealed class UnixFactAttribute : FactAttribute
{
    public UnixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "Needs Unix." : null;
}

/// <summary>A test that needs Linux, usually to look at a program through <c>/proc</c>.</summary>
public sealed class LinuxFactAttribute : FactAttribute
{
    public LinuxFactAttribute() => Skip = OperatingSystem.IsLinux() ? null : "Needs Linux.";
}

/// <summary>Rows whose expected results are those of Linux and the GNU tools.</summary>
public sealed class LinuxTheoryAttribute : TheoryAttribute
{
    public LinuxTheoryAttribute() => Skip = OperatingSystem.IsLinux() ? null : "Needs Linux.";
}

/// <summary>Rows whose expected results are those of the GNU tools, which on Windows are the bundled ones.</summary>
public sealed class LinuxOrWindowsTheoryAttribute : TheoryAttribute
{
    public LinuxOrWindowsTheoryAttribute() =>
        Skip = OperatingSystem.IsLinux() || OperatingSystem.IsWindows() ? null : "Needs Linux or Windows.";
}

/// <summary>A test that needs Windows.</summary>
public sealed class WindowsFactAttribute : FactAttribute
{
    public WindowsFactAttribute() => Skip = OperatingSystem.IsWindows() ? null : "Needs Windows.";
}
