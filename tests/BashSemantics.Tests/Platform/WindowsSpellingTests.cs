using System.Text;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.Platform.Windows;
using BashSemantics.Engine.Text;
using CsCheck;

namespace BashSemantics.Tests.Platform;

/// <summary>Paths, the environment and quoting for Windows. They are pure functions, so these run on every OS.</summary>
public sealed class WindowsSpellingTests
{
    private static readonly WindowsPaths Paths = new("D:/Temp", "C:");
    private static readonly WindowsEnvironment Variables = new(Paths, new PathConversion(Paths, _ => true));
    private static readonly WindowsPaths PosixPaths = new("D:/Temp", "C:", PathStyle.Posix);
    private static readonly PathConversion Conversion = new(PosixPaths, letter => letter is 'c' or 'd');
    private static readonly Gen<string> Argument = Gen.String[Gen.Char["ab \t\"\\&|<>^!()'*é"], 0, 8];

    [Theory]
    [InlineData(@"c:\a\b", "C:/a/b", @"\\?\C:\a\b", 3)]
    [InlineData("/c", "C:/", @"\\?\C:\", 1)]
    [InlineData("/d/a/../../b/./c/", "D:/a/../../b/./c/", @"\\?\B:\c", 1)]
    [InlineData("C:/../tmp/x", "C:/../tmp/x", @"\\?\D:\Temp\x", 3)]
    [InlineData(@"\\host\share\..\a", "//host/share/../a", @"\\?\UNC\host\share\a", 13)]
    [InlineData("/tmp/x", "D:/Temp/x", @"\\?\D:\Temp\x", 1)]
    [InlineData("/tmpx", "/tmpx", @"\\?\C:\tmpx", 1)]
    [InlineData("C:/12:30", "C:/12:30", "\\\\?\\C:\\12\uF03A30", 3)]
    [InlineData("//./pipe/p", "//./pipe/p", @"\\.\pipe\p", 9)]
    [InlineData("a:b", "a:b", "a:b", 0)]
    public void A_path_has_one_spelling_for_the_shell_and_one_for_Windows(string path, string shell, string api, int root) =>
        Assert.Equal((shell, api, root), (Paths.ToShell(path), Paths.ToApi(path), WindowsPaths.RootLength(path)));

    [Fact]
    public void Every_spelling_of_a_path_leads_back_to_it() => Check(ShellPath("ab .é€:*?\"|"), path =>
    {
        string[] spellings = [path, Paths.ToNative(path), WindowsPaths.WithoutColon(path), WindowsPaths.FromApiText(Paths.ToApi(path))];
        Assert.All(spellings, spelling => Assert.Equal((path, Paths.ToApi(path)), (Paths.ToShell(spelling), Paths.ToApi(spelling))));
        Assert.DoesNotMatch("[:*?\"|/]", Paths.ToApi(path)[6..]);
    });

    [Fact]
    public void The_search_path_survives_a_round_trip_and_a_directory_put_before_it() => Check(ShellPath("ab .é;").Array[2, 5], all =>
    {
        string Native(IEnumerable<string> list) =>
            string.Join(';', list.Select(Paths.ToNative).Select(p => p.Contains(';') ? $"\"{p}\"" : p));
        string imported = Variables.Import([$"Path={Native(all[1..])};"])[0]["PATH=".Length..];
        Assert.Equal(all[1..], imported.Split(':').Select(Paths.ToShell));
        Assert.Equal(Native(all), Variables.Export("PATH", $"{all[0]}:{imported}"));
    });

    [Fact]
    public void Import_adds_what_scripts_expect_and_keeps_the_case_of_other_names() => Assert.Equal(
        ["HOME=C:/Users/me", "PATH=/c/Windows", "TMPDIR=D:/Temp", "USER=me", "USERNAME=me", @"USERPROFILE=C:\Users\me",
            @"windir=C:\Windows", @"WINDIR=C:\Windows"],
        Variables.Import([@"=C:=C:\", @"Path=C:\Windows", "USERNAME=me", @"USERPROFILE=C:\Users\me", @"windir=C:\Windows"]));

    [Fact]
    public void A_program_gets_a_sorted_block_with_one_entry_for_a_name() =>
        Assert.Equal("a=/c\0PATH=C:\\x\0SystemRoot=W\0\0", Variables.ToBlock(["path=no", "PATH=/c/x", "a=/c"], "W"));

    [Fact]
    public void Arguments_arrive_as_given() =>
        Check(Argument.Array[0, 4], arguments =>
            Assert.Equal(["p", .. arguments], SplitAsTheCRuntime(CommandLine.ForProgram("p", arguments))));

    [Fact]
    public void Arguments_to_a_batch_file_stay_text() => Check(Argument.Array[0, 4], arguments =>
    {
        string line = CommandLine.ForBatchFile("p", arguments, []).Split("/c ", 2)[1][1..^1];
        Assert.All(line.Split('"').Where((_, i) => i % 2 == 0), unquoted => Assert.DoesNotMatch("[&|<>^()]", unquoted));
        Assert.Equal(["p", .. arguments], SplitAsTheCRuntime(line));
    });

    [Theory]
    [InlineData("p", "a\nb")]
    [InlineData("p", "%PATH%")]
    [InlineData("%Path%", "a")]
    [InlineData("p", "100%%path:~0,1%")]
    [InlineData("p", "%cmdcmdline:~-1%&calc")]
    [InlineData("p", "%=C:%")]
    public void What_cmd_cannot_quote_is_refused(string path, string argument) =>
        Assert.Null(CommandLine.ForBatchFile(path, [argument], ["PATH"]));

    [Theory]
    [InlineData("100%")]
    [InlineData("a%20b%20c")]
    [InlineData("%PATH")]
    public void Percent_signs_around_no_variable_reach_a_batch_file(string argument) =>
        Assert.EndsWith($"\"{argument}\"\"", CommandLine.ForBatchFile("p", [argument], ["PATH"]), StringComparison.Ordinal);

    [Fact]
    public void A_command_line_splits_as_in_the_C_runtime() => Check(Argument.Array[0, 4], arguments =>
    {
        Assert.Equal(["p", .. arguments], CommandLine.Split(CommandLine.ForProgram("p", arguments)));
        Assert.Equal(["p", .. arguments], CommandLine.Split(CommandLine.ForBatchFile("p", arguments, []).Split("/c ", 2)[1][1..^1]));
    });

    [Theory]
    [InlineData("p", @"s/\(a\)/\1/", @"p ""s/\(a\)/\1/""")]
    [InlineData("p", "~a", "p \"~a\"")]
    [InlineData("p", "@file", "p \"@file\"")]
    [InlineData(@"C:\cmd.exe", "/c|echo \"a b\"", @"C:\cmd.exe /c ""echo ""a b""""")]
    public void Programs_with_rules_of_their_own_get_their_words_too(string program, string words, string line) =>
        Assert.Equal(line, CommandLine.ForProgram(program, words.Split('|')));

    [Theory]
    [InlineData("/", true)]
    [InlineData("C:/a/../..", true)]
    [InlineData("/c/../../.", true)]
    [InlineData("/c/", false)]
    [InlineData("//host/share/..", false)]
    public void The_root_lies_above_the_drives(string path, bool isTop) => Assert.Equal(isTop, Paths.IsTop(path));

    [Theory]
    [InlineData(@"/c/a b/\d", @"C:/a b/\d")]
    [InlineData("/c/", "C:/")]
    [InlineData("/tmp", "D:/Temp")]
    [InlineData("/dev/null", "NUL")]
    [InlineData("--out=/tmp/x", "--out=D:/Temp/x")]
    [InlineData("/c/a=/c/b", "C:/a=/c/b")]
    [InlineData("-I/d/include", "-ID:/include")]
    [InlineData("-Dpath=/c/a.jar:lib/b.jar:c.jar:.", @"-Dpath=C:\a.jar;lib\b.jar;c.jar;.")]
    [InlineData("C:/a:/d/b", @"C:\a;D:\b")]
    [InlineData("/c/src:/app:ro", "C:/src:/app:ro")]
    [InlineData("/c/a.txt:12", "C:/a.txt:12")]
    [InlineData("//F", "/F")]
    public void The_posix_style_converts_paths_for_a_program(string argument, string expected) =>
        Assert.Equal([expected], Conversion.OfArguments([argument], []));

    [Fact]
    public void The_posix_style_leaves_other_words_alone()
    {
        string[] words =
            ["/app", "/PID", "/c", "/x/no-drive", "/tmpx", "//host/share", "host:/tmp/x", "https://c/a?b=/e", "s/c/d/", "", "/"];
        Assert.Equal(words, Conversion.OfArguments(words, []));
    }

    [Theory]
    [InlineData("MSYS_NO_PATHCONV=1", "/c/a --keep=/c/a //F")]
    [InlineData("MSYS2_ARG_CONV_EXCL=*", "/c/a --keep=/c/a //F")]
    [InlineData("MSYS2_ARG_CONV_EXCL=--keep;//", "C:/a --keep=/c/a //F")]
    public void Git_Bashs_variables_turn_the_conversion_off(string variable, string expected) =>
        Assert.Equal(expected.Split(' '), Conversion.OfArguments(["/c/a", "--keep=/c/a", "//F"], [variable]));

    [Theory]
    [InlineData("#!/usr/bin/env python3\r\nx", "python3")]
    [InlineData("#! /usr/bin/env -S node --flag\n", "node --flag")]
    [InlineData("#!/usr/bin/perl -w", "/usr/bin/perl -w")]
    public void An_interpreter_line_names_a_program(string head, string expected) =>
        Assert.Equal(expected.Split(' '), LaunchResolver.ParseInterpreterLine(head));

    [Theory]
    [InlineData(0u, 0)]
    [InlineData(256u, 255)]
    [InlineData(0xC0000005, 139)]
    public void An_exit_code_becomes_a_status(uint code, int status) => Assert.Equal(status, WindowsChild.ToExitState(code).Status);

    private static Gen<string> ShellPath(string alphabet) => Gen.Select(
        Gen.OneOfConst("C:/", "Z:/", "//host/share/"),
        Gen.String[Gen.Char[alphabet], 1, 90].Where(name => name is not ("." or "..")).Array[1, 5],
        (root, names) => root + ByteString.FromUnicode(string.Join('/', names)));

    private static void Check<T>(Gen<T> values, Action<T> property)
    {
        var random = new PCG(1, 2024);
        for (int i = 0; i < 1000; i++)
        {
            property(values.Generate(random, null, out _));
        }
    }

    /// <summary>The rules that Microsoft documents for <c>argv</c>.</summary>
    private static List<string> SplitAsTheCRuntime(string line)
    {
        List<string> arguments = [];
        for (int i = 0; i < line.Length; i++)
        {
            var argument = new StringBuilder();
            for (bool quoted = false; i < line.Length && (quoted || line[i] is not (' ' or '\t')); i++)
            {
                int backslashes = line.Skip(i).TakeWhile(c => c == '\\').Count();
                if (backslashes > 0 && line.ElementAtOrDefault(i + backslashes) == '"')
                {
                    argument.Append('\\', backslashes / 2).Append('"', backslashes % 2);
                    i += backslashes - 1 + (backslashes % 2);
                }
                else if (line[i] != '"' || (quoted && line.ElementAtOrDefault(i + 1) == '"'))
                {
                    argument.Append(line[i] == '"' ? line[++i] : line[i]);
                }
                else
                {
                    quoted = !quoted;
                }
            }

            arguments.Add(argument.ToString());
        }

        return arguments;
    }
}
