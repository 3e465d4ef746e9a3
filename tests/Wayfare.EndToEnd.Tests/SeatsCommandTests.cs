using System.Text.Json.Nodes;
using System.Xml.Linq;
using Wayfare.Testing;

namespace Wayfare.EndToEnd.Tests;

public sealed class SeatsCommandTests : IDisposable
{
    private const string Stops = "Stuttgart,Plochingen,Ulm,Günzburg,Augsburg,München";

    private readonly string folder = Directory.CreateTempSubdirectory("wayfare-").FullName;

    [Fact]
    public async Task Assign_seats_the_sample_on_its_peak_load()
    {
        var (status, output, _) = await WayfareProcess.RunAsync(
            "seats",
            "assign",
            "infra/sample/tickets.csv",
            "--stops",
            Stops,
            "--json"
        );
        var result = JsonNode.Parse(output)!;
        Assert.Equal(
            (0, 5, 5, 10),
            (status, (int)result["seatsUsed"]!, (int)result["peakLoad"]!, result["assignments"]!.AsArray().Count)
        );
    }

    [Fact]
    public async Task Too_few_seats_name_the_legs_that_are_over()
    {
        var (status, output, errors) = await WayfareProcess.RunAsync(
            "seats",
            "assign",
            "infra/sample/tickets.csv",
            "--stops",
            Stops,
            "--seats",
            "4"
        );
        Assert.Equal((2, ""), (status, output));
        Assert.Contains("\"Plochingen\" to \"Ulm\": 5 tickets, 1 over", errors, StringComparison.Ordinal);
        Assert.DoesNotContain("München", errors, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Ticket_names_stay_text_in_the_table_and_the_chart()
    {
        var tickets = Path.Combine(folder, "tickets.csv");
        var chart = Path.Combine(folder, "chart.svg");
        await File.WriteAllTextAsync(
            tickets,
            "Sold today\n\nTicket;From;To\n=1+1;10;2000000000\n<script>&;5;10\n",
            System.Text.Encoding.Unicode
        );
        var (_, output, _) = await WayfareProcess.RunAsync("seats", "assign", tickets, "--svg", chart);
        Assert.Contains("'=1+1", output, StringComparison.Ordinal);
        Assert.Contains(XDocument.Load(chart).Descendants(), element => element.Value == "<script>&");
    }

    [Fact]
    public async Task Timetable_lists_a_run_for_each_departure_of_a_frequency()
    {
        var runs = JsonNode.Parse(
            (
                await WayfareProcess.RunAsync(
                    "seats",
                    "timetable",
                    "infra/sample/timetable",
                    "--date",
                    "2027-07-01",
                    "--json"
                )
            ).Output
        )!["runs"]!.AsArray();
        Assert.Equal((47, "2027-07-01T05:05:00+02:00"), (runs.Count, (string?)runs[0]!["calls"]![0]!["departure"]));
    }

    public void Dispose() => Directory.Delete(folder, recursive: true);
}
