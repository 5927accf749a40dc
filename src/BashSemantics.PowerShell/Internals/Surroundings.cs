using System.Collections;
using System.Management.Automation.Internal;
using System.Management.Automation.Language;

namespace BashSemantics.Internals;

/// <summary>One element of a command line, as PowerShell's parser gave it to the command.</summary>
/// <param name="Flag">Such as <c>-x</c> or <c>-x:</c>; null for a plain argument.</param>
/// <param name="Syntax">Null where the command was built by a program.</param>
internal sealed record TypedArgument(string? Flag, object? Value, Ast? Syntax)
{
    public bool IsFromHashtable { get; init; }

    /// <summary>As in <c>-x: y</c>.</summary>
    public bool HasSpaceAfterFlag { get; init; }
}

/// <summary>A command's place in its pipeline: what was typed after its name, and where its streams lead.</summary>
/// <param name="command">A cmdlet or a function. Where it or a member is missing, nothing is known.</param>
internal sealed class Surroundings(InternalCommand? command)
{
    private static readonly string[] ArgumentMembers =
        ["ArgumentValue", "ParameterNameSpecified", "ParameterText", "ParameterAst", "ArgumentAst", "SpaceAfterParameter"];

    private readonly object? runtime = PipelineInternals.RuntimeOf(command);

    /// <summary>Whether errors go with the output, as after <c>2>&amp;1</c> or <c>*> file</c>.</summary>
    public bool MergesErrors => Hidden.Get(runtime, "ErrorMergeTo")?.ToString() is not (null or "None")
        || (Pipe(error: true) is { } errors && errors == Pipe(error: false));

    /// <summary>The command after this one in the same pipeline.</summary>
    public CommandInfo? Next => Hidden.Get(NextProcessor, "CommandInfo") as CommandInfo;

    /// <summary>That command's object, with its parameters bound.</summary>
    public object? NextInstance => Hidden.Get(NextProcessor, "Command");

    /// <summary>The command before this one in the same pipeline.</summary>
    public CommandInfo? Previous => Place > 0 ? Hidden.Get(Processors![Place - 1], "CommandInfo") as CommandInfo : null;

    /// <summary>The cmdlet that takes the output, even beyond the function or block that this command is in.</summary>
    public string? ReaderName
    {
        get
        {
            object? pipe = Pipe(error: false);
            return (Hidden.Get(Hidden.Get(pipe, "DownstreamCmdlet") ?? RedirectionOf(pipe), "CommandInfo") as CommandInfo)?.Name;
        }
    }

    /// <summary>The writer that PowerShell has opened for this command's own <c>&gt; file</c>.</summary>
    public StreamWriter? RedirectedFile
    {
        get
        {
            object? pipe = Pipe(error: false);
            bool isOwn = Hidden.Get(pipe, "PipelineProcessor") is { } redirection
                && (Hidden.Get(Pipeline, "_redirectionPipes") as IList)?.Contains(redirection) == true;
            return isOwn ? Hidden.Get(Hidden.Get(RedirectionOf(pipe), "Command"), "_sw") as StreamWriter : null;
        }
    }

    private object? Pipeline => Hidden.Get(runtime, "PipelineProcessor");

    private IList? Processors => Hidden.Get(Pipeline, "Commands") as IList;

    private object? NextProcessor =>
        Hidden.Get(Pipe(error: false), "DownstreamCmdlet") is { } next && Processors?.Contains(next) == true ? next : null;

    private int Place
    {
        get
        {
            IList? processors = Processors;
            int place = (processors?.Count ?? 0) - 1;
            while (place >= 0 && Hidden.Get(processors![place], "Command") != command)
            {
                place--;
            }

            return place;
        }
    }

    /// <summary>Whether the stream goes straight to the screen.</summary>
    public bool IsDisplayed(bool error) =>
        Hidden.Get(Hidden.Get(Pipe(error && !MergesErrors), "DownstreamCmdlet"), "Command")?.GetType().Name == "OutDefaultCommand";

    /// <summary>After splatting and without any <c>--</c>. Null if they cannot be had.</summary>
    public List<TypedArgument>? Arguments()
    {
        if (Place is not (>= 0 and int place) || Hidden.Get(Processors![place], "arguments") is not IList given)
        {
            return null;
        }

        List<TypedArgument> arguments = new(given.Count);
        foreach (object argument in given)
        {
            // Half an answer would lose flags or values.
            if (arguments.Count == 0 && !Array.TrueForAll(ArgumentMembers, member => Hidden.Has(argument, member)))
            {
                return null;
            }

            arguments.Add(Read(argument));
        }

        return arguments;
    }

    private static TypedArgument Read(object argument)
    {
        object? value = Hidden.Get(argument, "ArgumentValue");
        if (Hidden.Get(argument, "ParameterNameSpecified") is not true)
        {
            return new TypedArgument(Flag: null, value, Hidden.Get(argument, "ArgumentAst") as Ast);
        }

        return new TypedArgument((string?)Hidden.Get(argument, "ParameterText"), value, Hidden.Get(argument, "ParameterAst") as Ast)
        {
            IsFromHashtable = Hidden.Get(argument, "FromHashtableSplatting") is true,
            HasSpaceAfterFlag = Hidden.Get(argument, "SpaceAfterParameter") is true,
        };
    }

    /// <summary>The <c>Out-File</c> that stands behind a redirection.</summary>
    private static object? RedirectionOf(object? pipe) =>
        Hidden.Get(Hidden.Get(pipe, "PipelineProcessor"), "Commands") is IList and [var only] ? only : null;

    private object? Pipe(bool error) => Hidden.Get(runtime, error ? "ErrorOutputPipe" : "OutputPipe");
}
