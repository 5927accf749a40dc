using BashSemantics.Engine.Platform;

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
        IPlatform windows = Interceptor.Platform((method, arguments, _) => (method, (string)arguments[0]) switch
        {
            ("RootLength", var text) => text is [_, ':', ..] ? 3 : text is ['/', ..] ? 1 : 0,
            ("ToShellPath", var text) => text.Replace("C:", "/c"),
            (_, var text) => text.Replace("/c/", "C:/").Replace('/', '\\'),
        });
        Assert.Equal(new Result(0, expected + "\n", ""), Run(["cygpath", flags, path], platform: windows));
    }
}
