namespace BashSemantics.Engine.State;

/// <summary>The release of bash whose behaviour the engine has, which scripts test for.</summary>
internal static class BashVersion
{
    public const string Major = "5", Minor = "2", Patch = "15";
    public const int Level = 52;
    public const string Short = $"{Major}.{Minor}", WithPatch = $"{Short}.{Patch}", Full = $"{WithPatch}(1)-release";
    public const string Disclaimer = "This is BashSemantics, an independent implementation of that release.";

    public static string Banner(string machineType) => $"GNU bash, version {Full} ({machineType})";
}
