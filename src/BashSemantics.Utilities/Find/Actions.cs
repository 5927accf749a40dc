using BashSemantics.Engine.State;
using BashSemantics.Utilities.Programs;

namespace BashSemantics.Utilities.Find;

/// <summary>The predicates that do something.</summary>
internal sealed class Actions(Utility find, Plan plan) : IDisposable
{
    private readonly List<Action> unfinished = [];
    private readonly Dictionary<string, Output> outputs = [];
    private bool prunes, deletes;

    /// <summary>Whether the expression has an action that takes the place of the usual printing.</summary>
    public bool HasAny { get; private set; }

    /// <summary>Null if the word names no action.</summary>
    public Predicate<Visit>? Parse(string name, Words words)
    {
        HasAny |= name is not ("-prune" or "-quit");
        prunes |= name == "-prune";
        deletes |= name == "-delete";
        plan.ContentsFirst |= deletes;
        return name switch
        {
            // Contents come first with -delete, so -prune would protect nothing.
            _ when prunes && deletes => throw new UtilityException("-delete turns on -depth, with which -prune does nothing"),
            "-print" or "-fprint" => Print(OutputFor(name, words), file => file.Path + "\n"),
            "-print0" or "-fprint0" => Print(OutputFor(name, words), file => file.Path + "\0"),
            "-printf" or "-fprintf" => Print(OutputFor(name, words), new FileFormat(find, words.ArgumentOf(name)).Expand),
            "-ls" or "-fls" => Print(OutputFor(name, words), new FileListing(find).Describe),
            "-prune" => file => file.IsPruned = true,
            "-quit" => _ => plan.HasQuit = true,
            "-delete" => Delete,
            "-exec" or "-execdir" or "-ok" or "-okdir" => ParseCommand(name, words),
            _ => null,
        };
    }

    public void Finish()
    {
        outputs.Values.ToList().ForEach(output => output.Flush());
        unfinished.ForEach(finish => finish());
    }

    public void Dispose() => outputs.Values.ToList().ForEach(output => output.Dispose());

    private static Predicate<Visit> Print(Output output, Func<Visit, string> text) => file =>
    {
        output.Write(text(file));
        return true;
    };

    private Output OutputFor(string name, Words words)
    {
        if (name[1] != 'f')
        {
            return find.Out;
        }

        string path = words.ArgumentOf(name);
        if (path == "/dev/stdout")
        {
            return find.Out;
        }

        if (outputs.TryGetValue(path, out Output? shared))
        {
            return shared;
        }

        UtilityException.ThrowIfFailed(find.TryOpenOutput(path, append: false, out Output? output), find.Quote(path));
        return outputs[path] = output!;
    }

    private bool Delete(Visit file)
    {
        string path = find.Files.Resolve(file.Path);
        bool directory = find.Disk.Stat(path, followLink: false, out FileStatus status) == Errno.None && status.Kind == FileKind.Directory;
        Errno error;
        if (file.Name == ".")
        {
            error = Errno.None;
        }
        else if (directory)
        {
            error = find.Disk.RemoveDirectory(path);
        }
        else
        {
            error = find.Disk.RemoveFile(path);
        }

        return error == Errno.None || (error == Errno.NoSuchFile && plan.IgnoresVanished)
            || find.Fail($"cannot delete {find.Quote(file.Path)}", error);
    }

    private Predicate<Visit> ParseCommand(string name, Words words)
    {
        List<string> command = [words.ArgumentOf(name)];
        bool asks = name is "-ok" or "-okdir";
        while (command is not [_, .., ";"] && (asks || command is not [.., "{}", "+"]))
        {
            command.Add(words.ArgumentOf(name));
        }

        (string Directory, string Argument) Place(Visit file) =>
            name is "-exec" or "-ok" ? (".", file.Path) : (Paths.DirectoryName(file.Path), "./" + file.Name);
        if (command[^1] == ";")
        {
            return file => (!asks || Confirm(command[0], file))
                && Run(command[..^1].ConvertAll(word => word.Replace("{}", Place(file).Argument)), Place(file).Directory, !asks);
        }

        List<string> batch = [];
        string directory = ".";
        int size = 0;
        void Flush()
        {
            if (batch.Count != 0 && !Run([.. command[..^2], .. batch], directory, sharesInput: true))
            {
                find.Status = 1;
            }

            batch.Clear();
            size = 0;
        }

        unfinished.Add(Flush);
        return file =>
        {
            (string place, string argument) = Place(file);
            if (place != directory || size + argument.Length > Xargs.LongestCommand(find.Disk))
            {
                Flush();
            }

            batch.Add(argument);
            directory = place;
            size += argument.Length + 1;
            return true;
        };
    }

    private bool Confirm(string program, Visit file)
    {
        find.WriteError($"< {program} ... {file.Path} > ? ");
        return find.ReadAnswer() is ['y' or 'Y', ..];
    }

    private bool Run(List<string> command, string directory, bool sharesInput)
    {
        find.Out.Flush();
        IChildProcess? child = null;
        FileContext files = find.Files.Copy();
        try
        {
            if (!sharesInput)
            {
                files.Open("/dev/null", OpenMode.Read, find.Cancellation, out OpenFile? nothing);
                files.Descriptors.Set(0, nothing);
            }

            Errno error = directory == "." ? Errno.None : files.ChangeDirectory(directory);
            if (error == Errno.None)
            {
                error = find.Call.Programs.Start(command, find.Call.Environment, files, out child);
            }

            if (error != Errno.None)
            {
                find.Warn($"{find.Quote(command[0])}: {error.Message()}");
            }
        }
        finally
        {
            files.Descriptors.CloseAll();
        }

        return child?.Wait(find.Cancellation).Status == 0;
    }
}
