using System.Collections.Concurrent;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Wayfare.Contracts;

namespace Wayfare.Hosting;

/// <summary>The field names that a request type knows, at every depth.</summary>
public sealed class JsonShape
{
    private static readonly JsonSerializerOptions Options = new(ContractJson.Options)
    {
        TypeInfoResolver = new DefaultJsonTypeInfoResolver(),
    };
    private static readonly ConcurrentDictionary<Type, JsonShape> ByType = new();

    /// <summary>A number, a text, or anything else whose inside is not looked at.</summary>
    private static readonly JsonShape Opaque = new();

    private JsonShape() { }

    public static JsonShape NoFields { get; } = new() { Fields = new(StringComparer.OrdinalIgnoreCase) };

    /// <summary>
    /// For an object: the shape of each known field. Names match in any letter case, as they do when a request is read.
    /// </summary>
    internal Dictionary<string, JsonShape>? Fields { get; private init; }

    /// <summary>For an object: the fields that are read, without those that only answers carry.</summary>
    internal IReadOnlyList<string> ReadNames { get; private init; } = [];

    /// <summary>For a list or a dictionary: the shape of its items.</summary>
    internal JsonShape? Items { get; private init; }

    public static JsonShape Of(Type type) => ByType.GetOrAdd(type, Describe);

    /// <summary>The shape of an object that is read once as each of two types.</summary>
    public JsonShape Union(JsonShape other)
    {
        var fields = new Dictionary<string, JsonShape>(Fields!, StringComparer.OrdinalIgnoreCase);
        foreach (var (name, shape) in other.Fields!)
            fields.TryAdd(name, shape);
        return new JsonShape { Fields = fields, ReadNames = [.. ReadNames.Union(other.ReadNames)] };
    }

    private static JsonShape Describe(Type type)
    {
        var info = Options.GetTypeInfo(Nullable.GetUnderlyingType(type) ?? type);
        return info.Kind switch
        {
            JsonTypeInfoKind.Object => DescribeObject(info),
            JsonTypeInfoKind.Enumerable or JsonTypeInfoKind.Dictionary => new JsonShape
            {
                Items = Of(info.ElementType!),
            },
            _ => Opaque,
        };
    }

    private static JsonShape DescribeObject(JsonTypeInfo info)
    {
        var fields = info.Properties.ToDictionary(
            property => property.Name,
            property => Of(property.PropertyType),
            StringComparer.OrdinalIgnoreCase
        );
        List<string> readNames = [.. fields.Keys];

        var answers = info.Type.GetCustomAttribute<AcceptsFieldsOfAttribute>()?.Answers ?? [];
        foreach (var property in answers.SelectMany(answer => Options.GetTypeInfo(answer).Properties))
            fields.TryAdd(property.Name, Opaque);

        return new JsonShape { Fields = fields, ReadNames = readNames };
    }
}
