using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Unicode;

namespace Wayfare.Contracts;

/// <summary>
/// How every contract is spelt in JSON: camelCase names, kebab-case choices, instants with an offset.
/// </summary>
public static class ContractJson
{
    /// <summary>The deepest nesting that is read.</summary>
    public const int MaxDepth = 32;

    /// <summary>Options to read and write any contract with.</summary>
    public static JsonSerializerOptions Options { get; } = Apply(new JsonSerializerOptions(JsonSerializerDefaults.Web));

    /// <summary>Gives other options the same rules, and returns them.</summary>
    public static JsonSerializerOptions Apply(JsonSerializerOptions options)
    {
        options.MaxDepth = MaxDepth;
        options.NumberHandling = JsonNumberHandling.Strict;
        options.RespectNullableAnnotations = true;
        options.RespectRequiredConstructorParameters = true;
        options.Encoder = System.Text.Encodings.Web.JavaScriptEncoder.Create(UnicodeRanges.All);
        options.Converters.Add(new KebabCaseConverter());
        return options;
    }
}
