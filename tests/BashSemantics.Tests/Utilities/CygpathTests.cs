using BashSemantics.Engine.Platform;
using BashSemantics.Engine.Platform.Windows;

namespace BashSemantics.Tests.Utilities;

/// <summary>On a fake of Windows' paths in which the shell spells <c>C:\a</c> as <c>/c/a</c>.</summary>
public sealed class CygpathTests : UtilityTest
{
    [Theory]
    [InlineData("-u", @"C:\a\b", "/c/a/b")]
    [InlineData("-w", "/c/a/b", @"C:\a\b")]
    [InlineData("-m", "/c/a/b", "C:/a/b")]
    [InlineData("-w", "a/b", @"a\b")]
    [InlineData("-wp", "/c/a:/c/b", @"C:\a;C:\b")]
    [InlineData("-up", @"C:\a;C:\b", "/c/a:/c/b")]
    [InlineData("-up", @"C:\a", "/c/a")]
    public void Paths_and_lists_change_their_spelling(string flags, string path, string expected)
    {
        var paths = new WindowsPaths("C:/Temp", "C:");
        IPlatform windows = Interceptor.Platform((method, arguments, _) => (method, (string)arguments[0]) switch
        {
            ("RootLength", var text) => WindowsPaths.RootLength(text),
            ("ToShellPath", var text) => paths.ToShell(text),
            (_, var text) => paths.ToNative(text),
        });
        Assert.Equal(new Result(0, expected + "\n", ""), Run(["cygpath", flags, path], platform: windows));
    }
}
