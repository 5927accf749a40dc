using System.Text;
using BashSemantics.Calls;
using BashSemantics.Engine.Hosting.Values;
using BashSemantics.Engine.Text;

namespace BashSemantics.Import;

/// <summary>A PowerShell command that stands for a bash function.</summary>
internal sealed record FunctionCommand(string CommandName, string FunctionName, string Help)
{
    public static FunctionCommand For(FunctionView function, string prefix) =>
        new(prefix + ByteString.ToUnicode(function.Name), function.Name, ByteString.ToUnicode(function.Comment));
}

/// <summary>A dynamic module of such commands. No name or comment becomes code: a command's body holds only its number.</summary>
internal sealed class FunctionModule(string name, BashSession session, List<FunctionCommand> commands) : IStep
{
    /// <summary>It has no parameters, so that <c>-v</c> is an argument and not <c>-Verbose</c>.</summary>
    private const string Body = """
        begin { $call = $module.Begin(INDEX, $ExecutionContext) }
        process { if ($call.Offer($_)) { & $step $call; $call.StopInputIfOver() } }
        end { & $step $call.End() }
        clean { $call.Dispose() }
        """;

    private const string Load = """
        Microsoft.PowerShell.Core\New-Module -Name $args[0] -ScriptBlock $args[1] -ArgumentList $args[2], $args[3] -Function @() |
            Microsoft.PowerShell.Core\Import-Module -Global -DisableNameChecking -PassThru
        """;

    /// <summary>With its own list of exports, the module obeys <c>-Function @()</c> and stays out of the caller's scope.</summary>
    private const string Fill = @"& $args[0] $args[1]; Microsoft.PowerShell.Core\Export-ModuleMember -Function *";

    public string Name { get; } = name;

    public BashSession Session { get; } = session;

    public List<FunctionCommand> Commands { get; } = commands;

    public PSModuleInfo? Info { get; private set; }

    public bool IsLoaded { get; private set; }

    public void Import()
    {
        Info = (PSModuleInfo)ScriptBlock.Create(Load).Invoke(Name, ScriptBlock.Create(Fill), StepCommand.Describe(), this)[0].BaseObject;
        Info.OnRemove = Info.NewBoundScriptBlock(ScriptBlock.Create("$module.NoteRemoval()"));
        IsLoaded = true;
    }

    public void Remove()
    {
        if (IsLoaded)
        {
            ScriptBlock.Create(@"Microsoft.PowerShell.Core\Remove-Module -ModuleInfo $args[0] -Force -WhatIf:$false -Confirm:$false")
                .Invoke(Info);
        }
    }

    public void NoteRemoval() => IsLoaded = false;

    /// <summary>The commands' bodies call this.</summary>
    public ImportedCall Begin(int index, EngineIntrinsics engine) => new(Session, Commands[index], engine);

    /// <summary>Fills the new module.</summary>
    void IStep.Run(StepCommand cmdlet)
    {
        SessionState state = cmdlet.SessionState;
        state.PSVariable.Set("script:module", this);
        state.PSVariable.Set("script:step", StepCommand.Describe());
        for (int i = 0; i < Commands.Count; i++)
        {
            var body = ScriptBlock.Create(
                Body.Replace("INDEX", Integers.ToText(i), StringComparison.Ordinal) + HelpComment(Commands[i].Help));
            state.InvokeProvider.Item.Set(
                [$"Function::script:{Commands[i].CommandName}"], state.Module.NewBoundScriptBlock(body), force: true, literalPath: true);
        }
    }

    /// <summary>
    /// Line comments have no end mark that the text could hold. They come last, since PowerShell allows no code after a comment
    /// that resembles the start of a signature.
    /// </summary>
    private static string HelpComment(string help)
    {
        string[] lines = help.Split('\n', '\r');
        var comment = new StringBuilder("\n");
        if (help.Length > 0)
        {
            AppendSection(comment, "SYNOPSIS", lines[..(Array.IndexOf(lines, "") is > 0 and int blank ? blank : lines.Length)]);
            AppendSection(comment, "DESCRIPTION", lines);
        }

        return comment.ToString();
    }

    private static void AppendSection(StringBuilder comment, string keyword, string[] lines)
    {
        comment.Append("# .").Append(keyword).Append('\n');
        foreach (string line in lines)
        {
            // A zero-width space keeps a line from being a help keyword.
            bool isDirective = line.TrimStart() is ['.', var letter, ..] && char.IsLetterOrDigit(letter);
            comment.Append(isDirective ? "# \u200B" : "# ").Append(line.Replace('\0', ' ')).Append('\n');
        }
    }
}
