using BashSemantics.Sessions;

namespace BashSemantics.Blocks;

/// <summary>Sets <c>$BashCall</c> until it is disposed. It is global, since a block may belong to any module.</summary>
internal readonly struct CallVariable : IDisposable
{
    public const string Name = "BashCall";

    private const string GlobalName = $"global:{Name}";
    private readonly PSVariableIntrinsics variables;
    private readonly object? outer;

    public CallVariable(ModuleState state, BashInvocation call)
    {
        variables = state.Global.PSVariable;
        outer = variables.GetValue(GlobalName);
        variables.Set(GlobalName, call);
    }

    public void Dispose()
    {
        if (outer is null)
        {
            variables.Remove(GlobalName);
        }
        else
        {
            variables.Set(GlobalName, outer);
        }
    }
}
