namespace BashSemantics.Utilities.Awk;

internal delegate Value BuiltinBody(Runtime runtime, Expression[] arguments);

internal sealed record Builtin(int Least, int Most, BuiltinBody Body);

internal sealed class BuiltinCall(BuiltinBody body, Expression[] arguments) : Expression
{
    public override Value Evaluate(Runtime runtime) => body(runtime, arguments);
}

/// <summary>The built-in functions, with the numbers of arguments that they take.</summary>
internal static class BuiltinLibrary
{
    public const string DefaultTimeFormat = "%a %b %e %H:%M:%S %Z %Y";

    /// <summary>POSIX's functions. A script may use the names of the others for its own ends.</summary>
    public static bool IsReserved(string name) =>
        name is "length" or "substr" or "index" or "split" or "sub" or "gsub" or "match" or "sprintf"
        or "tolower" or "toupper" or "int" or "sqrt" or "exp" or "log" or "sin" or "cos" or "atan2"
        or "rand" or "srand" or "system" or "close" or "fflush";

    public static Builtin? Find(string name) => name switch
    {
        "length" => new(0, 1, TextFunctions.Length),
        "substr" => new(2, 3, TextFunctions.Substring),
        "index" => new(2, 2, TextFunctions.Index),
        "split" => new(2, 4, TextFunctions.Split),
        "match" => new(2, 3, TextFunctions.Match),
        "sub" => new(2, 3, (r, a) => TextFunctions.Substitute(r, a, all: false)),
        "gsub" => new(2, 3, (r, a) => TextFunctions.Substitute(r, a, all: true)),
        "gensub" => new(3, 4, TextFunctions.GeneralSubstitute),
        "sprintf" => new(1, int.MaxValue, (r, a) => r.Formatter.Format(a[0].Text(r), Array.ConvertAll(a[1..], item => item.Evaluate(r)))),
        "tolower" => new(1, 1, (r, a) => Characters.ChangeCase(a[0].Text(r), upper: false, r.Awk.Utf8)),
        "toupper" => new(1, 1, (r, a) => Characters.ChangeCase(a[0].Text(r), upper: true, r.Awk.Utf8)),
        "strtonum" => new(1, 1, (r, a) => ParseLiteral(a[0].Text(r))),
        "int" => Mathematical(Math.Truncate),
        "sqrt" => Mathematical(Math.Sqrt),
        "exp" => Mathematical(Math.Exp),
        "log" => Mathematical(Math.Log),
        "sin" => Mathematical(Math.Sin),
        "cos" => Mathematical(Math.Cos),
        "atan2" => new(2, 2, (r, a) => Math.Atan2(a[0].Number(r), a[1].Number(r))),
        "rand" => new(0, 0, (r, _) => (r.Random ??= new Random(r.Seed.GetHashCode())).NextDouble()),
        "srand" => new(0, 1, Reseed),
        "and" => Bitwise(int.MaxValue, (x, y) => x & y),
        "or" => Bitwise(int.MaxValue, (x, y) => x | y),
        "xor" => Bitwise(int.MaxValue, (x, y) => x ^ y),
        "lshift" => Bitwise(2, (x, y) => x << (int)y),
        "rshift" => Bitwise(2, (x, y) => x >> (int)y),
        "system" => new(1, 1, (r, a) => r.Streams.Run(a[0].Text(r))),
        "close" => new(1, 1, (r, a) => r.Streams.Close(a[0].Text(r))),
        "fflush" => new(0, 1, (r, a) => r.Streams.Flush(a.Length == 0 ? "" : a[0].Text(r))),
        "systime" => new(0, 0, (_, _) => Clock.Now / Clock.NanosecondsPerSecond),
        "strftime" => new(0, 3, FormatTime),
        "mktime" => new(1, 2, MakeTime),
        "asort" => new(1, 3, (r, a) => TableOrder.Sort(r, a, byKey: false)),
        "asorti" => new(1, 3, (r, a) => TableOrder.Sort(r, a, byKey: true)),
        "patsplit" => new(2, 4, TextFunctions.SplitByPattern),
        "typeof" => new(1, 1, TypeOf),
        "isarray" => new(1, 1, (r, a) => (a[0] as Variable)?.Cell(r).Table is null ? 0 : 1),
        "compl" => new(1, 1, (r, a) => ~Bits(a[0], r) & ((1UL << 53) - 1)),
        _ => null,
    };

