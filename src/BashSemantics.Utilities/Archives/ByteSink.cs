namespace BashSemantics.Utilities.Archives;

internal delegate void ByteSink(ReadOnlySpan<byte> bytes);
