namespace Wayfare.LocalServers;

/// <summary>Finds the servers' programs where Debian, Ubuntu and Homebrew put them.</summary>
public static class Installed
{
    private static readonly string[] Homebrew = ["/opt/homebrew/opt", "/usr/local/opt"];

    private static IEnumerable<string> SearchPath =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(':', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>The folder of <c>initdb</c> and <c>postgres</c>: of this major version, or else the newest.</summary>
    public static string PostgresPrograms(string? majorVersion = null)
    {
        var versioned = Folders("/usr/lib/postgresql", "*")
            .Concat(Homebrew.SelectMany(prefix => Folders(prefix, "postgresql@*")))
            .OrderByDescending(VersionOf);
        var candidates = versioned
            .Where(folder => majorVersion is null || $"{VersionOf(folder)}" == majorVersion)
            .Select(folder => Path.Combine(folder, "bin"))
            .Concat(SearchPath);
        var wanted = majorVersion is null ? "" : $" {majorVersion}, which wrote this data folder,";
        return (Chosen("WAYFARE_POSTGRES_BIN") ?? candidates).FirstOrDefault(folder =>
            File.Exists(Path.Combine(folder, "initdb"))
        )
            ?? throw new LocalServerException(
                $"PostgreSQL{wanted} is not installed. Install it (\"apt-get install postgresql\" or \"brew install postgresql@17\"), or set ConnectionStrings__Postgres to a server of your own."
            );
    }

    /// <summary>
    /// RabbitMQ's own start script (not the wrapper that switches to the system's node), and Erlang's port mapper.
    /// </summary>
    public static (string Server, string PortMapper) RabbitPrograms()
    {
        var server = Program(
            "rabbitmq-server",
            Chosen("WAYFARE_RABBITMQ_BIN")
                ?? ["/usr/lib/rabbitmq/bin", .. Homebrew.Select(prefix => $"{prefix}/rabbitmq/sbin")]
        );
        var epmd = Program(
            "epmd",
            [
                .. SearchPath,
                "/usr/lib/erlang/bin",
                .. Homebrew.SelectMany(prefix => Folders(prefix, "erlang*")).Select(folder => $"{folder}/bin"),
            ]
        );
        return server is not null && epmd is not null
            ? (server, epmd)
            : throw new LocalServerException(
                "RabbitMQ is not installed. Install it (\"apt-get install rabbitmq-server\" or \"brew install rabbitmq\"), set ConnectionStrings__RabbitMq to a broker of your own, or run without one: \"wayfare up --no-broker\"."
            );
    }

    private static IEnumerable<string>? Chosen(string variable) =>
        Environment.GetEnvironmentVariable(variable) is { Length: > 0 } folder ? [folder] : null;

    private static string? Program(string name, IEnumerable<string> folders) =>
        folders.Select(folder => Path.Combine(folder, name)).FirstOrDefault(File.Exists);

    private static string[] Folders(string parent, string pattern) =>
        Directory.Exists(parent) ? Directory.GetDirectories(parent, pattern) : [];

    private static int VersionOf(string folder) =>
        int.TryParse(
            Path.GetFileName(folder).Split('@')[^1],
            System.Globalization.CultureInfo.InvariantCulture,
            out var version
        )
            ? version
            : 0;
}
