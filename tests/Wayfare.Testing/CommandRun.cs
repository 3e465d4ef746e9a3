using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Wayfare.Testing;

/// <summary>
/// One run of the <c>wayfare</c> command, from the checkout's root. The test project must reference the command's
/// project.
/// </summary>
public sealed record CommandRun(int Status, string Output, string Errors)
{
    public JsonNode Json =>
        Status == 0
            ? JsonNode.Parse(Output)!
            : throw new InvalidOperationException($"The command ended with {Status}: {Errors}");

    /// <param name="words">Arguments that hold no spaces, with spaces between.</param>
    /// <param name="more">Further arguments, each taken whole.</param>
    public static async Task<CommandRun> OfAsync(string words, params string[] more)
    {
        var start = new ProcessStartInfo(
            "dotnet",
            [Path.Combine(AppContext.BaseDirectory, "wayfare.dll"), .. words.Split(' '), .. more]
        )
        {
            WorkingDirectory = Repository.Root,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var process = Process.Start(start)!;
        var output = process.StandardOutput.ReadToEndAsync();
        var errors = process.StandardError.ReadToEndAsync();
        await process.WaitForExitAsync();
        return new(process.ExitCode, await output, await errors);
    }
}
