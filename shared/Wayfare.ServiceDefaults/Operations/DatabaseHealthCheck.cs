using Microsoft.Extensions.Diagnostics.HealthChecks;
using Wayfare.Data;
using Wayfare.Hosting;

namespace Wayfare.ServiceDefaults;

/// <summary>
/// Whether this process reaches its databases. There is no such check of the broker: sales go on without it.
/// </summary>
internal sealed class DatabaseHealthCheck(IEnumerable<ServiceDatabase> databases) : IHealthCheck
{
    public async Task<HealthCheckResult> CheckHealthAsync(
        HealthCheckContext context,
        CancellationToken cancellationToken = default
    )
    {
        try
        {
            await Task.WhenAll(
                databases.Select(database => database.DataSource.QueryAsync("SELECT 1", row => row.GetInt32(0)))
            );
            return HealthCheckResult.Healthy();
        }
        catch (Exception error) when (error is Npgsql.NpgsqlException || DatabaseFault.IsOutage(error))
        {
            return HealthCheckResult.Unhealthy(Refusal.DatabaseUnavailable.Detail, error);
        }
    }
}
