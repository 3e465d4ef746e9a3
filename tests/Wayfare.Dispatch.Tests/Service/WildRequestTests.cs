using System.Text;
using System.Text.Json.Nodes;

namespace Wayfare.Dispatch.Tests.Service;

[Collection(nameof(DispatchApp))]
public sealed class WildRequestTests(DispatchApp dispatch)
{
    private static readonly string[] Values =
    [
        "0",
        "1",
        "-1",
        "0.1",
        "20",
        "1000",
        "86400",
        "1e300",
        "true",
        "false",
        "null",
        "\"\"",
        "\"km1\"",
        "\"Europe\"",
        "\"Pacific/Apia\"",
        "\"delivery\"",
        "\"reset\"",
        "\"courier\"",
        "[]",
        "{}",
        """{"lat": 90, "lon": 180}""",
        """{"lat": -48.14, "lon": -168.44}""",
        """{"wait": 0.01, "fairness": 1000}""",
        "\"1970-01-01T00:00:00Z\"",
        "\"2199-12-31T23:59:59-14:00\"",
        """[{"start": "1970-01-01T00:00Z", "end": "2199-01-01T00:00Z"}]""",
        """[{"vehicle": "km1", "position": {"lat": -90, "lon": -180}}]""",
    ];

    [Fact]
    public async Task No_value_in_any_field_gets_a_server_error()
    {
        var random = new Random(1);
        var fleet = await dispatch.NewFleetAsync(null, 1, 2);
        var orderId = (await dispatch.PlaceAsync(new(fleet, DispatchApp.At(0), DispatchApp.At(1)))).Id;
        var order =
            $$$"""{"fleet": "{{{fleet}}}", "pickup": {"lat": 48.14, "lon": 11.56}, "dropoff": {"lat": 48.15, "lon": 11.56}}""";
        string[] steps =
        [
            "accept",
            "decline",
            "pickup",
            "complete",
            "cancel",
            "arrive",
            "no-show",
            "assign",
            "hand-over",
            "fail",
        ];
        var accepted = 0;
        for (var round = 0; round < 800; round++)
        {
            var (method, path, body, contract) = (round % 8) switch
            {
                5 => (HttpMethod.Patch, $"orders/{orderId}", "{}", typeof(Contracts.ChangeOrder)),
                0 => (HttpMethod.Patch, $"fleets/{fleet}", "{}", typeof(Contracts.FleetOptions)),
                1 => (HttpMethod.Patch, $"fleets/{fleet}/vehicles/km1", "{}", typeof(Contracts.VehicleOptions)),
                2 => (HttpMethod.Post, $"fleets/{fleet}/positions", "{}", typeof(Contracts.ReportPositions)),
                3 => (HttpMethod.Post, $"orders/{orderId}/retime", "{}", typeof(Contracts.RetimeOrder)),
                4 => (
                    HttpMethod.Post,
                    $"orders/{orderId}/{steps[random.Next(steps.Length)]}",
                    "{}",
                    typeof(Contracts.DriverStep)
                ),
                _ => (HttpMethod.Post, "orders", order, typeof(Contracts.PlaceOrder)),
            };
            var request = JsonNode.Parse(body, new() { PropertyNameCaseInsensitive = true })!;
            request[random.GetItems(contract.GetProperties(), 1)[0].Name] = JsonNode.Parse(
                Values[random.Next(Values.Length)]
            );
            var reply = await dispatch.Operator.SendAsync(
                method,
                $"/v1/{path}",
                Encoding.UTF8.GetBytes(request.ToJsonString())
            );
            Assert.True(reply.Status < 500, $"{path} {request.ToJsonString()}: {reply}");
            orderId = reply.Status == 201 ? reply.Text("id") : orderId;
            accepted += (reply.Status < 300 ? 1 : 0);
        }

        Assert.InRange(accepted, 50, 650);
        foreach (
            var query in new[]
            {
                $"fleets/{fleet}/report?date=2011-12-30",
                $"fleets/{fleet}/report?date=0001-01-01",
                "orders?status=,",
                "orders?kind=",
                "orders/x",
                "fleets/x/vehicles",
                "fleets?limit=1",
            }
        )
            Assert.InRange((await dispatch.Operator.GetAsync($"/v1/{query}")).Status, 200, 499);
    }
}
