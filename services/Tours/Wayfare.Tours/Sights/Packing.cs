using System.IO.Compression;
using Wayfare.Hosting;
using Wayfare.Input;

namespace Wayfare.Tours.Sights;

/// <summary>Takes a file out of gzip or KMZ.</summary>
internal static class Packing
{
    private const int MaxUnpackedBytes = 512 << 20;

    /// <summary>Other bytes, a workbook's among them, come back as they are.</summary>
    public static byte[] Unpack(string name, byte[] bytes)
    {
        Check.That(
            !bytes.AsSpan().StartsWith("BZh9"u8),
            name,
            "The file is packed with bzip2. Unpack it, or pack it with gzip."
        );
        try
        {
            if (bytes is [0x1f, 0x8b, ..])
                return Gunzip(name, bytes);
            if (!bytes.AsSpan().StartsWith("PK\u0003\u0004"u8))
                return bytes;
            using var zip = new ZipArchive(new MemoryStream(bytes, writable: false));
            var kml = zip.Entries.FirstOrDefault(entry =>
                entry.Name.EndsWith(".kml", StringComparison.OrdinalIgnoreCase) && !entry.Name.StartsWith('.')
            );
            return kml is null ? bytes : ReadAll(name, kml.Open);
        }
        catch (Exception error) when (error is InvalidDataException or IOException or NotSupportedException)
        {
            throw Damaged(name);
        }
    }

    /// <summary>
    /// The decoder takes a file that was cut short for a smaller one, so the length in its last bytes is checked.
    /// </summary>
    private static byte[] Gunzip(string name, byte[] bytes)
    {
        var unpacked = ReadAll(name, () =>
            new GZipStream(new MemoryStream(bytes, writable: false), CompressionMode.Decompress)
        );
        var isWhole = bytes.Length > 18 && BitConverter.ToUInt32(bytes, bytes.Length - 4) == unpacked.Length;
        return isWhole ? unpacked : throw Damaged(name);
    }

    /// <summary>It is measured first, so that a file past the limit takes no memory.</summary>
    private static byte[] ReadAll(string name, Func<Stream> open)
    {
        var length = 0;
        var buffer = new byte[1 << 16];
        using (var measured = open())
        {
            for (var read = measured.Read(buffer); read > 0; read = measured.Read(buffer))
            {
                length += read;
                Check.That(length <= MaxUnpackedBytes, name, "The file unpacks to more than the limit of 512 MiB.");
            }
        }
        var unpacked = new byte[length];
        using var stream = open();
        stream.ReadExactly(unpacked);
        return unpacked;
    }

    private static BadInputException Damaged(string name) => new(name, "The packed file is damaged or cut short.");
}
