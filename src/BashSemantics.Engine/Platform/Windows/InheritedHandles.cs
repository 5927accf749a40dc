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
    private void* attributes;

    public bool IsEmpty => copies.Count == 0;

    public void Add(int number, OpenFile file)
    {
        nint copy = 0;
        Errno error = number < MostDescriptors
            ? Win32.Duplicate(file.GetHandleForProgram(), inheritable: true, out copy)
            : Errno.BadDescriptor;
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
