namespace BashSemantics.Engine.Syntax;

/// <summary>Stands between a script and its parser, as history and prompts do.</summary>
internal interface ILineFilter
{
    void BeforeLine();

    /// <summary>The line that the parser should get, or null to drop it.</summary>
    string? Apply(string line);
}
