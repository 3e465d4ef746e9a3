using System.Text.Json;
using System.Text.Json.Serialization;

namespace Wayfare.Data;

/// <summary>A contract whose JSON is already at hand.</summary>
public interface ISerialized
{
    byte[] Json { get; }
}

/// <summary>
/// A contract together with its stored JSON, so that a door can send those bytes without writing them again.
/// </summary>
[JsonConverter(typeof(SerializedConverter))]
public sealed class Serialized<T> : ISerialized
    where T : class
{
    private T? value;

    public Serialized(T value)
    {
        this.value = value;
        Json = StoredJson.ToBytes(value);
    }

    public Serialized(byte[] json) => Json = json;

    public byte[] Json { get; }

    /// <summary>Parsed at its first use.</summary>
    public T Value => value ??= StoredJson.Read<T>(Json);
}

/// <summary>Copies the stored JSON into a larger document, such as a page.</summary>
internal sealed class SerializedConverter : JsonConverter<ISerialized>
{
    public override bool CanConvert(Type typeToConvert) => typeToConvert.IsAssignableTo(typeof(ISerialized));

    public override ISerialized Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        throw new NotSupportedException("Read the contract itself.");

    public override void Write(Utf8JsonWriter writer, ISerialized value, JsonSerializerOptions options) =>
        writer.WriteRawValue(value.Json, skipInputValidation: true);
}
