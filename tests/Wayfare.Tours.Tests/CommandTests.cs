using System.Xml.Linq;
using Wayfare.Testing;

namespace Wayfare.Tours.Tests;

public sealed class CommandTests : IDisposable
{
    private const string Plan =
        "tours plan infra/sample/munich-tour.json --sights infra/sample/munich-sights.csv --json";

    private readonly string folder = Directory.CreateTempSubdirectory("wayfare-tours").FullName;

    [Fact]
    public async Task Solve_prints_the_routes_and_draws_them()
    {
        var svg = Path.Combine(folder, "routes.svg");
        var result = (
            await CommandRun.OfAsync("tours solve infra/sample/orienteering.json --algorithm exact --json --svg", svg)
        ).Json;
        Assert.Equal((true, (int)result["upperBound"]!), ((bool)result["optimal"]!, (int)result["profit"]!));
        Assert.Equal(
            result["routes"]!.AsArray().Count,
            XDocument.Load(svg).Descendants().Count(element => element.Name.LocalName == "polyline")
        );
    }

    [Fact]
    public async Task Hours_are_merged_and_clipped_to_the_range()
    {
        var result = (
            await CommandRun.OfAsync(
                "tours hours --from 2027-03-25 --to 2027-03-27 --country DE --json",
                "20:00-02:00; PH off"
            )
        ).Json;
        Assert.Equal(
            """[["2027-03-25T00:00","2027-03-25T02:00"],["2027-03-25T20:00","2027-03-26T02:00"]]""",
            result["open"]!.ToJsonString()
        );
    }

    [Fact]
    public async Task A_plan_is_edited_offline_from_its_own_output()
    {
        var previous = Path.Combine(folder, "tour.json");
        var change = Path.Combine(folder, "change.json");
        await File.WriteAllTextAsync(previous, (await CommandRun.OfAsync(Plan)).Output);
        await File.WriteAllTextAsync(change, """{"remove": ["alte-pinakothek"]}""");
        var tour = (await CommandRun.OfAsync(Plan, "--previous", previous, "--change", change)).Json;
        Assert.Equal((2, "planned"), ((int)tour["version"]!, (string?)tour["status"]));
        Assert.DoesNotContain("alte-pinakothek", tour["days"]!.ToJsonString(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("tours hours whenever --from 2027-03-01 --to 2027-03-02", "whenever")]
    [InlineData("tours solve infra/sample/munich-sights.csv", "munich-sights.csv")]
    [InlineData("tours plan infra/sample/orienteering.json --sights infra/sample/munich-sights.csv", "days")]
    public async Task Bad_input_ends_with_status_2_and_names_the_cause(string command, string named)
    {
        var run = await CommandRun.OfAsync(command);
        Assert.Equal((2, ""), (run.Status, run.Output));
        Assert.Contains(named, run.Errors, StringComparison.Ordinal);
    }

    public void Dispose() => Directory.Delete(folder, recursive: true);
}
