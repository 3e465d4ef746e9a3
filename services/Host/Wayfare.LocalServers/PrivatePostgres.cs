using Npgsql;

namespace Wayfare.LocalServers;

public sealed class PrivatePostgres(string folder) : PrivateServer(folder)
{
    private const string User = "wayfare";

    // PostgreSQL refuses to run as root, and its own user may be barred from a folder above ours.
    // A descriptor opened as root leads there all the same.
    private const string OwnFolderAsPostgres = "/proc/self/fd/7";
    private const string BecomePostgres =
        "exec 7<cluster && cd / && exec setpriv --reuid=postgres --regid=postgres --clear-groups \"$@\"";

    public override string Name => "PostgreSQL";

    public override string Url => $"postgresql://{User}:{Password}@127.0.0.1:{Port}/postgres";

    private string Cluster => Path.Combine(Folder, "cluster");

    private string ClusterAsServerSeesIt => Environment.IsPrivilegedProcess ? OwnFolderAsPostgres : Cluster;

    public override async Task StartAsync(CancellationToken cancellation)
    {
        var versionFile = Path.Combine(Cluster, "data", "PG_VERSION");
        var programs = Installed.PostgresPrograms(
            File.Exists(versionFile) ? (await File.ReadAllTextAsync(versionFile, cancellation)).Trim() : null
        );
        if (!File.Exists(versionFile))
            await InitialiseAsync(programs, cancellation);
        string[] settings =
        [
            $"port={Port}",
            "listen_addresses=127.0.0.1",
            "unix_socket_directories=",
            "max_connections=300",
            "shared_buffers=256MB",
            // Once the buffers are full, the writer's own connection would otherwise write most pages out.
            "bgwriter_delay=20ms",
            "bgwriter_lru_maxpages=1000",
            // Failed statements carry passengers' names.
            "log_min_error_statement=panic",
            "log_checkpoints=off",
        ];
        var command = Command(
            Name,
            [
                Path.Combine(programs, "postgres"),
                "-D",
                $"{ClusterAsServerSeesIt}/data",
                .. settings.SelectMany(setting => new[] { "-c", setting }),
            ]
        );

        // After a crash, the old server's workers may hold its memory for a moment longer.
        for (var attempt = 1; ; attempt++)
        {
            Server = await ServerProcess.StartAsync(command);
            try
            {
                await Server.WaitUntilAsync(AnswersAsync, cancellation);
                return;
            }
            catch (LocalServerException) when (attempt < 10 && Server.HasExited)
            {
                await StopAsync();
                await Task.Delay(TimeSpan.FromMilliseconds(500), cancellation);
            }
        }
    }

    private async Task InitialiseAsync(string programs, CancellationToken cancellation)
    {
        // Made aside and then renamed, so that an interrupted first start leaves no half cluster.
        var fresh = Path.Combine(Directory.CreateDirectory(Cluster).FullName, "fresh");
        if (Directory.Exists(fresh))
            Directory.Delete(fresh, recursive: true);
        PrivateFiles.Write(Path.Combine(Cluster, "password"), Password);
        if (Environment.IsPrivilegedProcess && await TryRunAsync("chown", "-R", "postgres:", Cluster) is { } complaint)
            throw new LocalServerException(
                $"PostgreSQL cannot run as root, and its folder could not be given to the user postgres ({complaint}). Run this as an ordinary user."
            );
        string[] arguments =
        [
            Path.Combine(programs, "initdb"),
            "--pgdata",
            $"{ClusterAsServerSeesIt}/fresh",
            "--username",
            User,
            "--pwfile",
            $"{ClusterAsServerSeesIt}/password",
            "--auth=scram-sha-256",
            "--encoding=UTF8",
            "--locale=C",
            // A commit that needs a new log file waits until all of it is written, so smaller ones shorten the longest
            // waits.
            "--wal-segsize=4",
        ];
        await using (var initdb = await ServerProcess.StartAsync(Command("initdb", arguments)))
        {
            if (!await initdb.SucceedsAsync(cancellation))
                throw initdb.Failure();
        }

        File.Delete(Path.Combine(Cluster, "password"));
        Directory.Move(fresh, Path.Combine(Cluster, "data"));
    }

    private ServerCommand Command(string name, string[] arguments) =>
        new(
            name,
            Folder,
            StopSignal: "INT",
            Environment.IsPrivilegedProcess ? ["bash", "-c", BecomePostgres, name, .. arguments] : arguments
        )
        {
            // glibc would hand each batch's memory back to the kernel, only to fault it in again for the next.
            Environment = new Dictionary<string, string>
            {
                ["LC_ALL"] = "C",
                ["MALLOC_TRIM_THRESHOLD_"] = $"{8 << 20}",
                ["MALLOC_MMAP_THRESHOLD_"] = $"{4 << 20}",
            },
        };

    private async Task<bool> AnswersAsync()
    {
        try
        {
            await using var connection = new NpgsqlConnection(
                $"Host=127.0.0.1;Port={Port};Username={User};Password={Password};Database=postgres;Pooling=false;Timeout=2;GSS Encryption Mode=Disable"
            );
            await connection.OpenAsync();
            return true;
        }
        catch (NpgsqlException)
        {
            return false;
        }
    }
}
