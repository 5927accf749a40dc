using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Builtins;

/// <summary><c>hash</c>: remembers, forgets or lists where programs are.</summary>
internal sealed class Hash() : Builtin("hash [-lr] [-p pathname] [-dt] [name ...]")
{
    public override int Run(Invocation call)
    {
        Shell shell = call.Shell;
        if (!shell.Is(SetOptions.HashAll))
        {
            return call.Fail("hashing disabled");
        }

        if (!call.TryParseOptions("dlp:rt", out BuiltinOptions options))
        {
            return Status.Misuse;
        }

        if (call.Operands.Count == 0 && (options.Has('d') || options.Has('t')))
        {
            return call.Fail($"-{(options.Has('d') ? 'd' : 't')}: option requires an argument");
        }

        if (options.Has('r'))
        {
            shell.HashedCommands = shell.HashedCommands is null ? null : HashedCommands.Empty;
        }
        else if (call.Operands.Count == 0)
        {
            return List(call, asCommands: options.Has('l'));
        }

        string? path = options.Value('p');
        if (path is not null)
        {
            path = shell.AllowedProgram(path, out string problem);
            if (path is null)
            {
                return call.Fail(problem);
            }
        }

        int status = Status.Success;
        foreach (string name in call.Operands)
        {
            if (options.Has('t'))
            {
                status |= Print(call, name, options);
            }
            else if (!ProgramRunner.IsPath(shell.Platform, name))
            {
                status |= Change(call, name, path, forgets: options.Has('d'));
            }
        }

        return status;
    }

    private static HashedCommands Table(Shell shell) => shell.HashedCommands ?? HashedCommands.Empty;

    private static int List(Invocation call, bool asCommands)
    {
        HashedCommands table = Table(call.Shell);
        if (table.Paths.Count == 0)
        {
            bool isSilent = call.Shell.Is(SetOptions.Posix) || (asCommands && call.Shell.Compatibility > 50);
            return isSilent ? Status.Success : call.WriteLine("hash: hash table empty");
        }

        bool bytes = call.Shell.UsesBytes;
        return call.Write((asCommands ? "" : "hits\tcommand\n") + string.Concat(table.Paths.Keys().Select(name => asCommands
            ? $"builtin hash -p {Quoting.ForListing(table.Paths[name]!, bytes)} {Quoting.ForListing(name, bytes)}\n"
            : $"{table.Hits(name),4}\t{table.Paths[name]}\n")));
    }

    /// <summary>Looking a name up counts as a hit.</summary>
    private static int Print(Invocation call, string name, BuiltinOptions options)
    {
        HashedCommands table = Table(call.Shell);
        if (table.Paths[name] is not { } path)
        {
            return call.Fail($"{name}: not found");
        }

        call.Shell.HashedCommands = table.With(name, path, table.Hits(name) + 1);
        return call.WriteLine(options.Has('l') ? $"builtin hash -p {path} {name}" : call.Operands.Count > 1 ? $"{name}\t{path}" : path);
    }

    private static int Change(Invocation call, string name, string? path, bool forgets)
    {
        if (path is not null)
        {
            return Remember(call, name, path);
        }

        return forgets ? Forget(call, name) : Search(call, name);
    }

    private static int Remember(Invocation call, string name, string path)
    {
        if (call.Shell.Files.IsDirectory(path))
        {
            return call.Fail($"{path}: {Errno.IsDirectory.Message()}");
        }

        call.Shell.HashedCommands = Table(call.Shell).With(name, path, 0);
        return Status.Success;
    }

    private static int Forget(Invocation call, string name)
    {
        if (Table(call.Shell).Paths[name] is null)
        {
            // Until something has been hashed there is no table to miss it in.
            return call.Shell.HashedCommands is null ? Status.Success : call.Fail($"{name}: not found");
        }

        call.Shell.HashedCommands = Table(call.Shell).With(name, null, 0);
        return Status.Success;
    }

    private static int Search(Invocation call, string name)
    {
        Shell shell = call.Shell;
        if (!CommandTarget.Find(shell, name).IsProgram)
        {
            return Status.Success;
        }

        ProgramLocator locator = ProgramRunner.Locator(shell);
        string? path = locator.Find(name) is { } found && (found.IsInProcess || locator.IsExecutable(found.Path)) ? found.Path : null;
        shell.HashedCommands = Table(shell).With(name, path, 0);
        return path is null ? call.Fail($"{name}: not found") : Status.Success;
    }
}
