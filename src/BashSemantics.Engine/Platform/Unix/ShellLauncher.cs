using System.Text;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Platform.Unix;

internal enum ShellDialect { Bash, Ash, Dash }

/// <summary>
/// Gives a program its umask, limits and ignored signals on any Unix: the system's <c>sh</c> sets them, and then becomes the
/// program. The script holds only numbers. Arguments come as <c>"$@"</c>, and each variable under a name that means nothing to the
/// shell, which therefore neither obeys nor alters it.
/// </summary>
internal sealed class ShellLauncher(string shell, ShellDialect dialect)
{
    /// <summary>Ends with the number of the shell's <see cref="ShellDialect"/>. Only dash lacks <c>exec -a</c>.</summary>
    public const string DialectProbe = """[ "$BASH_VERSION" ] && exit 0; (exec -a sh "$0" -c :) && exit 1; exit 2""";

    private const string Carrier = "bashsem_";

    /// <summary>Tests name another system's in the <see cref="AppContext"/>.</summary>
    public static string SystemShell => AppContext.GetData("BashSemantics.SystemShell") as string ?? "/bin/sh";

    /// <summary>The start of the shell that turns into the program; null if there is no way to write that.</summary>
    public ProgramStart? Wrap(ProgramStart start)
    {
        var script = new StringBuilder();
        AppendSettings(script, start);
        List<string> environment = [], byEnv = [];
        AppendExports(script, start.Environment, environment, byEnv);
        string path = SpawnPlan.PathFromDirectory(start);
        List<string> command = [path.StartsWith('-') ? $"./{path}" : path, .. start.Arguments.Skip(1)];
        if (byEnv.Count > 0)
        {
            if (path.Contains('=', StringComparison.Ordinal))
            {
                return null;
            }

            command = ["/usr/bin/env", "--", .. byEnv, .. command];
        }

        script.Append(dialect == ShellDialect.Dash || byEnv.Count > 0 ? "exec \"$@\"" : "exec -a \"$0\" \"$@\"");
        return start with
        {
            Path = shell,
            Arguments = ["sh", "-c", script.ToString(), start.Arguments[0], .. command],
            Environment = environment,
        };
    }

    private static string Amount(ulong limit, ulong unit) =>
        limit == ResourceLimit.Unlimited ? "unlimited" : FormattableString.Invariant($"{(limit / unit) + Math.Min(limit % unit, 1)}");

    /// <summary>Bash would take these for functions, or will not let them be set.</summary>
    private static bool IsReserved(string name) => name is "SHELLOPTS" or "BASHOPTS" or "UID" or "EUID" or "PPID" or "BASH_VERSINFO"
        || name.StartsWith("BASH_FUNC_", StringComparison.Ordinal) || name.StartsWith(Carrier, StringComparison.Ordinal);

    private void AppendSettings(StringBuilder script, ProgramStart start)
    {
        // In POSIX mode the size of a block depends on the release of bash.
        if (dialect == ShellDialect.Bash)
        {
            script.Append("set +o posix; ");
        }

        for (int signal = 1; signal <= Signals.Last; signal++)
        {
            if ((start.IgnoredSignals & Signals.Bit(signal)) != 0)
            {
                script.Append("trap '' ").Append(signal).Append("; ");
            }
        }

        script.Append("umask 0").Append(Convert.ToString((int)start.Umask, 8)).Append("; ");
        foreach ((Resource resource, ResourceLimit limit) in start.Limits)
        {
            if (Abi.ToNativeResource(resource) >= 0)
            {
                string option = $"-{Letter(resource)}", soft = Amount(limit.Soft, Unit(resource)), hard = Amount(limit.Hard, Unit(resource));
                script.Append("ulimit -S ").AppendJoin(' ', option, soft, "&& ulimit -H", option, hard, "|| exit 126; ");
            }
        }
    }

    /// <param name="environment">Gets what the shell is to start with.</param>
    /// <param name="byEnv">Gets the entries that no shell can hand on, for <c>env</c> to add.</param>
    private void AppendExports(StringBuilder script, IReadOnlyList<string> entries, List<string> environment, List<string> byEnv)
    {
        List<string> carriers = [];
        foreach (string entry in entries)
        {
            string name = entry.Split('=', 2)[0];
            if (IsReserved(name) || (dialect == ShellDialect.Dash && !Identifiers.IsValid(name)))
            {
                byEnv.Add(entry);
            }
            else if (Identifiers.IsValid(name))
            {
                carriers.Add(Carrier + Integers.ToText(carriers.Count));
                environment.Add($"{carriers[^1]}={entry}");
            }
            else
            {
                environment.Add(entry);
            }
        }

        script.Append("unset PWD OLDPWD SHLVL; ");
        if (carriers.Count > 0)
        {
            // Bash would complain of a locale that is not installed.
            script.Append("export").AppendJoin("", carriers.Select(carrier => $" \"${carrier}\"")).Append(" 2>&-; ");
            script.Append("unset ").AppendJoin(' ', carriers).Append("; ");
        }

        if (dialect == ShellDialect.Bash)
        {
            // Its exec lowers the level.
            script.Append("case $SHLVL in ''|0?*|*[!0-9]*) ;; *) SHLVL=$((SHLVL + 1)); esac; ");
        }
    }

    private char Letter(Resource resource) => resource switch
    {
        Resource.Cpu => 't',
        Resource.FileSize => 'f',
        Resource.Data => 'd',
        Resource.Stack => 's',
        Resource.Core => 'c',
        Resource.ResidentSet => 'm',
        Resource.Processes => dialect == ShellDialect.Dash ? 'p' : 'u',
        Resource.OpenFiles => 'n',
        Resource.LockedMemory => 'l',
        Resource.AddressSpace => 'v',
        Resource.Locks => dialect == ShellDialect.Dash ? 'w' : 'x',
        Resource.PendingSignals => 'i',
        Resource.MessageQueues => 'q',
        Resource.Nice => 'e',
        Resource.RealTimePriority => 'r',
        _ => 'R',
    };

    private ulong Unit(Resource resource) => resource switch
    {
        Resource.FileSize or Resource.Core when dialect != ShellDialect.Bash => 512,
        <= Resource.ResidentSet and not Resource.Cpu or Resource.LockedMemory or Resource.AddressSpace => 1024,
        _ => 1,
    };
}
