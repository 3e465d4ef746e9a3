using System.Text.Json.Nodes;

namespace Wayfare.Tours.Tests;

/// <summary>Seeded damage to good input.</summary>
internal static class Fuzz
{
    private static readonly string[] Values =
    [
        "null",
        "-1",
        "0",
        "1e18",
        "2147483647",
        "0.5",
        "\"\"",
        "\"x\"",
        "\"24:00\"",
        "\"9999-12-31\"",
        "\"0001-01-01\"",
        "[]",
        "[[]]",
        "[null]",
        "{}",
        "true",
    ];

    /// <summary>The document with one value replaced by an odd one.</summary>
    public static JsonNode Mangle(JsonNode document, Random random)
    {
        var copy = document.DeepClone();
        var nodes = Descendants(copy).ToList();
        nodes[random.Next(nodes.Count)].ReplaceWith(JsonNode.Parse(Values[random.Next(Values.Length)]));
        return copy;
    }

    /// <summary>The text with a few stretches cut, repeated or replaced by these pieces.</summary>
    public static string Mangle(string text, Random random, params string[] pieces)
    {
        for (var edits = random.Next(1, 4); edits > 0; edits--)
        {
            var at = random.Next(text.Length + 1);
            var length = random.Next(Math.Min(6, text.Length - at + 1));
            text =
                text[..at]
                + random.Next(3) switch
                {
                    0 => "",
                    1 => string.Concat(Enumerable.Repeat(text.Substring(at, length), 3)),
                    _ => pieces[random.Next(pieces.Length)],
                }
                + text[(at + length)..];
        }

        return text;
    }

    private static IEnumerable<JsonNode> Descendants(JsonNode node) =>
        (
            node switch
            {
                JsonObject fields => fields.Select(field => field.Value),
                JsonArray items => items,
                _ => [],
            }
        )
            .OfType<JsonNode>()
            .SelectMany(child => Descendants(child).Prepend(child));
}
