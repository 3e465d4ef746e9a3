using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using System.Text.RegularExpressions;
using Wayfare.Contracts;
using Wayfare.Input;

namespace Wayfare.Hosting;

/// <summary>A request's JSON. It is read strictly, and each fault is worded with its field and line.</summary>
public sealed partial class RequestJson
{
    public const int MaxBytes = 4 << 20;

    /// <summary>How the cause begins when nothing at all could be read.</summary>
    internal const string NotJson = "is not valid JSON";

    private static readonly JsonSerializerOptions Options = new(ContractJson.Options)
    {
        Converters = { new InstantConverter() },
        TypeInfoResolver = new DefaultJsonTypeInfoResolver(),
        AllowTrailingCommas = true,
        ReadCommentHandling = JsonCommentHandling.Skip,
    };
    private static readonly JsonReaderOptions PlainSyntax = new() { MaxDepth = ContractJson.MaxDepth };
    private static readonly JsonReaderOptions FileSyntax = PlainSyntax with
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    private readonly byte[] utf8;
    private readonly string name;

    private RequestJson(ReadOnlySpan<byte> json, string name, JsonReaderOptions syntax)
    {
        this.name = name;
        try
        {
            RefuseWhatCannotBeStored(new Utf8JsonReader(json, syntax), name);
            utf8 = JsonBytes.WithoutZeroFractions(json, syntax).ToArray();
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            var line = error is JsonException { LineNumber: { } number } ? $", line {number + 1}" : "";
            throw new BadInputException(name + line, $"{NotJson}: {error.Message.Split(" LineNumber:")[0]}");
        }
    }

    /// <summary>Checks the syntax of an HTTP body or a message. An empty one stands for <c>{}</c>.</summary>
    /// <param name="name">What to call the document in an error that is not about one field.</param>
    public static RequestJson Parse(ReadOnlySpan<byte> bytes, string name)
    {
        var json = TextOf(bytes, name);
        return new RequestJson(json.Trim(" \t\r\n"u8).IsEmpty ? "{}"u8 : json, name, PlainSyntax);
    }

    /// <summary>Reads a request file, once. Unlike an HTTP body, it may have comments and trailing commas.</summary>
    public static RequestJson Parse(InputFile file) => new(JsonInput.ReadUtf8(file), file.Name, FileSyntax);

    public T Read<T>()
    {
        try
        {
            return JsonSerializer.Deserialize<T>(utf8, Options)
                ?? throw new BadInputException(name, "must be a JSON object, not null.");
        }
        catch (JsonException error)
        {
            var field = error.Path?.TrimStart('$').TrimStart('.');
            throw new BadInputException(
                string.IsNullOrEmpty(field) ? name : Check.Shorten(field),
                CauseOf<T>(error.Message, field ?? "")
            );
        }
    }

    public IReadOnlyList<UnknownField> FindUnknownFields(JsonShape known) =>
        UnknownFieldFinder.Find(new Utf8JsonReader(utf8, FileSyntax), known);

    private static ReadOnlySpan<byte> TextOf(ReadOnlySpan<byte> json, string name)
    {
        try
        {
            return JsonBytes.AsUtf8(name, json);
        }
        catch (BadInputException error)
        {
            throw new BadInputException(name, $"{NotJson}: {error.Cause}");
        }
    }

    private static void RefuseWhatCannotBeStored(Utf8JsonReader reader, string name)
    {
        var previous = JsonTokenType.None;
        var property = reader;
        while (reader.Read())
        {
            var token = reader.TokenType;
            if (token == JsonTokenType.Null && previous is not (JsonTokenType.PropertyName or JsonTokenType.None))
                throw new BadInputException(FieldAt(property, name), "a list must not contain null.");
            if (
                token is JsonTokenType.String or JsonTokenType.PropertyName
                && reader.ValueIsEscaped
                && reader.GetString()!.Contains('\0', StringComparison.Ordinal)
            )
                throw new BadInputException(FieldAt(property, name), "must not contain the character U+0000.");
            if (
                token == JsonTokenType.Number
                && reader.ValueSpan.ContainsAny("eE"u8)
                && !double.IsFinite(reader.GetDouble())
            )
                throw new BadInputException(FieldAt(property, name), "is too large a number.");
            if (token == JsonTokenType.PropertyName)
                property = reader;
            previous = token;
        }
    }

    private static string FieldAt(Utf8JsonReader property, string name) =>
        property.TokenType == JsonTokenType.PropertyName ? Check.Shorten(property.GetString()!) : name;

    private static string CauseOf<T>(string message, string field)
    {
        if (MissingFields().Match(message) is { Success: true } missing)
            return $"needs {missing.Groups["names"].Value.Replace('\'', '"')}.";
        if (
            message.Contains("allow null", StringComparison.Ordinal)
            || message.Contains("allow setting null", StringComparison.Ordinal)
        )
            return "must not be null.";
        return message.StartsWith("The JSON value could not be converted", StringComparison.Ordinal)
            ? $"must be {Describe(TypeAt(typeof(T), field))}."
            : message.Split(" Path:")[0];
    }

    private static Type? TypeAt(Type root, string field)
    {
        var type = root;
        foreach (
            var step in field
                .Replace("[", ".[", StringComparison.Ordinal)
                .Split('.', StringSplitOptions.RemoveEmptyEntries)
        )
        {
            var info = Options.GetTypeInfo(type);
            type = info.ElementType
                ?? info.Properties.FirstOrDefault(property =>
                    property.Name.Equals(step, StringComparison.OrdinalIgnoreCase)
                )?.PropertyType;
            if (type is null)
                return null;
        }

        return Nullable.GetUnderlyingType(type) ?? type;
    }

    private static string Describe(Type? type) =>
        type switch
        {
            null => "of another type",
            { IsEnum: true } =>
                $"one of {string.Join(", ", Enum.GetNames(type).Select(JsonNamingPolicy.KebabCaseLower.ConvertName))}",
            _ when type == typeof(string) => "text in quotes",
            _ when type == typeof(bool) => "true or false",
            _ when type == typeof(int) || type == typeof(long) => "a whole number within range",
            _ when type == typeof(double) || type == typeof(decimal) => "a number",
            _ when type == typeof(DateOnly) => "a date such as 2027-03-01",
            _ when type == typeof(TimeOnly) => "a time such as 09:00",
            _ => Options.GetTypeInfo(type).Kind == JsonTypeInfoKind.Enumerable ? "a list" : "an object",
        };

    [GeneratedRegex("missing required properties[^:]*: (?<names>.*?)\\.?$", RegexOptions.NonBacktracking)]
    private static partial Regex MissingFields();

    /// <summary>Refuses an instant without an offset, which would otherwise take the server's time zone.</summary>
    private sealed class InstantConverter : JsonConverter<DateTimeOffset>
    {
        public override DateTimeOffset Read(
            ref Utf8JsonReader reader,
            Type typeToConvert,
            JsonSerializerOptions options
        )
        {
            if (
                reader.TokenType != JsonTokenType.String
                || !reader.TryGetDateTimeOffset(out var instant)
                || !reader.TryGetDateTime(out var time)
                || time.Kind == DateTimeKind.Unspecified
            )
                throw new JsonException("must be an instant with its offset, such as 2027-03-01T09:00:00+01:00.");
            return instant.Year is >= 1970 and < 2200
                ? instant
                : throw new JsonException("must lie in the years 1970 to 2199.");
        }

        public override void Write(Utf8JsonWriter writer, DateTimeOffset value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value);
    }
}
