using System.Diagnostics;
using System.Text;

namespace BashSemantics.Tests;

/// <summary>A test that compares with the installed bash.</summary>
public sealed class BashOracleFactAttribute : FactAttribute
{
    public BashOracleFactAttribute() => Skip = File.Exists(BashOracle.Program) ? null : $"Needs {BashOracle.Program}.";
}

/// <summary>Runs one batch of generated checks in real bash.</summary>
internal static class BashOracle
{
    public const string Program = "/usr/bin/bash";

    /// <summary>The script and its output are byte strings.</summary>
    public static string Run(string script)
    {
        var start = new ProcessStartInfo(Program, ["-O", "extglob", "-s"])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            StandardInputEncoding = Encoding.Latin1,
            StandardOutputEncoding = Encoding.Latin1,
        };
        start.Environment.Clear();
        start.Environment["LC_ALL"] = "C.UTF-8";
        using Process bash = Process.Start(start)!;
        Task<string> output = bash.StandardOutput.ReadToEndAsync();
        bash.StandardInput.Write(script);
        bash.StandardInput.Close();
        bash.WaitForExit();
        return output.GetAwaiter().GetResult();
    }
}
