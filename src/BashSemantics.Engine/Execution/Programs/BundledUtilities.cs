namespace BashSemantics.Engine.Execution;

/// <summary>Loads the utilities' assembly, from beside the engine's, when a script first looks for one.</summary>
internal static class BundledUtilities
{
    private const string AssemblyName = "BashSemantics.Utilities";
    private static readonly Lazy<IUtilityCatalog?> Catalog = new(Load);

    public static IEnumerable<string> Names => Catalog.Value?.Names ?? [];

    public static IUtility? Find(string name) => Catalog.Value?.Find(name);

    private static IUtilityCatalog? Load()
    {
        System.Reflection.Assembly engine = typeof(BundledUtilities).Assembly;
        string path = Path.Join(Path.GetDirectoryName(engine.Location), $"{AssemblyName}.dll");
        if (!File.Exists(path))
        {
            return null;
        }

        Type catalog = System.Runtime.Loader.AssemblyLoadContext.GetLoadContext(engine)!.LoadFromAssemblyPath(path)
            .GetType($"{AssemblyName}.UtilityCatalog", throwOnError: true)!;
        return (IUtilityCatalog?)Activator.CreateInstance(catalog, nonPublic: true);
    }
}
