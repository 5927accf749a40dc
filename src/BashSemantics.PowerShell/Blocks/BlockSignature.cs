using System.Collections;
using System.Management.Automation.Language;
using BashSemantics.Engine.Hosting.Commands;

namespace BashSemantics.Blocks;

/// <summary>The parameters of a block or command, and whether it takes input: all that is needed to call it with bash's words.</summary>
internal sealed class BlockSignature
{
    /// <summary>By name and by alias.</summary>
    private readonly Dictionary<string, (string Name, bool IsSwitch)> parameters = new(StringComparer.OrdinalIgnoreCase);

    private InputUse input;

    /// <summary>The parameter that input would bind to, with its position. If a word binds to it, the input is left alone.</summary>
    private (string Name, int Position)? inputParameter;

    /// <summary>A block that never looks at its input leaves it alone, so that it can be called inside <c>while read</c>.</summary>
    public static BlockSignature Of(ScriptBlock block)
    {
        var signature = new BlockSignature();
        var function = block.Ast as FunctionDefinitionAst;
        ScriptBlockAst? body = function?.Body ?? block.Ast as ScriptBlockAst;
        foreach (ParameterAst parameter in function?.Parameters ?? body?.ParamBlock?.Parameters ?? (IEnumerable<ParameterAst>)[])
        {
            signature.Add(parameter.Name.VariablePath.UserPath, AliasesOf(parameter), parameter.StaticType == typeof(SwitchParameter));
        }

        if (body?.ParamBlock is { } declared && RefusesInput(declared))
        {
            signature.input = InputUse.None;
        }
        else if (body?.ProcessBlock is not null)
        {
            signature.input = InputUse.Streamed;
        }
        else if (block.Ast.Find(MentionsInput, searchNestedScriptBlocks: true) is not null)
        {
            signature.input = InputUse.Whole;
        }

        return signature;
    }

    public static BlockSignature Of(CommandInfo command)
    {
        command = (command as AliasInfo)?.ResolvedCommand ?? command;
        BlockSignature signature = command switch
        {
            FunctionInfo function => Of(function.ScriptBlock),
            ExternalScriptInfo script => Of(script.ScriptBlock),
            _ => new BlockSignature(),
        };

        // Pester gives every mock a process block, whatever it stands for.
        if (command.Name.StartsWith("PesterMock_", StringComparison.Ordinal))
        {
            signature.input = InputUse.None;
        }

        foreach (ParameterMetadata parameter in command is ApplicationInfo ? [] : (IEnumerable<ParameterMetadata>)command.Parameters.Values)
        {
            // Such aliases as -vb and -cf do not spell anything out.
            signature.Add(parameter.Name, parameter.Aliases.Where(alias => alias.Length > 2), parameter.SwitchParameter);
            signature.NoteInputParameter(parameter, command is CmdletInfo);
        }

        return signature;
    }

    /// <exception cref="RuntimeException">A parameter has no value.</exception>
    public BlockTarget Bind(object command, string[] words)
    {
        var named = new Hashtable(StringComparer.OrdinalIgnoreCase);
        List<object> rest = [];
        for (int i = 0; i < words.Length; i++)
        {
            string[] flag = words[i] is ['-', .. string text] ? text.Split(':', 2) : [""];
            if (!parameters.TryGetValue(flag[0], out (string Name, bool IsSwitch) parameter))
            {
                rest.Add(words[i]);
            }
            else if (parameter.IsSwitch)
            {
                named[parameter.Name] = flag is not [_, "false" or "$false" or "0"];
            }
            else if (flag.Length == 2 || i + 1 < words.Length)
            {
                AddValue(named, parameter.Name, flag.Length == 2 ? flag[1] : words[++i]);
            }
            else
            {
                throw new RuntimeException($"{words[i]} needs a value");
            }
        }

        bool isInputBound = inputParameter is var (name, position) && (named.ContainsKey(name) || (position >= 0 && position < rest.Count));
        return new BlockTarget(command, named, [.. rest], isInputBound ? InputUse.None : input);
    }

    /// <summary>A flag that is given again makes a list, as it does for many programs.</summary>
    private static void AddValue(Hashtable named, string name, string value) => named[name] = named[name] switch
    {
        string first => new[] { first, value },
        string[] earlier => (string[])[.. earlier, value],
        _ => value,
    };

    private static IEnumerable<string> AliasesOf(ParameterAst parameter) =>
        from attribute in parameter.Attributes.OfType<AttributeAst>()
        where attribute.TypeName.GetReflectionAttributeType() == typeof(AliasAttribute)
        from alias in attribute.PositionalArguments.OfType<StringConstantExpressionAst>()
        select alias.Value;

    /// <summary>An advanced function takes input only through a parameter. Without one, its process block runs once.</summary>
    private static bool RefusesInput(ParamBlockAst declared)
    {
        List<AttributeAst> attributes = [.. declared.Attributes, .. declared.Parameters.SelectMany(p => p.Attributes.OfType<AttributeAst>())];
        bool isAdvanced = attributes.Exists(attribute => attribute.TypeName.GetReflectionAttributeType() is { } type
            && (type == typeof(CmdletBindingAttribute) || type == typeof(ParameterAttribute)));
        return isAdvanced && !attributes.SelectMany(attribute => attribute.NamedArguments)
            .Any(argument => Is(argument.ArgumentName, nameof(ParameterAttribute.ValueFromPipeline)));
    }

    private static bool MentionsInput(Ast node) => node switch
    {
        MemberExpressionAst { Expression: VariableExpressionAst owner, Member: StringConstantExpressionAst member } =>
            Is(owner.VariablePath.UserPath, CallVariable.Name) && Is(member.Value, "Input"),
        VariableExpressionAst variable => Is(variable.VariablePath.UserPath, "input"),
        _ => false,
    };

    private static bool Is(string name, string expected) => name.Equals(expected, StringComparison.OrdinalIgnoreCase);

    private void Add(string name, IEnumerable<string> aliases, bool isSwitch)
    {
        foreach (string spelling in aliases.Append(name))
        {
            parameters[spelling] = (name, isSwitch);
        }
    }

    /// <summary><c>Sort-Object</c> lives on its input, whereas <c>Get-Date</c> merely accepts some, and must not eat a loop's.</summary>
    private void NoteInputParameter(ParameterMetadata parameter, bool isOfCmdlet)
    {
        foreach (ParameterSetMetadata set in parameter.ParameterSets.Values)
        {
            if (inputParameter is null && set.ValueFromPipeline && (!isOfCmdlet || set.IsMandatory || parameter.Name == "InputObject"))
            {
                inputParameter = (parameter.Name, set.Position);
                input = InputUse.Streamed;
            }
        }
    }
}
