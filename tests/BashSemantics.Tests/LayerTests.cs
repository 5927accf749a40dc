using System.Text.RegularExpressions;
using BashSemantics.Tests.Cases;

namespace BashSemantics.Tests;

/// <summary>Each layer is a namespace, so a file can only use another layer by naming it.</summary>
public sealed class LayerTests
{
    private static readonly string[] BottomUp =
        ["Text", "Syntax", "Patterns", "Platform", "State", "Expansion", "Execution", "Builtins", "Hosting"];

    private static readonly string Folder = Path.Join(Repository.Root, "src", "BashSemantics.Engine");

    [Fact]
    public void Each_layer_uses_only_those_below_it()
    {
        List<string> faults = [];
        foreach (string file in Directory.EnumerateFiles(Folder, "*.cs", SearchOption.AllDirectories))
        {
            string path = Path.GetRelativePath(Folder, file), layer = path.Split(Path.DirectorySeparatorChar)[0];
            string code = Regex.Replace(File.ReadAllText(file), @"(?m)^\s*//.*", "");
            Assert.Contains(layer, BottomUp);
            Assert.Matches($@"(?m)^namespace BashSemantics\.Engine\.{layer}[.;]", code);
            faults.AddRange(
                from higher in BottomUp.SkipWhile(name => name != layer).Skip(1)
                where Regex.IsMatch(code, $@"\bEngine\.{higher}\b") || TypesOf(higher).Any(type => code.Contains($"{higher}.{type}"))
                select $"{path} uses {higher}");
        }

        Assert.Empty(faults);
    }

    [Theory]
    [InlineData("src/BashSemantics.PowerShell")]
    [InlineData("src/BashSemantics.Cli")]
    [InlineData("tests/BashSemantics.Tests/Cases")]
    public void Hosts_reach_the_engine_only_through_Hosting(string host)
    {
        string[] files = Directory.GetFiles(Path.Join(Repository.Root, host), "*.cs", SearchOption.AllDirectories);
        var innerLayer = new Regex($@"\bEngine\.({string.Join('|', BottomUp.Except(["Text", "Hosting"]))})\b");

        Assert.NotEmpty(files);
        Assert.DoesNotContain(files, file => innerLayer.IsMatch(File.ReadAllText(file)));
    }

    private static IEnumerable<string> TypesOf(string layer) =>
        from type in typeof(Engine.Text.ByteString).Assembly.GetTypes()
        where !type.IsNested && type.Namespace?.Split('.') is [_, _, string name, ..] && name == layer
        select type.Name;
}
