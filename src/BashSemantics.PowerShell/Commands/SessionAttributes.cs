using BashSemantics.Sessions;
using BashSemantics.Values;

namespace BashSemantics.Commands;

/// <summary>Lets a session's name stand for it.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class ToSessionAttribute : ArgumentTransformationAttribute
{
    public static BashSession? Find(object? given) => ValueConverter.Unwrap(given) switch
    {
        BashSession session => session,
        string name when name.Equals(ModuleState.DefaultName, StringComparison.OrdinalIgnoreCase) => ModuleState.Current.Default,
        string name => ModuleState.Current.Sessions.FindLast(session => session.Name.Equals(name, StringComparison.OrdinalIgnoreCase)),
        _ => null,
    };

    public override object? Transform(EngineIntrinsics engineIntrinsics, object? inputData) => ValueConverter.Unwrap(inputData) switch
    {
        string name => Find(name)
            ?? throw new ArgumentTransformationMetadataException($"Cannot find a bash session with the name '{name}'."),
        object[] items => Array.ConvertAll(items, item => Transform(engineIntrinsics, item)),
        _ => inputData,
    };
}

/// <summary>Refuses a name by which <c>-Session</c> could not find the new session.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class ValidateSessionNameAttribute : ValidateArgumentsAttribute
{
    protected override void Validate(object arguments, EngineIntrinsics engineIntrinsics)
    {
        if (arguments is not string { Length: > 0 } name || name.Equals(ModuleState.DefaultName, StringComparison.OrdinalIgnoreCase))
        {
            throw new ValidationMetadataException($"A session's name can be neither empty nor '{ModuleState.DefaultName}'.");
        }
    }
}
