using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Execution;

/// <summary>Makes a new shell from an environment, with the variables that bash starts with.</summary>
internal static class ShellFactory
{
    private const string DefaultPath = "/usr/local/bin:/usr/local/sbin:/usr/bin:/usr/sbin:/bin:/sbin:.";
    private const string LoadablesPath = "/usr/local/lib/bash:/usr/lib/bash:/opt/local/lib/bash:/usr/pkg/lib/bash:/opt/pkg/lib/bash:.";
    private const int HighestShellLevel = 999;

    /// <summary>The shell takes over the launch's files.</summary>
    /// <param name="importsCode">False under <c>-p</c>, which takes no functions or options from the environment.</param>
    public static Shell Create(Launch launch, bool importsCode = true)
    {
        var shell = new Shell(launch.Files, launch.Process, launch.Runtime)
        {
            Runtime = launch.Runtime,
            Caller = launch.Caller,
            ResourceLimits = launch.ResourceLimits,
            Nesting = launch.Nesting,
            StartingInput = launch.Files.Descriptors[0],
            IgnoredOnEntry = launch.Process.Ignored,
            ScriptName = launch.Arguments[0],
            ShellName = launch.Arguments[0],
        };
        for (ulong ignored = shell.IgnoredOnEntry; ignored != 0; ignored &= ignored - 1)
        {
            shell.Traps = shell.Traps.With((int)ulong.TrailingZeroCount(ignored) + 1, "");
        }

        shell.Process.SurvivesQuit = true;
        DynamicVariables.Declare(shell.Variables);
        foreach (string entry in launch.Environment)
        {
            Import(shell, entry, importsCode);
        }

        if (launch.Runtime.Observer is not null && launch.CallerFunctions is { } parents)
        {
            InheritedFunctions.Relocate(shell.Functions, parents);
        }

        SetStandardVariables(shell);
        Locales.Start(shell);
        return shell;
    }

    /// <summary>Takes one <c>name=value</c> entry of the environment.</summary>
    public static void Import(Shell shell, string entry, bool importsCode = true)
    {
        int equals = entry.IndexOf('=', StringComparison.Ordinal);
        if (equals <= 0)
        {
            return;
        }

        string name = entry[..equals], value = entry[(equals + 1)..];
        if (ExportedEnvironment.FunctionName(name, value) is { } function)
        {
            if (importsCode)
            {
                ImportFunction(shell, function, value);
            }
        }
        else if (!Identifiers.IsValid(name))
        {
            shell.ForeignEnvironment = [.. shell.ForeignEnvironment, entry];
        }
        else
        {
            ImportVariable(shell, Name.Of(name), value, importsCode);
        }
    }

    private static void ImportVariable(Shell shell, Name name, string value, bool importsCode)
    {
        Variable variable = shell.Variables.Bind(0, name);
        variable.Flags |= name.Text == "_" ? 0 : VariableFlags.Exported;
        if (!variable.Has(VariableFlags.Dynamic))
        {
            variable.Set(value);
            if (!name.Text.StartsWith("LC_", StringComparison.Ordinal))
            {
                VariableEffects.Apply(shell, name);
            }
        }
        else if (name.Text is "SHELLOPTS" or "BASHOPTS")
        {
            foreach (string option in importsCode ? value.Split(':') : [])
            {
                shell.Change(OptionNames.FindSet(option), true);
                if (OptionNames.FindShopt(option) is { } shopt)
                {
                    shell.Change(shopt, true);
                }
            }
        }
        else if (name.Text is "SECONDS" or "BASH_ARGV0")
        {
            DynamicVariables.Write(shell, Variable.Detached(name, value));
        }
    }

    /// <summary>The value is only parsed, and must be exactly one definition, so nothing that follows it can run.</summary>
    private static void ImportFunction(Shell shell, string name, string value)
    {
        try
        {
            var parser = new Parser($"{name} {value}", NeutralParserContext.Instance, firstLine: 0);
            if (parser.TryParseNext(out Command? command) && parser.AtEnd && command is FunctionDefinition definition
                && definition.Name.Text == name && !name.Contains('/', StringComparison.Ordinal))
            {
                var body = new FunctionBody(definition);
                shell.Functions[Name.Of(name)] = new ShellFunction(Name.Of(name), body, "environment", Line: 0, VariableFlags.Exported);
                return;
            }

            shell.Output.Write(2, $"{shell.ScriptName}: warning: {name}: ignoring function definition attempt\n");
        }
        catch (SyntaxException error)
        {
            shell.Report(error, name);
        }

        shell.Output.Write(2, $"{shell.ScriptName}: error importing function definition for `{name}'\n");
    }

