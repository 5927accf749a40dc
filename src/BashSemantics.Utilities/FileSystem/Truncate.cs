namespace BashSemantics.Utilities.FileSystem;

/// <summary><c>truncate</c>: sets the length of files.</summary>
internal sealed class Truncate() : Utility("c|no-create o|io-blocks r|reference= s|size=")
{
    protected override void Run()
    {
        if (!Options.HasAny("s", "r"))
        {
            throw UtilityException.Usage($"you must specify either {Quote("--size")} or {Quote("--reference")}");
        }

        string text = Options.Value("s")?.TrimStart() ?? "+0";
        char operation = text is ['+' or '-' or '<' or '>' or '/' or '%', ..] ? text[0] : '=';
        string number = operation == '=' ? text : text[1..];
        if (!Numbers.TryParseSize(number is [> '9', ..] ? "1" + number : number, out long amount) || amount == long.MaxValue)
        {
            throw new UtilityException($"Invalid number: {Quote(text)}");
        }

        if (amount == 0 && operation is '/' or '%')
        {
            throw new UtilityException("division by zero");
        }

        long? referenceSize = null;
        if (Options.Value("r") is { } reference)
        {
            if (operation == '=')
            {
                throw UtilityException.Usage($"you must specify a relative {Quote("--size")} with {Quote("--reference")}");
            }

            UtilityException.ThrowIfFailed(
                Files.Stat(reference, followLink: true, out FileStatus model), $"cannot stat {reference.Quoted()}");
            referenceSize = model.Size;
        }

        if (Operands.Count == 0)
        {
            throw UtilityException.Usage("missing file operand");
        }

        foreach (string path in Operands)
        {
            Resize(path, operation, amount, referenceSize);
        }
    }

    private void Resize(string path, char operation, long amount, long? referenceSize)
    {
        Errno error =
            Files.Open(path, Options.Has("c") ? OpenMode.Write : OpenMode.Write | OpenMode.Create, Cancellation, out OpenFile? file);
        if (file is null)
        {
            if (!(error == Errno.NoSuchFile && Options.Has("c")))
            {
                Fail($"cannot open {path.Quoted()} for writing", error);
            }

            return;
        }

        long size = referenceSize ?? file.Status.Size;
        if (Options.Has("o"))
        {
            amount *= FileTimes.Details(this, path, file.Status).BlockSize;
        }

        long length = operation switch
        {
            '+' => size + amount,
            '-' => Math.Max(0, size - amount),
            '<' => Math.Min(size, amount),
            '>' => Math.Max(size, amount),
            '/' => size / amount * amount,
            '%' => (size + amount - 1) / amount * amount,
            _ => amount,
        };
        error = Tools.SetLength(file, length);
        file.Release();
        if (error != Errno.None)
        {
            Fail($"failed to truncate {path.Quoted()} at {length} bytes", error);
        }
    }
}
