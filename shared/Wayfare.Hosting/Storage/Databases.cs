using System.Collections.Concurrent;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Npgsql;
using Wayfare.Data;

namespace Wayfare.Hosting;

/// <summary>The databases of one installation, one a service, on one PostgreSQL server.</summary>
public sealed class Databases(Settings settings) : IAsyncDisposable
{
    /// <summary>The name of the one database that belongs to no service.</summary>
    internal const string Keys = "keys";

    private readonly ConcurrentDictionary<string, Lazy<NpgsqlDataSource>> sources = new();

    public NpgsqlDataSource this[string service] => sources.GetOrAdd(service, name => new(() => Open(name))).Value;

    public static DbContextOptionsBuilder<TDb> Options<TDb>(
        NpgsqlDataSource? source,
        NpgsqlConnection? connection = null
    )
        where TDb : DbContext
    {
        // The platform's tables share each service's database, so every set of migrations keeps its own history.
        var history = $"migrations_{typeof(TDb).Name[..^"Db".Length].ToLowerInvariant()}";
        var options = new DbContextOptionsBuilder<TDb>()
            .UseSnakeCaseNamingConvention()
            .ConfigureWarnings(warnings => warnings.Ignore(CoreEventId.ManyServiceProvidersCreatedWarning));
        if (connection is not null)
            return options.UseNpgsql(connection, npgsql => npgsql.MigrationsHistoryTable(history));
        return source is null
            ? options.UseNpgsql(npgsql => npgsql.MigrationsHistoryTable(history))
            : options.UseNpgsql(source, npgsql => npgsql.MigrationsHistoryTable(history));
    }

    public static TDb Create<TDb>(DbContextOptionsBuilder<TDb> options)
        where TDb : DbContext => (TDb)Activator.CreateInstance(typeof(TDb), options.Options)!;

    /// <summary>Creates the service's database if need be and migrates it, while other copies wait.</summary>
    public async Task PrepareAsync(string service, Func<NpgsqlDataSource, Task> migrate)
    {
        var name = NameOf(service);
        await using var server = new NpgsqlConnection(
            new NpgsqlConnectionStringBuilder(settings.Postgres)
            {
                Pooling = false,
                CommandTimeout = 600,
            }.ConnectionString
        );
        await server.OpenAsync();
        await server.ExecuteAsync("SELECT pg_advisory_lock(hashtextextended($1, 0))", name);
        if (
            (
                await server.QueryAsync("SELECT 1 FROM pg_database WHERE datname = $1", row => row.GetInt32(0), name)
            ).Count == 0
        )
        {
            // Byte order makes ids sort the same here as in the services, and fast.
            await server.ExecuteAsync(
                $"CREATE DATABASE \"{name}\" TEMPLATE template0 ENCODING 'UTF8' LC_COLLATE 'C' LC_CTYPE 'C'"
            );
        }

        await migrate(this[service]);
    }

    public static async Task MigrateAsync<TDb>(NpgsqlDataSource source)
        where TDb : DbContext
    {
        await using var db = Create(Options<TDb>(source));
        var unknown = (await db.Database.GetAppliedMigrationsAsync())
            .Except(db.Database.GetMigrations())
            .FirstOrDefault();
        if (unknown is not null)
            throw new InvalidOperationException(
                $"The database was migrated by a newer Wayfare (migration {unknown}). Start that version or a later one."
            );
        if ((await db.Database.GetPendingMigrationsAsync()).Any())
            await db.Database.MigrateAsync();
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var source in sources.Values)
            await source.Value.DisposeAsync();
    }

    private string NameOf(string service) => $"{settings.Namespace}_{service}";

    private NpgsqlDataSource Open(string service)
    {
        var given = new NpgsqlConnectionStringBuilder(settings.Postgres);
        if (!given.ShouldSerialize("Maximum Pool Size"))
            given.MaxPoolSize = service == Keys ? 2 : 12;
        given.Database = NameOf(service);
        given.Timeout = 5;
        given.MaxAutoPrepare = 128;
        given.NoResetOnClose = true;

        // A copy that is paused mid-transaction must not hold its locks for long, and a plan made for an empty table
        // must not outlive it.
        given.Options =
            $"-c idle_in_transaction_session_timeout=10s -c plan_cache_mode=force_custom_plan -c jit=off {given.Options}";
        return new NpgsqlDataSourceBuilder(given.ConnectionString)
            .EnableDynamicJson()
            .ConfigureJsonOptions(Contracts.ContractJson.Options)
            .Build();
    }
}
