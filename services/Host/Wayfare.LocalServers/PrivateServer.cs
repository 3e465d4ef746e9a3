using System.Diagnostics;

namespace Wayfare.LocalServers;

/// <summary>
/// A server of our own under a data folder, on loopback, with a generated password. It keeps its port across restarts.
/// </summary>
public abstract class PrivateServer : IAsyncDisposable
{
    private protected PrivateServer(string folder)
    {
        Folder = Directory.CreateDirectory(folder).FullName;
        Password = PrivateFiles.Secret(Path.Combine(Folder, "password"));
    }

    public abstract string Name { get; }

    /// <summary>The address with its login.</summary>
    public abstract string Url { get; }

    public bool IsRunning => Server is { HasExited: false };

    protected string Folder { get; }

    protected string Password { get; }

    protected int Port { get; } = Ports.Free();

    private protected ServerProcess? Server { get; set; }

    public abstract Task StartAsync(CancellationToken cancellation);

    /// <summary>Ends the server without letting it save anything, as a power cut would.</summary>
    public async Task CrashAsync()
    {
        if (Server is { HasExited: false })
            await ServerProcess.SignalAsync("KILL", -Server.Id);
        await StopAsync();
    }

    public virtual async Task StopAsync()
    {
        if (Server is not null)
            await Server.DisposeAsync();
        Server = null;
    }

    public async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        await StopAsync();
    }

    /// <summary>Gives the program's complaint if it fails, and otherwise null.</summary>
    private protected static async Task<string?> TryRunAsync(params string[] command)
    {
        using var process = Process.Start(
            new ProcessStartInfo("env", command) { RedirectStandardError = true, RedirectStandardOutput = true }
        )!;
        var complaint = await process.StandardError.ReadToEndAsync();
        await process.WaitForExitAsync();
        return process.ExitCode == 0 ? null : complaint.Trim();
    }
}
