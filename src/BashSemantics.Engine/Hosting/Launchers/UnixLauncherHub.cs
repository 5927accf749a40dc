using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Hosting.Launchers;

/// <summary>
/// On Unix every launcher is a link to one <c>/bin/sh</c> script. That writes down its call, announces its process id on a FIFO, and
/// obeys the orders that <see cref="UnixLauncherCall"/> sends on another.
/// </summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1001", Justification = "The source has no timer or wait handle to free.")]
internal sealed class UnixLauncherHub : LauncherHub
{
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;
    private readonly CancellationTokenSource stopping = new();

    private UnixLauncherHub(string root)
        : base(root)
    {
    }

    public static UnixLauncherHub Start()
    {
        string home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        foreach (string? parent in (string?[])[Path.GetTempPath(), Environment.GetEnvironmentVariable("XDG_RUNTIME_DIR"), "/tmp", home])
        {
            // A colon would cut the entry of PATH in two.
            if (parent is ['/', ..] && !parent.Contains(':', StringComparison.Ordinal) && TryPrepare(parent) is { } root)
            {
                Check(Files.CreateFifo($"{root}/calls", OwnerOnly));
                Check(Files.Open($"{root}/calls", OpenMode.Read | OpenMode.Write, default, CancellationToken.None, out OpenFile? calls));
                var hub = new UnixLauncherHub(root);
                WorkerThreads.Run(() => hub.Listen(calls!));
                return hub;
            }
        }

        throw Failure("no temporary folder allows programs to run; set TMPDIR to one that does");
    }

    public override void AddLauncher(string folder, string name)
    {
        if (Files.CreateHardLink($"{Root}/launcher", $"{folder}/{name}") != Errno.None)
        {
            Check(Files.CreateSymbolicLink($"{Root}/launcher", $"{folder}/{name}"));
        }
    }

    public override void RemoveLauncher(string folder, string name) => Files.RemoveFile($"{folder}/{name}");

    protected override void Stop() => stopping.Cancel();

    private static string? TryPrepare(string parent)
    {
        string root = $"{ByteString.FromUnicode(parent).TrimEnd('/')}/bashsem-{Guid.NewGuid():N}", launcher = $"{root}/launcher";
        string script = Script(root);
        if (Files.CreateDirectory(root, OwnerOnly) != Errno.None)
        {
            return null;
        }

        Check(Files.Open(launcher, OpenMode.Write | OpenMode.Create, OwnerOnly, CancellationToken.None, out OpenFile? file));
        try
        {
            file!.Write(ByteString.ToBytes(script), CancellationToken.None);
        }
        catch (SystemCallException failure)
        {
            Delete(root);
            throw Failure(failure.Error.Message());
        }
        finally
        {
            file!.Release();
        }

        if (Files.CheckAccess(launcher, Access.Execute) == Errno.None)
        {
            return root;
        }

        Delete(root);
        return null;
    }

    /// <summary>
    /// Only builtins and one <c>mkfifo</c> run for a plain call. The launcher holds its own FIFO open for writing until the first
    /// order, so that opening it never blocks; after that, the host's death is the end of its orders. The mask lets the host read what
    /// a launcher under <c>sudo</c> makes, inside a directory that nobody else can enter. Its input is kept on 7, since 0 is
    /// the FIFO while it waits for an order.
    /// </summary>
    private static string Script(string root) => $$"""
        #!/bin/sh
        # Hands its call to the BashSemantics session that made it.
        _bashsem_fail() { printf '%s: the bash session of this command has ended\n' "${0##*/}" >&2; exit 126; }
        _bashsem_hub={{Quoting.Single(root)}}
        _bashsem_call=$_bashsem_hub/$$
        [ -p "$_bashsem_hub/calls" ] && kill -0 {{Integers.ToText(Environment.ProcessId)}} 2>/dev/null || _bashsem_fail
        umask 0
        printf '%s\0' "$0" "$PPID" "$PWD" "$@" >"$_bashsem_call.words" || _bashsem_fail
        [ -p "$_bashsem_call.orders" ] || {{Tool("mkfifo")}} "$_bashsem_call.orders" || _bashsem_fail
        { command exec 7<&0 || exec 7</dev/null; } 2>/dev/null
        exec 8<>"$_bashsem_call.orders" 9<"$_bashsem_call.orders"
        echo $$ 1<>"$_bashsem_hub/calls"
        while IFS=' ' read -r _bashsem_order _bashsem_text <&9; do
          exec 8>&-
          case $_bashsem_order in
            print1) printf "$_bashsem_text" ;;
            print2) printf "$_bashsem_text" >&2 ;;
            copy1) {{Tool("cat")}} "$_bashsem_call.bulk" ;;
            copy2) {{Tool("cat")}} "$_bashsem_call.bulk" >&2 ;;
            environment) {{Tool("env")}} -0 >"$_bashsem_call.environment" ;;
            input) {{Tool("cat")}} <&7 >"$_bashsem_call.input" 2>/dev/null 9<&- & ;;
            exit) [ -z "$!" ] || kill "$!" 2>/dev/null; exit "$_bashsem_text" ;;
          esac
        done
        _bashsem_fail

        """;

    /// <summary>By its full path, since the caller's <c>PATH</c> may hold a mock of it, or nothing.</summary>
    private static string Tool(string name)
    {
        string searched = $"{ProgramLocator.StandardPath}:{ByteString.FromUnicode(Environment.GetEnvironmentVariable("PATH") ?? "")}";
        string? path = searched.Split(':').Select(folder => $"{folder}/{name}")
            .FirstOrDefault(candidate => candidate[0] == '/' && Files.CheckAccess(candidate, Access.Execute) == Errno.None);
        return path is not null && Files.CheckAccess("/bin/sh", Access.Execute) == Errno.None
            ? Quoting.Single(path)
            : throw Failure($"the system lacks /bin/sh or {name}");
    }

    private void Listen(OpenFile calls)
    {
        try
        {
            var lines = new Calls.LineBuffer();
            byte[] buffer = new byte[512];
            while (true)
            {
                foreach (string line in lines.TakeLines(buffer.AsSpan(0, calls.Read(buffer, stopping.Token)), isEnd: false))
                {
                    if (Integers.IsDigits(line))
                    {
                        WorkerThreads.Run(new UnixLauncherCall(this, $"{Root}/{line}", line).Serve);
                    }
                }
            }
        }
        catch (OperationCanceledException)
        {
            // The last folder has gone.
        }
        finally
        {
            calls.Release();
        }
    }
}
