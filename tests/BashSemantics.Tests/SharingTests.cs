using System.Reflection;
using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.State;

namespace BashSemantics.Tests;

/// <summary>Every shell shares what was compiled, so none of it may be made from a shell or hold one.</summary>
public sealed class SharingTests
{
    private const BindingFlags Declared =
        BindingFlags.Instance | BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    private static readonly Type[] Shared =
    [
        typeof(Node), typeof(WordPlan), typeof(Expression), typeof(Shortcut), typeof(Parameter), typeof(ArithmeticPlan),
            typeof(ArrayLiteral),
        typeof(AssignmentPlan), typeof(BraceExpansion), typeof(DeclarationWords), typeof(PatternPlan), typeof(Redirector), typeof(Stage),
        typeof(Subscript), typeof(CompileOptions),
    ];

    [Fact]
    public void Nodes_and_plans_neither_take_nor_hold_a_shell() => Assert.Empty(
        from type in typeof(Node).Assembly.GetTypes()
        where Shared.Any(type.IsAssignableTo)
        from used in type.GetFields(Declared).Select(field => field.FieldType)
            .Concat(type.GetConstructors(Declared).SelectMany(Parameters))
        where used.IsAssignableTo(typeof(ShellState))
        select type.Name);

    [Fact]
    public void Compilers_are_given_no_shell() => Assert.Empty(
        from type in (Type[])[typeof(CommandCompiler), typeof(WordCompiler), typeof(ParameterCompiler)]
        from method in type.GetMethods(Declared)
        where Parameters(method).Any(parameter => parameter.IsAssignableTo(typeof(ShellState)))
        select method.Name);

    private static IEnumerable<Type> Parameters(MethodBase method) => method.GetParameters().Select(parameter => parameter.ParameterType);
}
