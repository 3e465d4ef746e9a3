using Wayfare.Testing;

namespace Wayfare.EndToEnd.Tests;

/// <summary>A pipe can be read only once, and cannot seek.</summary>
public sealed class PipedInputTests
{
    private const string Tour = "infra/sample/munich-tour.json";
    private const string Sights = "infra/sample/munich-sights.csv";

    [Theory]
    [InlineData(Tour, $"tours plan FILE --sights {Sights}", "days")]
    [InlineData(Sights, $"tours plan {Tour} --sights FILE", "days")]
    [InlineData("infra/sample/orienteering.json", "tours solve FILE --iterations 200", "routes")]
    [InlineData(
        "infra/sample/tickets.csv",
        "seats assign FILE --stops Stuttgart,Plochingen,Ulm,Günzburg,Augsburg,München",
        "assignments"
    )]
    [InlineData("infra/sample/dispatch/trips.csv", "dispatch replay FILE --taxis 5", "taxis")]
    [InlineData("infra/sample/dispatch/trips.csv", "dispatch simulate FILE --taxis 25", "rides")]
    [InlineData("infra/sample/sequence/vouchers.csv", "sequence compose FILE --start 120", "order")]
    [InlineData("infra/sample/sequence/temperatures.csv", "sequence intervals FILE", "picks")]
    public async Task A_pipe_gives_the_result_of_its_file(string file, string command, string field)
    {
        var fromFile = await RunAsync("true", command.Replace("FILE", file, StringComparison.Ordinal));
        var fromPipe = await RunAsync($"cat {file}", command.Replace("FILE", "/dev/stdin", StringComparison.Ordinal));

        Assert.NotEmpty(fromFile.Json[field]!.AsArray());
        Assert.Equal(fromFile.Json[field]!.ToJsonString(), fromPipe.Json[field]!.ToJsonString());
    }

    [Fact]
    public async Task A_zipped_feed_can_come_through_a_pipe()
    {
        var zip = Path.Combine(Directory.CreateTempSubdirectory("wayfare-").FullName, "feed.zip");
        await System.IO.Compression.ZipFile.CreateFromDirectoryAsync(Repository.PathOf("infra/sample/timetable"), zip);

        var run = await RunAsync($"cat '{zip}'", "seats timetable /dev/stdin --date 2027-07-01");

        Directory.Delete(Path.GetDirectoryName(zip)!, recursive: true);
        Assert.Equal(47, run.Json["runs"]!.AsArray().Count);
    }

    [Fact]
    public async Task A_request_files_mistyped_field_is_named_once_on_standard_error()
    {
        var run = await RunAsync(
            $"sed '1s/{{/{{\"must_see\": [],/' {Tour}",
            $"tours plan /dev/stdin --sights {Sights}"
        );

        Assert.Equal("planned", (string?)run.Json["status"]);
        Assert.Equal("stdin: \"must_see\" is not a known field. The nearest known name is \"mustSee\".\n", run.Errors);
    }

    private static async Task<CommandRun> RunAsync(string source, string command)
    {
        var pipeline = $"{source} | dotnet artifacts/bin/Wayfare.Cli/release/wayfare.dll {command} --json";
        await using var shell = new WayfareProcess("bash", ["-c", pipeline]);
        return new CommandRun(await shell.ExitAsync(), shell.Output, shell.Errors);
    }
}
