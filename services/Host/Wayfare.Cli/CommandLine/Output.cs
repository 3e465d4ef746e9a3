using System.CommandLine;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Wayfare.Cli.CommandLine;

/// <summary>Prints a command's result: one JSON object with <c>--json</c>, otherwise text for people.</summary>
internal static class Output
{
    private static readonly JsonSerializerOptions JsonOptions = new(JsonSerializerDefaults.Web)
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
    };

    public static Option<bool> JsonOption { get; } =
        new("--json")
        {
            Description = "Print one JSON object on standard output, and nothing else there.",
            Recursive = true,
        };

    public static void Print<T>(ParseResult arguments, T result, Action<TextWriter> forPeople)
    {
        using var output = new StreamWriter(Console.OpenStandardOutput());
        if (arguments.GetValue(JsonOption))
        {
            JsonSerializer.Serialize(output.BaseStream, result, JsonOptions);
            output.WriteLine();
        }
        else
        {
            forPeople(output);
        }
    }
}