    public static Table TableOf(Expression argument, Runtime runtime) =>
        (argument as Variable)?.Table(runtime) ?? throw new UtilityException("fatal: an argument that must be an array is not one");

    /// <summary>The length of the hexadecimal number that the text starts with, or 0.</summary>
    public static int HexLength(ReadOnlySpan<char> text) =>
        text is ['0', 'x' or 'X', .. var rest] && rest.TrimStart("0123456789abcdefABCDEF").Length is var left && left < rest.Length
            ? text.Length - left
            : 0;

    /// <summary>A number as a script spells it, where <c>0x1f</c> is hexadecimal and <c>017</c> octal.</summary>
    public static double ParseLiteral(string text)
    {
        if (HexLength(text) is > 0 and int length)
        {
            return text[2..length].Aggregate(0.0, (sum, digit) => (sum * 16) + Convert.ToInt32(digit.ToString(), 16));
        }

        return text is ['0', _, ..] && !text.AsSpan().ContainsAnyExceptInRange('0', '7')
            ? text.Aggregate(0.0, (sum, digit) => (sum * 8) + digit - '0')
            : FloatText.ParsePrefix(text, out _);
    }

    private static Builtin Mathematical(Func<double, double> function) => new(1, 1, (r, a) => function(a[0].Number(r)));

    private static Builtin Bitwise(int most, Func<ulong, ulong, ulong> combine) =>
        new(2, most, (r, a) => a.Select(item => Bits(item, r)).Aggregate(combine));

    private static Value Reseed(Runtime runtime, Expression[] arguments)
    {
        double previous = runtime.Seed;
        runtime.Seed = arguments.Length > 0 ? arguments[0].Number(runtime) : Clock.Now / Clock.NanosecondsPerSecond;
        runtime.Random = null;
        return previous;
    }

    private static Value FormatTime(Runtime runtime, Expression[] arguments) => TimeFormat.Format(
        arguments.Length > 0 ? arguments[0].Text(runtime) : DefaultTimeFormat,
        arguments.Length > 1 ? (long)Math.Clamp(arguments[1].Number(runtime), -1e17, 1e17) : Clock.Now / Clock.NanosecondsPerSecond,
        0,
        arguments.Length > 2 && arguments[2].Test(runtime) ? Zone.Utc : runtime.Awk.Zone);

    private static Value MakeTime(Runtime runtime, Expression[] arguments)
    {
        long[] parts = [.. arguments[0].Text(runtime).Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(part => (long)(int)FloatText.ParsePrefix(part, out _))];
        Zone zone = arguments.Length > 1 && arguments[1].Test(runtime) ? Zone.Utc : runtime.Awk.Zone;
        return parts.Length < 6 ? -1 : zone.ToEpoch(CivilTime.ToSeconds(parts[0], parts[1], parts[2], parts[3], parts[4], parts[5]));
    }

    private static Value TypeOf(Runtime runtime, Expression[] arguments)
    {
        if (arguments[0] is not Variable variable)
        {
            return arguments[0].Evaluate(runtime).TypeName;
        }

        return variable.Cell(runtime) switch
        {
            { Table: not null } => "array",
            { IsUnused: true } when variable is not Element => "untyped",
            var cell => cell.Value.TypeName,
        };
    }

    private static ulong Bits(Expression argument, Runtime runtime) => argument.Number(runtime) is >= 0 and double number
        ? (ulong)number
        : throw new UtilityException("fatal: negative values are not allowed in bitwise functions");
}
