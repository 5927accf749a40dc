namespace BashSemantics.Utilities.Filters;

/// <summary><c>head</c>: the first lines or bytes of files, or all but the last.</summary>
internal sealed class Head() : Excerpt("")
{
    protected override void Run()
    {
        ReadCount();
        foreach (Input input in Inputs())
        {
            WriteHeader(input);
            if (Sign == '-')
            {
                SplitAtLast(input, Out, null);
                continue;
            }

            // `{ head -c 2; cat; }` loses nothing, even on a pipe.
            input.Allowance = CountsBytes ? Count : long.MaxValue;
            TakeFirst(input, Count, Out);
            input.GiveBack();
        }
    }
}
