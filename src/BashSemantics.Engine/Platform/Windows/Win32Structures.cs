using System.Runtime.InteropServices;

namespace BashSemantics.Engine.Platform.Windows;

/// <summary><c>BY_HANDLE_FILE_INFORMATION</c>.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal struct FileInformation
{
    public FileAttributes Attributes;
    public long Created, Accessed, Modified;
    public uint Volume, SizeHigh, SizeLow, Links, IndexHigh, IndexLow;
}

/// <summary><c>INPUT_RECORD</c>, with the fields of a key event.</summary>
[StructLayout(LayoutKind.Sequential)]
internal struct InputRecord
{
    public ushort Kind;
    public int IsDown;
    public ushort Repeats, Key, ScanCode, Character;
    public uint Modifiers;
}

/// <summary><c>STARTUPINFOEXW</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct StartupInformation
{
    public int Size;
    public nint Reserved, Desktop, Title;
    public int X, Y, Width, Height, Columns, Rows, Colors, Flags;
    public ushort ShowWindow, DescriptorBlockSize;
    public byte* DescriptorBlock;
    public nint Input, Output, Error;
    public void* Attributes;
}

/// <summary><c>PROCESS_INFORMATION</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal struct ProcessInformation
{
    public nint Process, Thread;
    public int ProcessId, ThreadId;
}

/// <summary><c>OVERLAPPED</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal struct OverlappedRequest
{
    public nint Status, Count;
    public long Offset;
    public nint EventHandle;
}
