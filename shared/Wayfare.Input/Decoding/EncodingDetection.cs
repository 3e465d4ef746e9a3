using System.Buffers;
using System.Text;
using UtfUnknown;

namespace Wayfare.Input.Decoding;

/// <summary>Tells from some bytes which encoding they are in.</summary>
internal static class EncodingDetection
{
    private const float LeastConfidence = 0.6f;
    private const string MarksInsideWords = "’‘“”„‚«»–—…·´°€®™©\u00a0\u00ad";

    static EncodingDetection()
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        Western = Encoding.GetEncoding(1252);
    }

    public static Encoding Western { get; }

    /// <summary>The encoding that a byte-order mark, or the zero bytes of UTF-16, give away.</summary>
    public static (Encoding? Encoding, int MarkBytes) FromStart(ReadOnlySpan<byte> start) =>
        start switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (Encoding.UTF8, 3),
            [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
            [0, 0, 0xFE, 0xFF, ..] => (new UTF32Encoding(bigEndian: true, byteOrderMark: false), 4),
            [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
            [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
            [not 0, 0, 0, 0, ..] => (Encoding.UTF32, 0),
            [not 0, 0, not 0, 0, ..] => (Encoding.Unicode, 0),
            [0, not 0, 0, not 0, ..] => (Encoding.BigEndianUnicode, 0),
            _ => (null, 0),
        };

    /// <summary>The encoding of unmarked bytes beyond ASCII, or null when it would be a guess.</summary>
    public static Encoding? FromContent(ReadOnlySpan<byte> bytes)
    {
        var (valid, invalid) = CountUtf8Sequences(bytes);
        if (invalid == 0)
            return Encoding.UTF8;
        if (ReadsAsWestern(bytes))
            return valid > 0 ? Encoding.UTF8 : Western;
        if (valid >= 3 * invalid)
            return Encoding.UTF8;

        var detected = CharsetDetector.DetectFromBytes(bytes.ToArray()).Detected;
        if (detected is not { Confidence: >= LeastConfidence, Encoding: { CodePage: not (1252 or 28591) } encoding })
            return null;

        // No text holds these control characters, so they expose a near miss.
        return encoding.GetString(bytes).AsSpan().ContainsAnyInRange('\u0080', '\u009f') ? null : encoding;
    }

    private static (int Valid, int Invalid) CountUtf8Sequences(ReadOnlySpan<byte> bytes)
    {
        var valid = 0;
        var invalid = 0;
        while (!bytes.IsEmpty)
        {
            var status = Rune.DecodeFromUtf8(bytes, out _, out var used);
            valid += status == OperationStatus.Done && used > 1 ? 1 : 0;
            invalid += status == OperationStatus.InvalidData ? 1 : 0;
            bytes = bytes[used..];
        }

        return (valid, invalid);
    }

    // Western words have a few accents among plain letters. Other scripts come in long runs, or put symbols inside
    // words.
    private static bool ReadsAsWestern(ReadOnlySpan<byte> bytes)
    {
        var run = 0;
        var odd = 0;
        var all = 0;
        for (var at = 0; at < bytes.Length; )
        {
            if (Rune.DecodeFromUtf8(bytes[at..], out _, out var used) == OperationStatus.Done)
            {
                run = used == 1 ? 0 : run + 1;
                at += used;
                continue;
            }

            var letter = Western.GetString(bytes.Slice(at, 1))[0];
            var beforeLetter =
                at + 1 < bytes.Length && (bytes[at + 1] > 127 || char.IsAsciiLetter((char)bytes[at + 1]));
            var isOddSymbol =
                !char.IsLetter(letter) && beforeLetter && !MarksInsideWords.Contains(letter, StringComparison.Ordinal);
            odd += ++run > 3 || isOddSymbol || char.IsControl(letter) ? 1 : 0;
            all++;
            at++;
        }

        return odd * 20 <= all;
    }
}
