namespace Wayfare.Input.Decoding;

/// <summary>A window on a stream, so that its start can be inspected without seeking.</summary>
internal sealed class ByteSource : IDisposable
{
    public const int WindowBytes = 1 << 16;

    private readonly string name;
    private readonly Stream stream;
    private readonly byte[] buffer = new byte[WindowBytes];
    private int length;

    public ByteSource(string name, Stream stream)
    {
        this.name = name;
        this.stream = stream;
    }

    public bool HasEnded { get; private set; }

    /// <summary>The next bytes: a full window, or all that is left.</summary>
    public ReadOnlySpan<byte> Peek()
    {
        if (!HasEnded && length < WindowBytes)
        {
            try
            {
                length += stream.ReadAtLeast(buffer.AsSpan(length), WindowBytes - length, throwOnEndOfStream: false);
            }
            catch (InvalidDataException)
            {
                throw new BadInputException(name, "The compressed data is damaged.");
            }

            HasEnded = length < WindowBytes;
        }

        return buffer.AsSpan(0, length);
    }

    public void Skip(int count)
    {
        length -= count;
        buffer.AsSpan(count, length).CopyTo(buffer);
    }

    public void Dispose() => stream.Dispose();
}
