using Npgsql;
using Wayfare.Input;
using Wayfare.Messaging;

namespace Wayfare.Hosting;

/// <summary>Where a process finds its servers, and how it is set up.</summary>
/// <param name="Postgres">
/// An Npgsql connection string for any database on the server; ours are created beside it.
/// </param>
/// <param name="RabbitMq">Null to pass events in-process.</param>
public sealed record Settings(string Postgres, Uri? RabbitMq)
{
    /// <summary>The prefix of every database, exchange and queue, so that installations can share servers.</summary>
    public string Namespace { get; init; } = "wayfare";

    public string? OperatorKey { get; init; }

    /// <summary>Where to listen.</summary>
    public string Url { get; init; } = "http://127.0.0.1:0";

    /// <summary>Configuration on top of the environment's.</summary>
    public IReadOnlyDictionary<string, string?> Overrides { get; init; } = new Dictionary<string, string?>();

    public Broker? Broker => RabbitMq is null ? null : new Broker(RabbitMq, Namespace);

    /// <summary>Leaves the passwords out.</summary>
    public override string ToString() => $"{Namespace} at {Url}";

    /// <summary>
    /// Reads <c>WAYFARE_NAMESPACE</c> and <c>WAYFARE_OPERATOR_KEY</c>. PostgreSQL's address may be a URL or a
    /// connection string.
    /// </summary>
    public static Settings FromEnvironment(string postgres, string? rabbitMq)
    {
        var name = Variable("WAYFARE_NAMESPACE") ?? "wayfare";
        Check.That(
            name.Length <= 40 && name.All(c => char.IsAsciiLetterLower(c) || char.IsAsciiDigit(c) || c == '_'),
            "WAYFARE_NAMESPACE",
            "takes up to 40 of a-z, 0-9 and _."
        );
        Uri? broker = null;
        Check.That(
            rabbitMq is null
                || (Uri.TryCreate(rabbitMq, UriKind.Absolute, out broker) && broker.Scheme is "amqp" or "amqps"),
            "ConnectionStrings__RabbitMq",
            "must be a URL such as amqp://user:password@host:5672/."
        );
        return new Settings(ConnectionStringOf(postgres), broker)
        {
            Namespace = name,
            OperatorKey = Variable("WAYFARE_OPERATOR_KEY")?.Trim(),
        };
    }

    public static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name) is { } value && !string.IsNullOrWhiteSpace(value) ? value : null;

    public static string ConnectionStringOf(string postgres)
    {
        try
        {
            var built =
                Uri.TryCreate(postgres, UriKind.Absolute, out var url) && url.Scheme is "postgres" or "postgresql"
                    ? FromUrl(url)
                    : new NpgsqlConnectionStringBuilder(postgres);
            if (string.IsNullOrEmpty(built.Database))
                built.Database = "postgres";

            // Trying Kerberos first costs a round trip, and prints an error where its library is missing.
            if (!built.ShouldSerialize("GSS Encryption Mode"))
                built.GssEncryptionMode = GssEncryptionMode.Disable;
            return built.ConnectionString;
        }
        catch (Exception error) when (error is ArgumentException or FormatException or KeyNotFoundException)
        {
            throw new BadInputException(
                "ConnectionStrings__Postgres",
                "must be a URL such as postgresql://user:password@host:5432/postgres, or Host=…;Username=…;Password=…."
            );
        }
    }

    private static NpgsqlConnectionStringBuilder FromUrl(Uri url)
    {
        var user = url.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString).ToArray();
        var built = new NpgsqlConnectionStringBuilder
        {
            Host = url.IdnHost,
            Port = url.Port > 0 ? url.Port : 5432,
            Username = user[0],
            Password = user.ElementAtOrDefault(1),
            Database = Uri.UnescapeDataString(url.AbsolutePath.Trim('/')),
        };
        foreach (var (name, value) in Microsoft.AspNetCore.WebUtilities.QueryHelpers.ParseQuery(url.Query))
            built[name] =
                name == "sslmode" ? value.ToString().Replace("-", "", StringComparison.Ordinal) : value.ToString();
        return built;
    }
}
