using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Execution;

internal enum Comparison { None, Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual }

/// <summary>The operators that <c>test</c> and <c>[[ ]]</c> share.</summary>
internal static class TestOperators
{
    public static bool IsUnary(string word) => word is ['-', char letter] && UnaryCondition.IsOperator(letter);

    public static bool IsFileComparison(string word) => word is "-nt" or "-ot" or "-ef";

    public static Comparison Numeric(string word) => word switch
    {
        "-eq" => Comparison.Equal,
        "-ne" => Comparison.NotEqual,
        "-lt" => Comparison.Less,
        "-le" => Comparison.LessOrEqual,
        "-gt" => Comparison.Greater,
        "-ge" => Comparison.GreaterOrEqual,
        _ => Comparison.None,
    };

    public static Comparison Textual(string word) => word switch
    {
        "=" or "==" => Comparison.Equal,
        "!=" => Comparison.NotEqual,
        "<" => Comparison.Less,
        ">" => Comparison.Greater,
        _ => Comparison.None,
    };

    public static bool Holds(this Comparison comparison, long left, long right) => comparison switch
    {
        Comparison.Equal => left == right,
        Comparison.NotEqual => left != right,
        Comparison.Less => left < right,
        Comparison.LessOrEqual => left <= right,
        Comparison.Greater => left > right,
        _ => left >= right,
    };

    /// <param name="isProtected">True in <c>[[ -v a[$key] ]]</c>, where backslashes guard the key from a second expansion.</param>
    public static bool Unary(Shell shell, char letter, string operand, bool isProtected = false) => letter switch
    {
        'n' => operand.Length > 0,
        'z' => operand.Length == 0,
        'o' => shell.Is(OptionNames.FindSet(operand)),
        'v' when Integers.TryParse(operand, out long position) => position >= 0 && position <= shell.Arguments.Count,
        'v' => VariableReference.TryParse(shell, operand, out VariableReference reference, isProtected ? KeyForm.Quoted : KeyForm.Usual)
            && shell.IsSet(reference),
        'R' => Name.Find(operand) is { } name && shell.Variables[name] is { IsSet: true } variable && variable.Has(VariableFlags.NameRef),
        't' => Integers.TryParseIndex(operand, out int number) && shell.Descriptor(number)?.IsTerminal == true,
        _ => FileTests.Holds(shell, letter, operand),
    };

    public static bool CompareFiles(Shell shell, string word, string left, string right)
    {
        bool hasLeft = shell.Files.Stat(shell.Files.WithImpliedSuffix(left), followLink: true, out FileStatus first) == Errno.None;
        bool hasRight = shell.Files.Stat(shell.Files.WithImpliedSuffix(right), followLink: true, out FileStatus second) == Errno.None;
        return word switch
        {
            "-nt" => hasLeft && (!hasRight || first.Modified > second.Modified),
            "-ot" => hasRight && (!hasLeft || first.Modified < second.Modified),
            _ => hasLeft && hasRight && first.IsSameFile(second),
        };
    }
}
