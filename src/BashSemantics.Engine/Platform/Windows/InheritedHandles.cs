using System.Runtime.InteropServices;

namespace BashSemantics.Engine.Platform.Windows;

/// <summary>Inheritable copies of a program's files, and the startup information that passes exactly those.</summary>
internal sealed unsafe class InheritedHandles : IDisposable
{
    /// <summary>The most descriptors that every C runtime has room for.</summary>
    private const int MostDescriptors = 2048;

    private const int UseStandardHandles = 0x100, HandleListAttribute = 0x20002;
    private const byte IsOpen = 1, IsPipe = 8, IsDevice = 0x40;

    private readonly List<(int Number, nint Handle)> copies = [];
    private readonly List<nint> allocations = [];
    private readonly Dictionary<OpenFile, nint> reopened = [];
    private void* attributes;

    public bool IsEmpty => copies.Count == 0;

    /// <summary>For a program that takes a handle which may only append as read-only. It gets a writable one, at the end.</summary>
    public bool ReopensAppended { get; init; }

    public void Add(int number, OpenFile file)
    {
        if (number >= MostDescriptors)
        {
            throw new SystemCallException(Errno.BadDescriptor);
        }

        nint handle = ReopensAppended && file is WindowsRegularFile { IsAppending: true } ? Reopen(file) : file.GetHandleForProgram();
        Errno error = Win32.Duplicate(handle, inheritable: true, out nint copy);
        copies.Add(error == Errno.None ? (number, copy) : throw new SystemCallException(error));
    }

    /// <summary>Valid until disposal.</summary>
    public StartupInformation Describe()
    {
        var startup = new StartupInformation
        {
            Size = sizeof(StartupInformation),
            Flags = UseStandardHandles,
            Input = HandleOf(0),
            Output = HandleOf(1),
            Error = HandleOf(2),
            Attributes = ListHandles(),
        };

        // The C runtime reads its descriptors from this block: a count, then each one's flags, then each one's handle.
        int count = IsEmpty ? 0 : copies.Max(copy => copy.Number) + 1;
        startup.DescriptorBlockSize = (ushort)(sizeof(int) + (count * (1 + sizeof(nint))));
        startup.DescriptorBlock = Allocate(startup.DescriptorBlockSize);
        *(int*)startup.DescriptorBlock = count;
        byte* flags = startup.DescriptorBlock + sizeof(int);
        var handles = (nint*)(flags + count);
        new Span<nint>(handles, count).Fill(Win32.InvalidHandle);
        foreach ((int number, nint handle) in copies)
        {
            handles[number] = handle;
            flags[number] =
                (byte)(IsOpen | Win32.GetFileType(handle) switch { Win32.PipeFile => IsPipe, Win32.CharacterFile => IsDevice, _ => 0 });
        }

        return startup;
    }

    public void Dispose()
    {
        if (attributes is not null)
        {
            Win32.DeleteProcThreadAttributeList(attributes);
        }

        allocations.ForEach(block => NativeMemory.Free((void*)block));
        copies.ForEach(copy => Win32.Close(copy.Handle));
        foreach (nint handle in reopened.Values)
        {
            Win32.Close(handle);
        }
    }

    /// <summary>Once for a file, so that the two descriptors of <c>&gt;&gt;log 2&gt;&amp;1</c> share their offset.</summary>
    private nint Reopen(OpenFile file)
    {
        if (!reopened.TryGetValue(file, out nint handle))
        {
            handle = Win32.ReOpenFile(file.GetHandleForProgram(), Win32.GenericWrite, Win32.ShareAll, 0);
            reopened[file] = handle != Win32.InvalidHandle ? handle : throw new SystemCallException(Win32.LastError);
            _ = Win32.SetFilePointerEx(handle, 0, null, (int)SeekOrigin.End);
        }

        return handle;
    }

    private nint HandleOf(int number) => copies.Find(copy => copy.Number == number).Handle;

    private byte* Allocate(nint size)
    {
        allocations.Add((nint)NativeMemory.AllocZeroed((nuint)size));
        return (byte*)allocations[^1];
    }

    private void* ListHandles()
    {
        nint size = 0;
        _ = Win32.InitializeProcThreadAttributeList(null, 1, 0, &size);
        void* list = Allocate(size);
        attributes = Win32.InitializeProcThreadAttributeList(list, 1, 0, &size) != 0
            ? list
            : throw new SystemCallException(Win32.LastError);
        var handles = (nint*)Allocate(copies.Count * sizeof(nint));
        for (int i = 0; i < copies.Count; i++)
        {
            handles[i] = copies[i].Handle;
        }

        // Windows refuses an empty list.
        return IsEmpty
            || Win32.UpdateProcThreadAttribute(list, 0, HandleListAttribute, handles, copies.Count * sizeof(nint), null, null) != 0
            ? list
            : throw new SystemCallException(Win32.LastError);
    }
}
