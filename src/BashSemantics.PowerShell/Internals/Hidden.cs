using System.Collections.Concurrent;
using System.Reflection;
using BashSemantics.Engine.Hosting;

namespace BashSemantics.Internals;

/// <summary>
/// Reaches the non-public members of PowerShell and .NET. Only this folder uses it. A member that is missing gives null, and the
/// nearest public behaviour then stands in.
/// </summary>
internal static class Hidden
{
    private const BindingFlags Members = BindingFlags.Instance | BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic;

    private static readonly ConcurrentDictionary<Type, ConcurrentDictionary<string, MemberInfo?>> Known = [];
    private static readonly ConcurrentDictionary<string, Type?> KnownTypes = [];
    private static readonly ConcurrentDictionary<string, MethodInfo?> KnownMethods = [];

    public static Type? FindType(string name) => NonPublicMembers.IsTakenAway(name)
        ? null
        : KnownTypes.GetOrAdd(name, _ => typeof(PSObject).Assembly.GetType($"System.Management.Automation.{name}"));

    /// <summary>A method of PowerShell's own <see cref="ICommandRuntime"/>; null if the object is another.</summary>
    public static MethodInfo? FindRuntimeMethod(object? runtime, string name, params Type[] parameters) =>
        FindType("MshCommandRuntime") is { } type && type.IsInstanceOfType(runtime) && !NonPublicMembers.IsTakenAway(name)
            ? KnownMethods.GetOrAdd(name, _ => type.GetMethod(name, Members, parameters))
            : null;

    public static object? Create(string type, Type[] parameters, params object[] arguments) =>
        FindType(type)?.GetConstructor(Members, parameters)?.Invoke(arguments);

    public static bool Has(object? target, string name) => Find(target?.GetType(), name) is not null;

    public static object? GetStatic(Type? type, string name) => (Find(type, name) as PropertyInfo)?.GetValue(null);

    public static object? Get(object? target, string name) => Find(target?.GetType(), name) switch
    {
        PropertyInfo property => property.GetValue(target),
        FieldInfo field => field.GetValue(target),
        _ => null,
    };

    public static void Set(object? target, string name, object? value)
    {
        switch (Find(target?.GetType(), name))
        {
            case PropertyInfo property:
                property.SetValue(target, value);
                break;
            case FieldInfo field:
                field.SetValue(target, value);
                break;
        }
    }

    private static MemberInfo? Find(Type? type, string name) =>
        type is null || NonPublicMembers.IsTakenAway(name) ? null : Known.GetOrAdd(type, _ => []).GetOrAdd(name, Search, type);

    private static MemberInfo? Search(string name, Type start)
    {
        for (Type? type = start; type is not null; type = type.BaseType)
        {
            if (type.GetMember(name, MemberTypes.Property | MemberTypes.Field, Members | BindingFlags.DeclaredOnly) is [var member])
            {
                return member;
            }
        }

        return null;
    }
}
