using BashSemantics.Tests.Properties;

namespace BashSemantics.Tests.Utilities;

/// <summary>Extraction stays in its folder even where GNU's would leave it, and damage is reported.</summary>
public sealed class ArchiveTests : UtilityTest
{
    public ArchiveTests()
    {
        Succeed("mkdir", "outside", "out", "made");
        Run(["tee", "outside/f"], "old");
        Run(["tee", "made/f"], "new");
    }

    [UnixFact]
    public void Tar_does_not_write_through_a_link_in_the_archive()
    {
        Succeed("ln", "-s", "../outside", "link");
        Succeed("tar", "cf", "t", "--transform=s,^made,link,", "link", "made/f");
        Assert.Equal(2, Run(["tar", "xf", "t", "-C", "out"]).Status);
        Assert.Equal("old", Content("outside/f"));
    }

    [UnixFact]
    public void Tar_checks_a_link_again_after_replacing_it()
    {
        Succeed("ln", "-s", ".", "inward");
        Succeed("ln", "-s", "../outside", "outward");
        Succeed("tar", "cf", "t", "--transform=s,^(made|inward|outward),link,x", "inward", "made/f", "outward", "made/f");
        Assert.Equal(2, Run(["tar", "xf", "t", "-C", "out"]).Status);
        Assert.Equal(("new", "old"), (Content("out/f"), Content("outside/f")));
    }

    [UnixFact]
    public void A_link_that_was_there_before_does_not_lead_out()
    {
        Succeed("ln", "-s", "../outside", "out/made");
        Succeed("tar", "cf", "t", "made/f");
        Succeed("zip", "-q", "z.zip", "made/f");
        Assert.NotEqual(0, Run(["tar", "xf", "t", "-C", "out"]).Status);
        Assert.NotEqual(0, Run(["unzip", "-o", "z.zip", "-d", "out"]).Status);
        Assert.Equal("old", Content("outside/f"));
    }

    [UnixFact]
    public void Tar_makes_no_hard_link_to_a_file_outside()
    {
        Succeed("ln", "made/f", "made/g");
        Succeed("tar", "cf", "t", "--transform=s,made,../outside,RS", "made/f", "made/g");
        Assert.Equal(2, Run(["tar", "xf", "t", "-C", "out"]).Status);
        Assert.Equal("1\n", Run(["stat", "-c%h", "outside/f"]).Output);
    }

    [Fact]
    public void A_member_that_is_cut_short_leaves_the_old_file()
    {
        string archive = Run(["tar", "c", "-C", "made", "f"]).Output;
        Assert.Equal(2, Run(["tar", "x", "-C", "outside"], archive[..514]).Status);
        Assert.Equal(("old", "f\n"), (Content("outside/f"), Run(["ls", "-A", "outside"]).Output));
    }

    [Theory]
    [InlineData("tar c made/f --format=pax --transform=s,.*,&&&&&&&&&&&&&&&&&&&&, -b1", "tar xOf archive.zip")]
    [InlineData("gzip -c made/f", "zcat archive.zip")]
    [InlineData("zip -q - made/f", "unzip -p archive.zip")]
    public void Damage_never_ends_in_an_internal_error(string pack, string unpack)
    {
        string whole = Run(pack.Split(' ')).Output;
        var random = new Random(GrammarFile.Seed);
        for (int at = 0; at < whole.Length; at++)
        {
            Run(["tee", "archive.zip"], $"{whole[..at]}{(char)random.Next(256)}{whole[(at + 1)..]}");
            Assert.DoesNotContain("internal error", Run(unpack.Split(' ')).Errors);
            Run(["tee", "archive.zip"], whole[..at]);
            Assert.True(Run(unpack.Split(' ')) is { Status: not 0 and not 70 } or { Output: "new" }, $"cut at {at}");
        }
    }

    private void Succeed(params string[] command) => Assert.Equal(new Result(0, "", ""), Run(command));
}
