using System.Collections.Immutable;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Text;

namespace BashSemantics.Engine.Hosting.Launchers;

/// <summary>
/// The launcher for Windows, where <c>CreateProcess</c> finds nothing but an <c>.exe</c>. It is a program of 2 KB for x64, which Arm64
/// runs too, and is put together here so that nobody needs a compiler. It calls a named pipe and exits with the answer; the host reads
/// all the rest from the waiting process.
/// </summary>
internal sealed class WindowsLauncherImage : PEBuilder
{
    private const string CodeSection = ".text", DataSection = ".data";
    private const int PipeBusy = 231, WaitTimedOut = 121, StandardError = -12, WaitMilliseconds = 1000;

    /// <summary>The size of one import descriptor, and of one entry in the tables of imported functions.</summary>
    private const int DescriptorBytes = 20, EntryBytes = 8;

    private static readonly string[] Imports = ["CallNamedPipeW", "GetLastError", "GetStdHandle", "WriteFile", "ExitProcess"];
    private static readonly byte[] Complaint = [.. "The bash session of this command has ended.\r\n"u8];

    private readonly string pipePath;
    private readonly PEDirectoriesBuilder directories = new();
    private int pipeAddress, complaintAddress;

    private WindowsLauncherImage(string pipePath)
        : base(new PEHeaderBuilder(Machine.Amd64, sectionAlignment: 0x1000, imageBase: 0x140000000, majorOperatingSystemVersion: 6,
            majorSubsystemVersion: 6, dllCharacteristics: DllCharacteristics.DynamicBase | DllCharacteristics.NxCompatible,
            imageCharacteristics: Characteristics.ExecutableImage | Characteristics.LargeAddressAware), deterministicIdProvider: null) =>
        this.pipePath = pipePath;

    /// <param name="pipePath">Such as <c>\\.\pipe\name</c>.</param>
    public static byte[] For(string pipePath)
    {
        var image = new BlobBuilder();
        new WindowsLauncherImage(pipePath).Serialize(image);
        return image.ToArray();
    }

    /// <summary>The data comes first, so that its addresses are known when the code is written.</summary>
    protected override ImmutableArray<Section> CreateSections() =>
    [
        new(DataSection, SectionCharacteristics.ContainsInitializedData | SectionCharacteristics.MemRead | SectionCharacteristics.MemWrite),
        new(CodeSection, SectionCharacteristics.ContainsCode | SectionCharacteristics.MemRead | SectionCharacteristics.MemExecute),
    ];

    protected override PEDirectoriesBuilder GetDirectories() => directories;

    protected override BlobBuilder SerializeSection(string name, SectionLocation location) =>
        name == DataSection ? WriteData(location.RelativeVirtualAddress) : WriteCode(location.RelativeVirtualAddress);

    private BlobBuilder WriteData(int start)
    {
        var data = new BlobBuilder();
        pipeAddress = Add(Encoding.Unicode.GetBytes($"{pipePath}\0"));
        complaintAddress = Add(Complaint);
        int library = Add([.. "kernel32.dll\0"u8]);

        // Each name follows a hint of two bytes. The loader reads one table of them, and fills the other with addresses.
        int[] names = Array.ConvertAll(Imports, name => Add(Encoding.ASCII.GetBytes($"\0\0{name}\0")));
        byte[] table = [.. names.SelectMany(name => BitConverter.GetBytes((long)name)), .. new byte[EntryBytes]];
        int lookup = Add(table), addresses = Add(table);
        int[] descriptor = [lookup, 0, 0, library, addresses];
        byte[] descriptors = [.. descriptor.SelectMany(BitConverter.GetBytes), .. new byte[DescriptorBytes]];
        directories.ImportTable = new DirectoryEntry(Add(descriptors), descriptors.Length);
        directories.ImportAddressTable = new DirectoryEntry(addresses, table.Length);
        return data;

        int Add(byte[] item)
        {
            data.Align(EntryBytes);
            data.WriteBytes(item);
            return start + data.Count - item.Length;
        }
    }

    private BlobBuilder WriteCode(int start)
    {
        var code = new BlobBuilder();

        // Every jump leads back to a place that is known, so the failure comes before the entry point.
        int fail = start;
        Number([0xB9], StandardError);                      // mov ecx, STD_ERROR_HANDLE
        Call("GetStdHandle");
        Bytes([0x48, 0x89, 0xC1]);                          // mov rcx, rax
        Address([0x48, 0x8D, 0x15], complaintAddress);      // lea rdx, [complaint]
        Number([0x41, 0xB8], Complaint.Length);             // mov r8d, length
        Bytes([0x4C, 0x8D, 0x4C, 0x24, 0x40]);              // lea r9, [rsp+40h]
        Number([0x48, 0xC7, 0x44, 0x24, 0x20], 0);          // mov qword [rsp+20h], 0
        Call("WriteFile");
        Number([0xB9], Execution.Status.CannotExecute);     // mov ecx, 126
        Call("ExitProcess");

        int succeed = start + code.Count;
        Bytes([0x8B, 0x4C, 0x24, 0x48]);                    // mov ecx, [rsp+48h]
        Call("ExitProcess");

        directories.AddressOfEntryPoint = start + code.Count;
        Bytes([0x48, 0x83, 0xEC, 0x58]);                    // sub rsp, 58h
        int again = start + code.Count;
        Address([0x48, 0x8D, 0x0D], pipeAddress);           // lea rcx, [pipe]
        Bytes([0x48, 0x8D, 0x54, 0x24, 0x40]);              // lea rdx, [rsp+40h]: the request, any one byte
        Number([0x41, 0xB8], 1);                            // mov r8d, 1
        Bytes([0x4C, 0x8D, 0x4C, 0x24, 0x48]);              // lea r9, [rsp+48h]: the answer
        Number([0xC7, 0x44, 0x24, 0x20], sizeof(int));      // mov dword [rsp+20h], 4
        Bytes([0x48, 0x89, 0x54, 0x24, 0x28]);              // mov [rsp+28h], rdx: the answer's length
        Number([0xC7, 0x44, 0x24, 0x30], WaitMilliseconds); // mov dword [rsp+30h], wait
        Call("CallNamedPipeW");
        Bytes([0x85, 0xC0]);                                // test eax, eax
        Address([0x0F, 0x85], succeed);                     // jnz succeed
        Call("GetLastError");
        foreach (int passingError in (int[])[PipeBusy, WaitTimedOut])
        {
            Number([0x3D], passingError);                   // cmp eax, error
            Address([0x0F, 0x84], again);                   // je again
        }

        Address([0xE9], fail);                              // jmp fail
        return code;

        void Bytes(byte[] instruction) => code.WriteBytes(instruction);

        void Number(byte[] opcode, int operand)
        {
            code.WriteBytes(opcode);
            code.WriteInt32(operand);
        }

        // An address is given as its distance from the instruction's end.
        void Address(byte[] opcode, int target) => Number(opcode, target - (start + code.Count + opcode.Length + sizeof(int)));

        void Call(string function) =>
            Address([0xFF, 0x15], directories.ImportAddressTable.RelativeVirtualAddress + (EntryBytes * Array.IndexOf(Imports, function)));
    }
}
