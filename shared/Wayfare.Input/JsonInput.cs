using System.Text;
using System.Text.Json;

namespace Wayfare.Input;

/// <summary>Reads JSON in any encoding. Comments, trailing commas and a Markdown code fence are let through.</summary>
public static class JsonInput
{
    /// <summary>
    /// The document. Every string in it can be read and stored: none holds a zero or half a surrogate pair.
    /// </summary>
    public static JsonDocument Parse(InputFile file) =>
        JsonDocument.Parse(
            ReadUtf8(file),
            new JsonDocumentOptions
            {
                AllowTrailingCommas = true,
                CommentHandling = JsonCommentHandling.Skip,
                MaxDepth = InputLimits.JsonDepth,
            }
        );

    /// <summary>
    /// The document as a <typeparamref name="T"/>. A value of the wrong kind is reported with its line and field.
    /// </summary>
    public static T Read<T>(InputFile file, JsonSerializerOptions options)
    {
#pragma warning disable CA1869 // A file is read once, so there is nothing to cache.
        var lenient = new JsonSerializerOptions(options)
        {
            AllowTrailingCommas = true,
            ReadCommentHandling = JsonCommentHandling.Skip,
        };
#pragma warning restore CA1869
        try
        {
            return JsonSerializer.Deserialize<T>(ReadUtf8(file), lenient)
                ?? throw file.Error(1, "The document is null.");
        }
        catch (JsonException error)
        {
            var field = error.Path is null or "$"
                ? "The document"
                : $"The field {Quoted.Text(error.Path.TrimStart('$', '.'))}";
            var isTypeMismatch = error.Message.StartsWith(
                "The JSON value could not be converted",
                StringComparison.Ordinal
            );
            throw file.Error(
                (error.LineNumber ?? 0) + 1,
                isTypeMismatch
                    ? $"{field} has the wrong type or spelling."
                    : $"{field} is wrong: {WithoutPosition(error)}"
            );
        }
    }

    /// <summary>Whether a text is meant as JSON, for readers that take other formats too.</summary>
    public static bool LooksLikeJson(ReadOnlySpan<char> text) =>
        text.TrimStart().TrimStart('`').TrimStart() is ['{' or '[', ..] or ['/', '/' or '*', ..]
        || text.StartsWith("```json")
        || text.StartsWith("```geojson");

    /// <summary>
    /// The document's text as UTF-8, with its syntax checked. Comments and trailing commas are still in it.
    /// </summary>
    public static byte[] ReadUtf8(InputFile file)
    {
        var text = WithoutFence(file.ReadText());
        if (string.IsNullOrWhiteSpace(text))
            throw new BadInputException(file.Name, "The file is empty.");

        var utf8 = Encoding.UTF8.GetBytes(text);
        var options = new JsonReaderOptions
        {
            AllowTrailingCommas = true,
            CommentHandling = JsonCommentHandling.Skip,
            MaxDepth = InputLimits.JsonDepth,
        };
        var reader = new Utf8JsonReader(utf8, options);
        try
        {
            while (reader.Read())
            {
                if (reader.ValueIsEscaped && !HoldsText(ref reader))
                    throw file.Error(
                        utf8.AsSpan(0, (int)reader.TokenStartIndex).Count((byte)'\n') + 1,
                        "A string holds an escape that is no character."
                    );
            }
        }
        catch (JsonException error)
        {
            throw file.Error((error.LineNumber ?? 0) + 1, $"This is not valid JSON. {WithoutPosition(error)}");
        }

        return JsonBytes.WithoutZeroFractions(utf8, options).ToArray();
    }

    private static bool HoldsText(ref Utf8JsonReader reader)
    {
        try
        {
            return !reader.GetString()!.Contains('\0', StringComparison.Ordinal);
        }
        catch (InvalidOperationException)
        {
            return false;
        }
    }

    // The opening line stays, empty, so that line numbers hold.
    private static string WithoutFence(string text)
    {
        var firstLineEnd = text.IndexOf('\n', StringComparison.Ordinal);
        var closing = text.LastIndexOf("\n```", StringComparison.Ordinal);
        return text.StartsWith("```", StringComparison.Ordinal) && closing > firstLineEnd
            ? text[firstLineEnd..closing]
            : text;
    }

    private static string WithoutPosition(JsonException error)
    {
        var message = error.Message.Split([" Path: ", " LineNumber: "], StringSplitOptions.None)[0];
        return string.Concat(message.Take(200).Select(letter => char.IsControl(letter) ? ' ' : letter));
    }
}
