using System.Management.Automation.Language;
using BashSemantics.Engine.Hosting;
using BashSemantics.Sessions;

namespace BashSemantics.Calls;

/// <summary>A script block that bash can call.</summary>
internal sealed record RegisteredCommand(ScriptBlock Block, ModuleState Owner)
{
    /// <summary>A block that never looks at its input leaves it alone, so that it can be called inside <c>while read</c>.</summary>
    public static HostCommand Create(ScriptBlock block)
    {
        ScriptBlockAst? body = block.Ast as ScriptBlockAst ?? (block.Ast as FunctionDefinitionAst)?.Body;
        bool readsInput = body?.ProcessBlock is not null || block.Ast.Find(
            node => node is VariableExpressionAst variable
                && variable.VariablePath.UserPath.Equals("input", StringComparison.OrdinalIgnoreCase),
            searchNestedScriptBlocks: true) is not null;
        return new HostCommand(new RegisteredCommand(block, ModuleState.Current), readsInput);
    }
}
