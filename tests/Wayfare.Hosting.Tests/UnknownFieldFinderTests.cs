using System.Text;
using System.Text.Json.Nodes;
using Wayfare.Contracts;
using Wayfare.Input;

namespace Wayfare.Hosting.Tests;

public sealed class UnknownFieldFinderTests
{
    private const string Request = """
        {"city": "c", "days": [{"date": "2030-01-01", "end": "18:00", "from": {"lat": 1, "lon": 2}}],
         "interests": {"museum": 2}, "lunch": {"minutes": 30}, "PINS": [{"sightId": "a"}, {"sightId": "b"}]}
        """;

    [Fact]
    public void A_planted_field_is_found_at_any_depth_and_a_dictionarys_keys_are_not_fields()
    {
        var random = new Random(1);
        for (var round = 0; round < 500; round++)
        {
            var root = JsonNode.Parse(Request)!;
            JsonNode[] objects =
            [
                root,
                root["days"]![0]!,
                root["days"]![0]!["from"]!,
                root["lunch"]!,
                root["PINS"]![1]!,
            ];
            var planted = new List<string>();
            foreach (var parent in objects.Where(_ => random.Next(2) == 0))
            {
                var name = $"x{random.Next()}";
                parent[name] = JsonNode.Parse(random.Next(2) == 0 ? """{"deeper": [{"still": 1}]}""" : "1");
                planted.Add(parent[name]!.GetPath()[2..].Replace("PINS", "pins", StringComparison.Ordinal));
            }

            Assert.Equal(planted.Order(), Find(Encoding.UTF8.GetBytes(root.ToJsonString())).Order());
        }
    }

    [Fact]
    public void Mangled_requests_are_read_or_refused_as_bad_input()
    {
        var random = new Random(2);
        var alphabet = "{}[]\",:\\u0d8 1ex"u8.ToArray();
        var read = 0;
        for (var round = 0; round < 20_000; round++)
        {
            var bytes = Encoding.UTF8.GetBytes(Request);
            for (var edits = random.Next(1, 4); edits > 0; edits--)
                bytes[random.Next(bytes.Length)] =
                    random.Next(8) == 0 ? (byte)random.Next(256) : alphabet[random.Next(alphabet.Length)];

            var fault = Record.Exception(() => Find(bytes));
            Assert.True(fault is null or BadInputException, $"{Encoding.UTF8.GetString(bytes)}: {fault}");
            read += fault is null ? 1 : 0;
        }

        Assert.InRange(read, 500, 19_500);
    }

    private static List<string> Find(byte[] json) =>
        [
            .. RequestJson
                .Parse(json, "body")
                .FindUnknownFields(JsonShape.Of(typeof(PlanTour)))
                .Select(field => field.Path),
        ];
}
