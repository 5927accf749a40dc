using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;

namespace BashSemantics.Engine.Execution;

/// <summary>Loads the utilities' assembly, from beside the engine's, when a script first looks for one.</summary>
internal static class BundledUtilities
{
    private const string AssemblyName = "BashSemantics.Utilities", CatalogName = $"{AssemblyName}.UtilityCatalog";
    private static readonly Lazy<IUtilityCatalog?> Catalog = new(Load);

    public static IEnumerable<string> Names => Catalog.Value?.Names ?? [];

    public static IUtility? Find(string name) => Catalog.Value?.Find(name);

    private static IUtilityCatalog? Load()
    {
        // A native program has them linked in.
        Type? catalog = RuntimeFeature.IsDynamicCodeSupported ? LoadBesideEngine() : Type.GetType($"{CatalogName}, {AssemblyName}");
        return catalog is null ? null : (IUtilityCatalog?)Activator.CreateInstance(catalog, nonPublic: true);
    }

    private static Type? LoadBesideEngine()
    {
        Assembly engine = typeof(BundledUtilities).Assembly;
        string path = Path.Join(Path.GetDirectoryName(engine.Location), $"{AssemblyName}.dll");
        return File.Exists(path)
            ? AssemblyLoadContext.GetLoadContext(engine)!.LoadFromAssemblyPath(path).GetType(CatalogName, throwOnError: true)
            : null;
    }
}
