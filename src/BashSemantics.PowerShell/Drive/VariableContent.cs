using System.Collections;
using System.Management.Automation.Provider;

namespace BashSemantics.Drive;

/// <summary>What <c>$bash:name</c>, <c>Get-Content</c> and <c>Set-Content</c> read and write: one value, which may be an array.</summary>
internal sealed class VariableContent(BashVariable? variable) : IContentReader, IContentWriter
{
    private readonly List<object?> written = [];
    private bool hasRead;

    public IList Read(long readCount)
    {
        bool isFirst = !hasRead;
        hasRead = true;
        return isFirst && variable is not null ? new[] { variable.Value } : [];
    }

    /// <summary>PowerShell passes a lone value and a list of one alike, so an array stays an array.</summary>
    public IList Write(IList content)
    {
        written.AddRange(content.Cast<object?>());
        bool isLone = written.Count == 1 && content is object[] and not string[];
        bool staysArray = variable!.Kind == BashVariableKind.Array && written is [string or ValueType];
        variable.Value = isLone && !staysArray ? written[0] : written;
        return content;
    }

    /// <summary><c>Add-Content</c> seeks to the end.</summary>
    public void Seek(long offset, SeekOrigin origin) =>
        throw new PSNotSupportedException("A bash variable cannot be appended to as a file. Use $bash:name += value.");

    public void Close()
    {
    }

    public void Dispose()
    {
    }
}
