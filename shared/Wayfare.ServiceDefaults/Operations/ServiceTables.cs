using Npgsql;
using Wayfare.Data;
using Wayfare.Hosting;

namespace Wayfare.ServiceDefaults;

/// <summary>
/// Reads the platform's tables in every service's database, so that any process can answer for the whole system.
/// </summary>
internal sealed class ServiceTables(Databases databases)
{
    /// <summary>The order is part of every event cursor.</summary>
    public static IReadOnlyList<string> Services { get; } = ["seats", "dispatch", "tours"];

    /// <summary>A service that has never started has no rows.</summary>
    public async Task<List<T>> QueryAsync<T>(
        string service,
        string sql,
        Func<NpgsqlDataReader, T> read,
        params object?[] values
    )
    {
        try
        {
            return await databases[service].QueryAsync(sql, read, values);
        }
        catch (PostgresException error)
            when (error.SqlState is PostgresErrorCodes.InvalidCatalogName or PostgresErrorCodes.UndefinedTable)
        {
            return [];
        }
    }

    public async Task<List<T>> QueryAllAsync<T>(
        string sql,
        Func<string, NpgsqlDataReader, T> read,
        params object?[] values
    ) =>
        [
            .. (
                await Task.WhenAll(
                    Services.Select(service => QueryAsync(service, sql, row => read(service, row), values))
                )
            ).SelectMany(rows => rows),
        ];
}
