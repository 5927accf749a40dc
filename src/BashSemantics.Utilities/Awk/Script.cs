namespace BashSemantics.Utilities.Awk;

/// <summary>A compiled script. <paramref name="Rules"/> is null if it has only <c>BEGIN</c> actions, and so reads no input.</summary>
internal sealed record Script(Statement? Begin, Statement? BeginFile, Statement? Rules, Statement? EndFile, Statement? End)
{
    public void Run(Runtime runtime)
    {
        runtime.MainInput.Script = this;
        if (Execute(Begin, runtime) != Flow.Exit && Rules is not null)
        {
            try
            {
                ReadRecords(Rules, runtime);
            }
            catch (FlowException)
            {
                // BEGINFILE or ENDFILE has exited.
            }
        }

        runtime.MainInput.Editor?.Finish();
        Execute(End, runtime);
    }

    public static Flow Execute(Statement? action, Runtime runtime)
    {
        try
        {
            return action?.Execute(runtime) ?? Flow.Normal;
        }
        catch (FlowException jump)
        {
            return jump.Flow;
        }
    }

    private static void ReadRecords(Statement rules, Runtime runtime)
    {
        for (Flow flow = Flow.Normal; flow != Flow.Exit && runtime.MainInput.Read() is { } record;)
        {
            runtime.Record.Text = record;
            flow = Execute(rules, runtime);
            if (flow == Flow.NextFile)
            {
                runtime.MainInput.EndFile();
            }
        }
    }
}
