using BashSemantics.Engine.State;

namespace BashSemantics.Tests;

public sealed class NameTests
{
    [Fact]
    public void Names_that_nothing_holds_give_their_numbers_to_new_ones()
    {
        const int Rounds = 30, NamesInARound = 10_000;
        var kept = Name.Of("kept_by_the_test");
        List<int> ids = [];
        for (int round = 0; round < Rounds; round++)
        {
            ids.AddRange(Enumerable.Range(0, NamesInARound).Select(i => Name.Of($"generated_{round}_{i}").Id));
            GC.Collect();
        }

        Assert.InRange(ids.Distinct().Count(), 1, Rounds * NamesInARound * 3 / 4);
        Assert.DoesNotContain(kept.Id, ids);
        Assert.Same(kept, Name.Find("kept_by_the_test"));
        Assert.Null(Name.Find("generated_0_0"));
    }
}
