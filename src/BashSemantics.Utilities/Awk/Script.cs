namespace BashSemantics.Utilities.Awk;

/// <summary>A compiled script. <paramref name="rules"/> is null if it has only <c>BEGIN</c> actions, and so reads no input.</summary>
internal sealed class Script(Statement begin, Statement? rules, Statement end)
{
    public void Run(Runtime runtime)
    {
        Flow flow = Execute(begin, runtime);
        while (flow != Flow.Exit && rules is not null && runtime.MainInput.Read() is { } record)
        {
            runtime.Record.Text = record;
            flow = Execute(rules, runtime);
            if (flow == Flow.NextFile)
            {
                runtime.MainInput.CloseFile();
            }
        }

        Execute(end, runtime);
    }

    private static Flow Execute(Statement action, Runtime runtime)
    {
        try
        {
            return action.Execute(runtime);
        }
        catch (FlowException jump)
        {
            return jump.Flow;
        }
    }
}
