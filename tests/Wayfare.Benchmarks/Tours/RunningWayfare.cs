using Wayfare.LocalServers;
using Wayfare.Testing;

namespace Wayfare.Benchmarks.Tours;

/// <summary><c>wayfare up</c> in a process of its own, with private servers in a temporary folder.</summary>
internal sealed class RunningWayfare : IAsyncDisposable
{
    private readonly string folder = Path.Combine(Path.GetTempPath(), $"wayfare-{Guid.NewGuid():N}");
    private readonly WayfareProcess process;

    private RunningWayfare()
    {
        var port = Ports.Free();
        var key = $"{Guid.NewGuid():N}";
        process = new WayfareProcess(
            ["up", "--data", folder, "--port", $"{port}", "--no-sample"],
            new Dictionary<string, string?> { ["WAYFARE_OPERATOR_KEY"] = key }
        );
        Operator = new Api(() => new Uri($"http://127.0.0.1:{port}"), key);
    }

    public Api Operator { get; }

    public long PeakMiB => process.Memory.PeakBytes >> 20;

    public static async Task<RunningWayfare> StartAsync(CancellationToken cancellation)
    {
        var server = new RunningWayfare();
        await server.process.WaitUntilReadyAsync(server.Operator).WaitAsync(cancellation);
        return server;
    }

    public async ValueTask DisposeAsync()
    {
        await process.SignalAsync("TERM");
        await process.ExitAsync();
        await process.DisposeAsync();
        Directory.Delete(folder, recursive: true);
    }
}
