using System.Runtime.InteropServices;
using BashSemantics.Engine.Hosting.Standalone;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.Text;

namespace BashSemantics.Tests.Text;

/// <summary>A test that builds locales, from the sources in Debian's <c>locales</c> package.</summary>
public sealed class LocaleFactAttribute : FactAttribute
{
    public LocaleFactAttribute() =>
        Skip = File.Exists("/usr/share/i18n/locales/de_DE") && File.Exists(BashOracle.Program) ? null : "Needs bash and locale sources.";
}

public sealed class LocaleTests
{
    private const string Script = """
        export LC_ALL=de_DE.UTF-8
        mkdir -p files; cd files; touch apple Berry cherry _x 'a b' ab Äpfel b.Z c.a
        echo *; GLOBSORT=name; echo [a-c]*
        [[ a < B ]]; echo $?; [ a \< B ]; echo $?; (BASH_COMPAT=40; [[ a < B ]]; echo $?)
        ls; ls -X; ls | sort -r; ls | sort -k1.2 -u; ls | sort -f; ls | sort -c; printf 'b\0B\nb\0a\n' | sort | tr '\0' -
        printf '%s\n' a B c >../one; printf '%s\n' B c D >../two; comm ../one ../two; join ../one ../two
        printf "%'d|%'10d|%'010d|%'u|%'.2f|%'g|%e|%d\n" -1234567 1234 1234 1234 1234567,5 123456 1,5 1234
        printf '%.1f\n' 1.5; echo $? ${EPOCHREALTIME//[0-9]}
        LC_ALL= LC_COLLATE=C LC_NUMERIC=de_DE.UTF-8; echo *; printf '%.1f\n' 1
        LC_ALL=C; echo *; printf "%'d\n" 1234
        """;

    [LocaleFact]
    public void Order_and_numbers_follow_the_C_library()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("bashsem-");
        try
        {
            File.WriteAllText(Path.Join(folder.FullName, "case.sh"), Script);
            string path = ByteString.FromUnicode(folder.FullName);
            string expected = BashOracle.Run(
                $"cd {Quoting.Single(path)} && export PATH=/usr/bin:/bin && localedef -i de_DE -f UTF-8 ./de_DE.UTF-8 && "
                + "LOCPATH=$PWD bash case.sh 2>/dev/null");
            Assert.Equal(0, SetVariable("LOCPATH\0"u8.ToArray(), ByteString.ToBytes($"{path}\0"), replaces: 1));
            using var timeout = new CancellationTokenSource(TimeSpan.FromMinutes(1));
            var shell = new CapturedShell(path, ["PATH=/usr/bin:/bin"]) { PrefersBundledUtilities = true };

            Assert.Contains("apple b.Z", expected.Replace("Berry ", ""));
            Assert.Equal(expected, shell.Run("case.sh", timeout.Token).Output);
        }
        finally
        {
            _ = RemoveVariable("LOCPATH\0"u8.ToArray());
            folder.Delete(recursive: true);
        }
    }

    [Fact]
    public void A_culture_stands_in_for_a_locale()
    {
        var german = CultureLocale.Find("de_DE.UTF-8");

        Assert.True(german.Compare("apple", "Berry") < 0);
        Assert.Equal("1.234,5", german.Punctuation.Localize("1234.5", groups: true));
        Assert.Null(CultureLocale.Find("no_such_locale"));
    }

    [Theory]
    [InlineData("123", new[] { 3 }, "123")]
    [InlineData("12345678", new[] { 3, 2 }, "1,23,45,678")]
    [InlineData("12345678", new[] { 3, 0 }, "12345,678")]
    public void Digits_are_grouped_from_the_right(string digits, int[] sizes, string expected) =>
        Assert.Equal(expected, new NumberPunctuation(".", ",", sizes).Group(digits));

    // The C library reads LOCPATH from the process's own environment, which .NET does not change.
    [DllImport("libc", EntryPoint = "setenv")]
    private static extern int SetVariable(byte[] name, byte[] value, int replaces);

    [DllImport("libc", EntryPoint = "unsetenv")]
    private static extern int RemoveVariable(byte[] name);
}