    private static void SetStandardVariables(Shell shell)
    {
        const VariableFlags Fixed = VariableFlags.Integer | VariableFlags.ReadOnly;
        IMachine machine = shell.Platform.Machine;
        SystemName system = machine.SystemName;
        Set(shell, "IFS", " \t\n");
        Set(shell, "OPTIND", "1", VariableFlags.Integer);
        Set(shell, "OPTERR", "1");
        Set(shell, "COMP_WORDBREAKS", " \t\n\"'@><=;|&(:");
        Set(shell, "BASH_LOADABLES_PATH", shell.Value("BASH_LOADABLES_PATH") ?? LoadablesPath);
        Set(shell, "BASH", shell.Runtime.ShellPath);
        Set(shell, "BASH_VERSION", BashVersion.Full);
        Set(shell, "BASH_VERSINFO", null, VariableFlags.ReadOnly)
            .Set(new IndexedArray(BashVersion.Major, BashVersion.Minor, BashVersion.Patch, "1", "release", system.MachineType));
        SetParentId(shell, Fixed);
        Set(shell, "UID", Integers.ToText(machine.UserId), Fixed);
        Set(shell, "EUID", Integers.ToText(machine.EffectiveUserId), Fixed);
        Set(shell, "SHLVL", Integers.ToText(ShellLevel(shell)), VariableFlags.Exported);
        Set(shell, "PS4", machine.EffectiveUserId == 0 ? "+ " : shell.Value("PS4") ?? "+ ");
        Set(shell, "PATH", shell.Value("PATH") ?? DefaultPath);
        Set(shell, "TERM", shell.Value("TERM") ?? "dumb");
        Set(shell, "SHELL", shell.Value("SHELL") ?? machine.FindUser(machine.UserId)?.Shell ?? "/bin/sh");
        Set(shell, "HOSTNAME", shell.Value("HOSTNAME") ?? machine.HostName);
        Set(shell, "HOSTTYPE", shell.Value("HOSTTYPE") ?? system.MachineType.Split('-')[0]);
        Set(shell, "MACHTYPE", shell.Value("MACHTYPE") ?? system.MachineType);
        Set(shell, "OSTYPE", shell.Value("OSTYPE") ?? system.OsType);
        Set(shell, "OLDPWD", shell.Value("OLDPWD") is { } old && shell.Files.IsDirectory(old) ? old : null, VariableFlags.Exported);
        shell.WorkingDirectory = InheritedDirectory(shell) ?? shell.Files.Directory;
        Set(shell, "PWD", shell.WorkingDirectory, VariableFlags.Exported);
        foreach (string prompt in (string[])["PS1", "PS2"])
        {
            if (shell.Variables[Name.Of(prompt)] is { } interactiveOnly)
            {
                shell.Variables.Remove(interactiveOnly);
            }
        }

        shell.LastArgument = shell.Runtime.ShellPath;
    }

    /// <summary>The id of a parent in this process may cost a real one, so it is looked up only when it is read.</summary>
    private static void SetParentId(Shell shell, VariableFlags flags)
    {
        IProcesses system = shell.Platform.Processes;
        if (shell.Process.Parent is null)
        {
            Set(shell, "PPID", Integers.ToText(shell.Runtime.OwnsProcess ? system.HostParentId : system.HostId), flags);
        }
        else
        {
            Set(shell, "PPID", null, flags | VariableFlags.Dynamic);
        }
    }

    private static long ShellLevel(Shell shell) =>
        Integers.TryParse(shell.Value("SHLVL"), out long level) && level < HighestShellLevel ? Math.Max(0, level + 1) : 1;

    /// <summary>The parent's <c>PWD</c>, which may go through links, if it still names the directory.</summary>
    private static string? InheritedDirectory(Shell shell) =>
        shell.Value("PWD") is { } path && shell.Platform.Files.RootLength(path) > 0
        && shell.Files.Stat(path, followLink: true, out FileStatus named) == Errno.None
        && shell.Files.Stat(".", followLink: true, out FileStatus actual) == Errno.None && named.IsSameFile(actual) ? path : null;

    private static Variable Set(Shell shell, string name, string? value, VariableFlags flags = VariableFlags.None)
    {
        Variable variable = shell.Variables.Bind(0, Name.Of(name));
        variable.Set(value);
        variable.Flags |= flags;
        return variable;
    }
}
