using System.Collections.Concurrent;
using System.Reflection;

namespace BashSemantics.Internals;

/// <summary>
/// Reaches the non-public members of PowerShell and .NET. Only this folder uses it. A member that is missing gives null, and the
/// nearest public behaviour then stands in.
/// </summary>
internal static class Hidden
{
    public const BindingFlags Members = BindingFlags.Instance | BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic;

    private static readonly ConcurrentDictionary<Type, ConcurrentDictionary<string, MemberInfo?>> Known = [];

    public static Type? FindType(string name) => typeof(PSObject).Assembly.GetType($"System.Management.Automation.{name}");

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
        type is null ? null : Known.GetOrAdd(type, _ => []).GetOrAdd(name, Search, type);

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
