using System.Text;
using System.Text.Json;
using System.Text.Unicode;

namespace Wayfare.Input;

/// <summary>Mends what common tools do to JSON without changing its meaning.</summary>
public static class JsonBytes
{
    /// <summary>The text as UTF-8 without a byte-order mark. Windows shells send UTF-16 or their code page.</summary>
    public static ReadOnlySpan<byte> AsUtf8(string name, ReadOnlySpan<byte> json)
    {
        if (!Utf8.IsValid(json) || json.Contains((byte)0))
            return Encoding.UTF8.GetBytes(InputFile.Of(name, json.ToArray()).ReadText());

        var byteOrderMark = "\uFEFF"u8;
        return json.StartsWith(byteOrderMark) ? json[byteOrderMark.Length..] : json;
    }

    /// <summary>Turns each <c>60.0</c>, as Python writes a whole number, into <c>60</c> and spaces.</summary>
    /// <exception cref="JsonException">The text is not JSON.</exception>
    public static ReadOnlySpan<byte> WithoutZeroFractions(ReadOnlySpan<byte> json, JsonReaderOptions options)
    {
        if (json.IndexOf(".0"u8) < 0)
            return json;
        byte[]? mended = null;
        for (var reader = new Utf8JsonReader(json, options); reader.Read(); )
        {
            if (
                reader.TokenType != JsonTokenType.Number
                || reader.ValueSpan.TrimEnd((byte)'0') is not [.. var whole, (byte)'.']
            )
                continue;
            mended ??= json.ToArray();
            mended.AsSpan((int)reader.TokenStartIndex, reader.ValueSpan.Length)[whole.Length..].Fill((byte)' ');
        }

        return mended is null ? json : mended;
    }
}
