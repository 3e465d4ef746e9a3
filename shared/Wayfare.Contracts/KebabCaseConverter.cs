using System.Text.Json;
using System.Text.Json.Serialization;

namespace Wayfare.Contracts;

/// <summary>
/// Every choice names this converter, so that it is spelt the same under any serialiser's options, such as
/// MassTransit's.
/// </summary>
public sealed class KebabCaseConverter()
    : JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false);
