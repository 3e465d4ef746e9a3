using System.Buffers.Binary;
using System.IO.Compression;

namespace Wayfare.Geo.Osm;

/// <summary>
/// Walks the frames of a PBF file before OsmSharp decodes them. OsmSharp trusts the sizes that a file states, and
/// takes a file that was cut short for a smaller one.
/// </summary>
internal static class PbfFrames
{
    private const int MaxHeaderBytes = 64 << 10;
    private const int MaxBlockBytes = 32 << 20;
    private const long MaxInflatedBytes = 1L << 30;

    public static bool Recognises(ReadOnlySpan<byte> bytes) =>
        bytes.Length > 15 && bytes[0] == 0 && bytes[4..Math.Min(bytes.Length, 64)].IndexOf("OSMHeader"u8) >= 0;

    public static void Check(byte[] bytes)
    {
        long inflated = 0;
        var buffer = new byte[1 << 16];
        for (var rest = new ArraySegment<byte>(bytes); rest.Count > 0; )
        {
            var header = Take(ref rest, BinaryPrimitives.ReadUInt32BigEndian(Take(ref rest, 4, 4)), MaxHeaderBytes);
            var blob = Take(ref rest, Fields(header).FirstOrDefault(field => field.Number == 3).Value, MaxBlockBytes);
            foreach (var (number, _, data) in Fields(blob))
            {
                if (number > 3)
                    throw new InvalidDataException(
                        "The extract is packed with something other than zlib. Save it again with default options."
                    );
                if (number == 3)
                    inflated += InflatedLength(data, buffer);

                if (inflated > MaxInflatedBytes)
                    throw new InvalidDataException(
                        "The extract unpacks to more than the limit of 1 GiB. Cut it down to one city."
                    );
            }
        }
    }

    private static long InflatedLength(ArraySegment<byte> packed, byte[] buffer)
    {
        using var zlib = new ZLibStream(
            new MemoryStream(packed.Array!, packed.Offset, packed.Count),
            CompressionMode.Decompress
        );
        long length = 0;
        try
        {
            int read;
            do
            {
                read = zlib.Read(buffer);
                length += read;
            } while (read > 0 && length <= MaxBlockBytes);
        }
        catch (InvalidDataException)
        {
            throw Damaged();
        }

        return length <= MaxBlockBytes ? length : throw Damaged();
    }

    private static List<(ulong Number, ulong Value, ArraySegment<byte> Data)> Fields(ArraySegment<byte> message)
    {
        var fields = new List<(ulong, ulong, ArraySegment<byte>)>();
        while (message.Count > 0)
        {
            var key = Varint(ref message);
            var value = Varint(ref message);
            if ((key & 7) is not (0 or 2) || fields.Count > 16)
                throw Damaged();
            fields.Add((key >> 3, value, Take(ref message, (key & 7) == 2 ? value : 0, MaxBlockBytes)));
        }

        return fields;
    }

    private static ulong Varint(ref ArraySegment<byte> bytes)
    {
        ulong value = 0;
        for (var shift = 0; shift < 64; shift += 7)
        {
            var next = Take(ref bytes, 1, 1)[0];
            value |= (ulong)(next & 0x7F) << shift;
            if (next < 0x80)
                return value;
        }

        throw Damaged();
    }

    private static ArraySegment<byte> Take(ref ArraySegment<byte> bytes, ulong count, int most)
    {
        if (count > (ulong)Math.Min(most, bytes.Count))
            throw Damaged();
        var taken = bytes[..(int)count];
        bytes = bytes[(int)count..];
        return taken;
    }

    private static InvalidDataException Damaged() => new("The extract is damaged or cut short. Download it again.");
}
