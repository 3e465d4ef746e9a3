using System.Text;
using System.Text.Json.Nodes;
using Wayfare.EndToEnd.Tests.ApiDocuments;

namespace Wayfare.EndToEnd.Tests;

/// <summary>
/// Sends every route requests that have its schema's shape and mostly sensible values, with a few made as wrong as JSON
/// allows.
/// </summary>
public sealed class WrongRequestTests
{
    private const int RequestsPerRoute = 40;

    private static readonly string[] WrongValues =
    [
        "null",
        "\"\"",
        "\" \"",
        "-1",
        "0",
        "2147483647",
        "-2147483648",
        "9223372036854775807",
        "1e308",
        "-1e308",
        "1e-320",
        "0.5",
        "[]",
        "{}",
        "true",
        "[null]",
        "[[]]",
        "\"\\u0000\"",
        "\"\\ud800\"",
        "\"0001-01-01\"",
        "\"9999-12-31\"",
        "\"9999-12-31T23:59:59Z\"",
        "\"1970-01-01T00:00:00+14:00\"",
        "\"24:00\"",
        "\"../%2F\\r\\n'<ü>\"",
        $"\"{new string('x', 5000)}\"",
    ];

    private readonly Random random = new(1);

    [Fact]
    public async Task No_request_gets_a_500_and_every_refusal_has_a_code()
    {
        await using var app = await WholeSystem.StartAsync();
        var faults = new List<string>();
        var accepted = 0;
        var trip = await Trip.BookAsync(app.Operator);
        await trip.FollowsAsync(app.Operator, trip.Booking.Arrival);
        foreach (
            var route in (await Route.AllAsync(app.Operator)).OrderBy(route =>
                route.Path.Contains("cancel", StringComparison.Ordinal)
            )
        )
        {
            for (var i = 0; i < RequestsPerRoute; i++)
            {
                string Value(string name, JsonNode? schema) =>
                    Uri.EscapeDataString(Json(name, schema, route, trip, depth: 0).Trim('"'));
                var query = route
                    .Query.Where(parameter => parameter["required"] is not null || random.Next(3) == 0)
                    .Select(parameter =>
                        $"{parameter["name"]}={Value((string)parameter["name"]!, parameter["schema"])}"
                    );
                string PathValue(string name)
                {
                    var value = Value(name == "id" ? route.Path.Split('/')[2] : name, null);
                    return value.Length is > 0 and < 1000 ? value : "x";
                }

                var path = $"{route.Fill(PathValue)}?{string.Join('&', query)}";
                var body =
                    route.Method == HttpMethod.Get ? null : Json("body", route.BodySchema, route, trip, depth: 0);
                var reply = await app.Operator.SendAsync(
                    route.Method,
                    path[..Math.Min(path.Length, 7000)],
                    body is null ? null : Encoding.UTF8.GetBytes(body)
                );
                accepted += reply.Status < 300 ? 1 : 0;
                if (
                    reply.Status >= 500
                    || (reply.Status >= 400 && !reply.Body.Contains("\"code\"", StringComparison.Ordinal))
                )
                    faults.Add(
                        $"{route.Method} {path} {body}: {reply}".Replace(
                            new string('x', 5000),
                            "x…",
                            StringComparison.Ordinal
                        )
                    );
            }
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults.Take(20)));
        Assert.True(accepted > 500, $"Only {accepted} requests got past the first checks.");
    }

    private string Json(string name, JsonNode? schema, Route route, Trip trip, int depth)
    {
        schema = Route.Resolve(schema);
        if (depth > 6 || random.Next(depth == 0 ? 8 : 12) == 0)
            return WrongValues[random.Next(WrongValues.Length)];
        var type = schema?["type"]?.ToJsonString() ?? "";
        if (schema?["properties"] is JsonObject fields)
        {
            var required = schema["required"]?.ToJsonString() ?? "";
            var chosen = fields.Where(field =>
                required.Contains($"\"{field.Key}\"", StringComparison.Ordinal)
                || field.Key == "departure"
                || random.Next(4) == 0
            );
            return $"{{{string.Join(',', chosen.Select(field => $"\"{field.Key}\":{Json(field.Key, field.Value, route, trip, depth + 1)}"))}}}";
        }

        if (schema?["items"] is { } items)
            return $"[{string.Join(',', Enumerable.Range(0, name == "stops" ? 2 : 1).Select(_ => Json(name, items, route, trip, depth + 1)))}]";

        if (schema?["additionalProperties"] is JsonObject values)
            return $"{{\"museum\":{Json(name, values, route, trip, depth + 1)}}}";

        if (schema?["enum"] is JsonArray choices)
            return choices[random.Next(choices.Count)]?.ToJsonString() ?? "null";

        if (type.Contains("boolean", StringComparison.Ordinal))
            return random.Next(2) == 0 ? "true" : "false";

        if (type.Contains("integer", StringComparison.Ordinal) || type.Contains("number", StringComparison.Ordinal))
            return name switch
            {
                "lat" => "48.14",
                "lon" => "11.57",
                _ => $"{random.Next(1, 3)}",
            };

        return $"\"{Text(name, (string?)schema?["format"], route, trip)}\"";
    }

    private string Text(string name, string? format, Route route, Trip trip) =>
        name switch
        {
            _ when format == "date-time" => $"{trip.Booking.Arrival.AddMinutes(random.Next(600)):O}",
            "date" => $"{trip.Booking.Arrival:yyyy-MM-dd}",
            "runs" or "runId" => trip.Booking.Segments[0].RunId,
            "bookings" or "bookingId" => trip.Booking.Id,
            "tickets" => trip.Booking.Tickets[0].Id,
            "orders" => trip.OrderId,
            "tours" => trip.TourId,
            "timetables" => "sample",
            "cities" or "city" or "fleets" or "fleet" => "munich",
            "vehicle" or "vehicleId" => "taxi-1",
            "from" or "to" when route.Path.Contains("tours", StringComparison.Ordinal) => name == "from"
                ? "12:00"
                : "14:00",
            "from" => "FRA",
            "to" or "station" => "MUC",
            "start" or "end" => name == "start" ? "10:00" : "12:00",
            "seat" or "seats" => $"3-{random.Next(1, 80)}",
            "timeZone" or "country" or "currency" or "tariff" or "format" => name switch
            {
                "timeZone" => "Europe/Berlin",
                "country" => "DE",
                "currency" => "EUR",
                "tariff" => "default",
                _ => "ics",
            },
            _ => $"{random.Next(1, 9)}",
        };
}
