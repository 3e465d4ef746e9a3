using System.Text;
using System.Text.Json.Nodes;
using Wayfare.Input;
using Wayfare.Testing;
using Wayfare.Tours.Engine;
using Wayfare.Tours.Instances;
using Wayfare.Tours.Tests.Engine;

namespace Wayfare.Tours.Tests.Files;

public class InstanceFileTests
{
    private const string Solomon =
        "4 2 2 1\n0 200\n0 0 0 0 0 0 0 0 100\n1 1 1 10 5 1 1 1 0 50\n2 3 0 10 7 1 1 1 0 50\n";
    private const string Chao = "n 3\nm 2\ntmax 5.5\n0 0 0\n1.5 2 9\n3 0 0\n";
    private const string Gavalas =
        "20 2 6 1 9\n0 0 0 0 0 510 1210\n1 1.5 2 10 7 4 600 700 0 1439 0 1439 0 1439 0 1439 0 1439 0 0 36\n";

    private static string Sample => File.ReadAllText(Repository.PathOf("infra/sample/orienteering.json"));

    [Fact]
    public void Distances_are_rounded_by_the_rule_of_the_format()
    {
        Assert.Equal(("solomon", 14), (Read(Solomon).Format, Read(Solomon).Problem.Travel(0, 1)));
        Assert.Equal(141, Read(Solomon.Replace("2 3 0", "2 3.5 0", StringComparison.Ordinal)).Problem.Travel(0, 1));
        Assert.Equal(2_500_000, Read(Chao).Problem.Travel(0, 1));
    }

    [Fact]
    public void Gavalas_routes_take_the_windows_of_their_weekdays() =>
        Assert.Equal(
            [
                [],
                [new TimeWindow(60_000, 70_000)],
            ],
            Read(Gavalas).Problem.Places[1].WindowsByRoute!
        );

    [Fact]
    public void A_file_saved_another_way_gives_the_same_problem()
    {
        var saved =
            $"Instance 7\r\n\r\n{Chao.Replace(' ', ';').Replace('.', ',').Replace("\n", "\r\n", StringComparison.Ordinal)}";
        var problem = InstanceFile
            .Read(InputFile.Of("p.txt", [.. Encoding.Unicode.GetPreamble(), .. Encoding.Unicode.GetBytes(saved)]))
            .Problem;
        Assert.Equal(Read(Chao).Problem.Coordinates, problem.Coordinates);
        Assert.Equal(Read(Chao).Problem.Routes, problem.Routes);
    }

    [Fact]
    public void The_json_sample_keeps_its_caps_pin_and_required_visit()
    {
        var problem = Read(Sample).Problem;
        var solution = problem.Solve(new() { Algorithm = Algorithm.Exact });
        Assert.Equal((1, solution.Profit), problem.AsCase().BruteForce());
        Assert.Equal([3500, 2, 4], problem.Caps.Select(cap => cap.Limit));
    }

    [Theory]
    [InlineData("2 3 0 10 7 1 1 1 0 50\n", "", "line 1")]
    [InlineData("10 7", "10 seven", "line 5")]
    [InlineData("1 0 50\n2", "1 60 50\n2", "line 4")]
    public void A_fault_is_named_with_its_line(string good, string bad, string line) =>
        Assert.Contains(
            line,
            Assert.Throws<BadInputException>(() => Read(Solomon.Replace(good, bad, StringComparison.Ordinal))).Place,
            StringComparison.Ordinal
        );

    [Fact]
    public void Damaged_files_are_solved_or_refused_clearly()
    {
        var random = new Random(1);
        var solved = 0;
        var json = JsonNode.Parse(Sample)!;
        for (var round = 0; round < 3_000; round++)
        {
            var text =
                round % 5 == 4
                    ? Fuzz.Mangle(json, random).ToJsonString()
                    : Fuzz.Mangle(
                        new[] { Solomon, Chao, Gavalas, "9 1\n0 0 0\n1 1 0\n2 2 5\n" }[round % 5],
                        random,
                        "-",
                        "\n",
                        " ",
                        "999999999",
                        "NaN",
                        "1e-9",
                        "0",
                        "."
                    );
            var error = Record.Exception(() => Read(text).Problem.Solve(new() { Iterations = 20 }));
            Assert.True(error is null or BadInputException or ProblemException, $"{text}\n{error}");
            solved += error is null ? 1 : 0;
        }

        Assert.InRange(solved, 100, 2_900);
    }

    private static InstanceFile Read(string text) => InstanceFile.Read(InputFile.Of("problem", text));
}
