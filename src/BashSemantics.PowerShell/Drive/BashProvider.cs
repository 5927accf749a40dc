using System.Collections.ObjectModel;
using System.Management.Automation.Provider;
using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.Text;
using BashSemantics.Sessions;
using BashSemantics.Values;

namespace BashSemantics.Drive;

/// <summary>The drive <c>Bash:</c>, which has the default session's variables as <c>Env:</c> has the environment's.</summary>
[CmdletProvider(DriveName, ProviderCapabilities.ShouldProcess)]
[OutputType(typeof(BashVariable), ProviderCmdlet = ProviderCmdlet.GetItem)]
[OutputType(typeof(BashVariable), ProviderCmdlet = ProviderCmdlet.GetChildItem)]
public sealed class BashProvider : ContainerCmdletProvider, IContentCmdletProvider
{
    private const string DriveName = "Bash";

    private static BashSession Session => ModuleState.Current.Implied;

    private static List<string> Names
    {
        get
        {
            using SessionAccess session = Session.Open();
            return session.VariableNames;
        }
    }

    IContentReader IContentCmdletProvider.GetContentReader(string path) => new VariableContent(Find(path));

    IContentWriter IContentCmdletProvider.GetContentWriter(string path) => new VariableContent(FindOrName(path));

    /// <summary><c>Set-Content</c> clears before it writes, and the variable must keep its attributes meanwhile.</summary>
    void IContentCmdletProvider.ClearContent(string path)
    {
    }

    object? IContentCmdletProvider.GetContentReaderDynamicParameters(string path) => null;

    object? IContentCmdletProvider.GetContentWriterDynamicParameters(string path) => null;

    object? IContentCmdletProvider.ClearContentDynamicParameters(string path) => null;

    protected override Collection<PSDriveInfo> InitializeDefaultDrives() =>
        [new PSDriveInfo(DriveName, ProviderInfo, root: "", "The variables of the default bash session", credential: null)];

    protected override bool IsValidPath(string path) => Identifiers.IsValid(path);

    protected override bool ItemExists(string path) => path.Length == 0 || Find(path) is not null;

    protected override bool HasChildItems(string path) => path.Length == 0;

    protected override void GetItem(string path) => GetChildItems(path, recurse: false);

    protected override void GetChildItems(string path, bool recurse)
    {
        ModuleState.Current.LoadViews();
        foreach (BashVariable variable in Items(path))
        {
            WriteItemObject(variable, variable.Name, isContainer: false);
        }
    }

    protected override void GetChildNames(string path, ReturnContainers returnContainers) =>
        Items(path).ForEach(variable => WriteItemObject(variable.Name, variable.Name, isContainer: false));

    protected override void SetItem(string path, object? value) => Change(path, "Set Item", variable =>
    {
        Write(variable.Name, ValueConverter.Unwrap(value) is BashVariable other ? other.CopyValue() : value);
        WriteItemObject(variable, variable.Name, isContainer: false);
    });

    protected override void NewItem(string path, string itemTypeName, object? newItemValue)
    {
        if (!Force && Names.Contains(path))
        {
            WriteError(Errors.From(Errors.Invalid($"The bash variable '{path}' already exists."), path));
            return;
        }

        Change(path, "New Item", _ =>
        {
            Write(path, newItemValue ?? "");
            WriteItemObject(new BashVariable(Session, path), path, isContainer: false);
        });
    }

    protected override void ClearItem(string path) => RemoveItem(path, recurse: false);

    protected override void RemoveItem(string path, bool recurse) => Change(path, "Remove Item", variable =>
    {
        using SessionAccess session = Session.Open();
        session.RemoveVariable(variable.Name);
    });

    /// <summary>Names are case-sensitive, but one that matches only by case will do if no other does.</summary>
    private static BashVariable? Find(string name)
    {
        using SessionAccess session = Session.Open();
        if (session.FindVariable(name) is not null)
        {
            return new BashVariable(Session, name);
        }

        return session.VariableNames.FindAll(known => known.Equals(name, StringComparison.OrdinalIgnoreCase)) is [string only]
            ? new BashVariable(Session, only)
            : null;
    }

    private static void Write(string name, object? value)
    {
        using SessionAccess session = Session.Open();
        session.SetVariable(ByteString.FromUnicode(name), ValueConverter.ToShell(name, value));
    }

    private static BashVariable FindOrName(string name) => Find(name) ?? new BashVariable(Session, name);

    private static List<BashVariable> Items(string path)
    {
        if (path.Length == 0)
        {
            return Names.ConvertAll(name => new BashVariable(Session, name));
        }

        return Find(path) is { } variable ? [variable] : [];
    }

    private void Change(string path, string action, Action<BashVariable> change)
    {
        try
        {
            if (ShouldProcess(path, action))
            {
                change(FindOrName(path));
            }
        }
        catch (HostException refusal)
        {
            WriteError(Errors.From(refusal, path));
        }
    }
}
