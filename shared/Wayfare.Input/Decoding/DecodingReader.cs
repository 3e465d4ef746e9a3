using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Unicode;

namespace Wayfare.Input.Decoding;

/// <summary>Streams a file as text. An unmarked file's encoding is settled at its first byte beyond ASCII.</summary>
internal sealed class DecodingReader(string name, ByteSource source, long maxCharacters) : TextReader
{
    private readonly char[] decoded = new char[ByteSource.WindowBytes + 4];
    private Decoder? decoder;
    private bool isUtf8;
    private bool hasStarted;
    private int start;
    private int end;
    private long characters;

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        while (start == end)
        {
            if (!DecodeWindow())
                return 0;
        }

        var count = Math.Min(buffer.Length, end - start);
        decoded.AsSpan(start, count).CopyTo(buffer);
        start += count;
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            source.Dispose();
        base.Dispose(disposing);
    }

    private bool DecodeWindow()
    {
        if (!hasStarted)
            ReadMark();
        var bytes = source.Peek();
        if (bytes.IsEmpty)
            return false;

        var used = bytes.Length;
        if (decoder is null && !isUtf8)
        {
            // Detection gets a full window that starts near the first telling byte.
            var plain = bytes.IndexOfAnyExceptInRange((byte)0, (byte)127);
            if (plain > ByteSource.WindowBytes / 2)
                bytes = bytes[..(plain - 1)];
            else if (plain >= 0)
                Use(EncodingDetection.FromContent(bytes) ?? throw NotText(bytes));
        }

        end = decoder?.GetChars(bytes, decoded, source.HasEnded) ?? DecodeUtf8(bytes, out used);
        start = 0;
        if (decoded.AsSpan(0, end).Contains('\0'))
            throw NotText(bytes);
        source.Skip(used);
        characters += end;
        return characters <= maxCharacters
            ? true
            : throw new BadInputException(
                name,
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"The file is longer than the limit of {maxCharacters:N0} characters."
                )
            );
    }

    private void ReadMark()
    {
        hasStarted = true;
        var head = source.Peek();
        if (head.StartsWith("PAR1"u8))
            throw new BadInputException(name, "This is a Parquet file, which can be read only as a table.");
        var (encoding, markBytes) = EncodingDetection.FromStart(head);
        source.Skip(markBytes);
        if (encoding is not null)
            Use(encoding);
    }

    private void Use(Encoding encoding)
    {
        isUtf8 = encoding.CodePage == Encoding.UTF8.CodePage;
        decoder = isUtf8 ? null : encoding.GetDecoder();
    }

    // A stray byte in UTF-8 is nearly always a Western letter that an older program wrote.
    private int DecodeUtf8(ReadOnlySpan<byte> bytes, out int used)
    {
        var length = 0;
        used = 0;
        while (true)
        {
            var status = Utf8.ToUtf16(
                bytes[used..],
                decoded.AsSpan(length),
                out var read,
                out var written,
                replaceInvalidSequences: false,
                source.HasEnded
            );
            used += read;
            length += written;
            if (status != OperationStatus.InvalidData)
                return length;
            length += EncodingDetection.Western.GetChars(bytes.Slice(used++, 1), decoded.AsSpan(length));
        }
    }

    private BadInputException NotText(ReadOnlySpan<byte> bytes) =>
        new(
            name,
            bytes.Contains((byte)0)
                ? "This is not a text file: it holds zero bytes."
                : "The text is not in UTF-8, and its encoding cannot be told for certain. Save the file as UTF-8."
        );
}
