using System.Diagnostics;
using System.Globalization;

namespace Wayfare.LocalServers;

/// <summary>
/// A server that does not outlive this process. Its id is noted, so that the next start can stop it if it did.
/// </summary>
internal sealed class ServerProcess : IAsyncDisposable
{
    private static readonly string Supervisor = new StreamReader(
        typeof(ServerProcess).Assembly.GetManifestResourceStream("supervise.sh")!
    ).ReadToEnd();

    private readonly Process supervisor;
    private readonly ServerCommand command;

    private ServerProcess(Process supervisor, ServerCommand command, int id)
    {
        this.supervisor = supervisor;
        this.command = command;
        Id = id;
    }

    /// <summary>The id of the server's process, and of its process group.</summary>
    public int Id { get; }

    public bool HasExited => supervisor.HasExited;

    public static async Task<ServerProcess> StartAsync(ServerCommand command)
    {
        await StopLeftoverAsync(command);
        var start = new ProcessStartInfo(
            "bash",
            ["-c", Supervisor, $"wayfare-{command.Name}", command.LogFile, command.StopSignal, .. command.Arguments]
        )
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            WorkingDirectory = command.Folder,
        };
        foreach (var inherited in start.Environment.Keys.Where(IsForAnotherServer).ToList())
            start.Environment.Remove(inherited);
        foreach (var (name, value) in command.Environment)
            start.Environment[name] = value;
        var supervisor = Process.Start(start)!;
        var id = int.Parse(await supervisor.StandardOutput.ReadLineAsync() ?? "", CultureInfo.InvariantCulture);
        await File.WriteAllTextAsync(command.IdFile, $"{id} {await StartOfAsync(id)}");
        return new ServerProcess(supervisor, command, id);
    }

    public static async Task SignalAsync(string signal, int id)
    {
        using var kill = Process.Start(
            "bash",
            ["-c", "kill \"-$0\" -- \"$1\" 2>/dev/null", signal, id.ToString(CultureInfo.InvariantCulture)]
        );
        await kill.WaitForExitAsync();
    }

    public async Task<bool> SucceedsAsync(CancellationToken cancellation)
    {
        await supervisor.WaitForExitAsync(cancellation);
        return supervisor.ExitCode == 0;
    }

    /// <summary>Waits until the server answers, and says what its log ends with if it never does.</summary>
    public async Task WaitUntilAsync(Func<Task<bool>> answers, CancellationToken cancellation)
    {
        var waiting = Stopwatch.StartNew();
        while (!await answers())
        {
            if (HasExited || waiting.Elapsed > TimeSpan.FromMinutes(3))
                throw Failure();
            await Task.Delay(TimeSpan.FromMilliseconds(100), cancellation);
        }
    }

    public LocalServerException Failure()
    {
        var lastLines = File.ReadLines(command.LogFile).Where(line => line.Trim().Length > 0).TakeLast(6);
        return new LocalServerException(
            $"The private {command.Name} did not start. Mend what its log, {command.LogFile}, ends with and try again:\n{string.Join('\n', lastLines)}"
        );
    }

    public async ValueTask DisposeAsync()
    {
        supervisor.StandardInput.Close();
        await supervisor.WaitForExitAsync();
        File.Delete(command.IdFile);
    }

    private static bool IsForAnotherServer(string variable) =>
        Array.Exists(["PG", "RABBITMQ_", "ERL_", "WAYFARE_", "ConnectionStrings__"], prefix =>
            variable.StartsWith(prefix, StringComparison.Ordinal)
        );

    private static async Task StopLeftoverAsync(ServerCommand command)
    {
        if (
            !File.Exists(command.IdFile)
            || (await File.ReadAllTextAsync(command.IdFile)).Split(' ', 2) is not [var idText, { Length: > 0 } started]
        )
            return;

        // The id may belong to something else by now; the start time tells.
        var id = int.Parse(idText, CultureInfo.InvariantCulture);
        for (var tenths = 0; tenths < 400 && await StartOfAsync(id) == started; tenths++)
        {
            if (tenths is 0 or 300)
                await (tenths == 0 ? SignalAsync(command.StopSignal, id) : SignalAsync("KILL", -id));
            await Task.Delay(TimeSpan.FromMilliseconds(100));
        }
    }

    /// <summary>When a living process started, in a form that never changes for it; otherwise null.</summary>
    private static async Task<string?> StartOfAsync(int id)
    {
        try
        {
            if (!OperatingSystem.IsLinux())
                return Process.GetProcessById(id).StartTime.Ticks.ToString(CultureInfo.InvariantCulture);
            var fields = (await File.ReadAllTextAsync($"/proc/{id}/stat")).Split(") ")[^1].Split(' ');
            return fields[0] == "Z"
                ? null
                : $"{fields[19]} {(await File.ReadAllTextAsync("/proc/sys/kernel/random/boot_id")).Trim()}";
        }
        catch (Exception error)
            when (error
                    is IOException
                        or ArgumentException
                        or InvalidOperationException
                        or System.ComponentModel.Win32Exception
            )
        {
            return null;
        }
    }
}

internal sealed record ServerCommand(string Name, string Folder, string StopSignal, IReadOnlyList<string> Arguments)
{
    public IReadOnlyDictionary<string, string> Environment { get; init; } = new Dictionary<string, string>();

    public string LogFile => Path.Combine(Folder, $"{Name.ToLowerInvariant()}.log");

    public string IdFile => Path.Combine(Folder, $"{Name.ToLowerInvariant()}.pid");
}

/// <summary>A private server cannot run. The message says what to do.</summary>
public sealed class LocalServerException(string message) : Exception(message);
