using System.Text.Json;
using Npgsql;
using Wayfare.Contracts;

namespace Wayfare.Data;

/// <summary>
/// Reads and writes every stored document. A document is either a published contract or a <c>Stored…</c> record,
/// whose property names are the format on disk. Types of an engine or of a service's model are mapped to one first.
/// </summary>
public static class StoredJson
{
    // Documents may leave out what is null.
    private static readonly JsonSerializerOptions Options = new(ContractJson.Options)
    {
        RespectRequiredConstructorParameters = false,
    };

    public static byte[] ToBytes<T>(T document) => JsonSerializer.SerializeToUtf8Bytes(document, Options);

    public static string ToText<T>(T document) => JsonSerializer.Serialize(document, Options);

    public static T Read<T>(byte[] json) => JsonSerializer.Deserialize<T>(json, Options)!;

    public static T Read<T>(string json) => JsonSerializer.Deserialize<T>(json, Options)!;

    /// <summary>Reads the document in a <c>bytea</c> column.</summary>
    public static T GetDocument<T>(this NpgsqlDataReader row, int column) => Read<T>(row.GetFieldValue<byte[]>(column));
}
