using System.Diagnostics.Metrics;
using Microsoft.Extensions.Hosting;
using Wayfare.Contracts;
using Wayfare.Hosting;

namespace Wayfare.ServiceDefaults;

/// <summary>How far behind each service is.</summary>
internal sealed class StatusReport(ServiceTables tables, Settings settings, TimeProvider clock)
{
    public async Task<SystemStatus> TakeAsync()
    {
        using var timeout = new CancellationTokenSource(TimeSpan.FromSeconds(5));
        var depths = settings.Broker is { } broker ? await broker.QueueDepthsAsync(timeout.Token) : null;
        var services = await tables.QueryAllAsync(
            """
            SELECT (SELECT count(*) FROM outbox WHERE position > sent),
                   coalesce((SELECT extract(epoch FROM $1 - occurred_at) FROM outbox WHERE position > sent ORDER BY position LIMIT 1), 0)::float8,
                   (SELECT count(*) FROM timers WHERE due_at <= $1),
                   (SELECT count(*) FROM failed_messages)
            FROM outbox_cursor
            """,
            (service, row) =>
                new ServiceStatus(
                    service,
                    row.GetInt64(0),
                    row.GetDouble(1),
                    depths?.Where(queue => queue.Key.Service == service).Sum(queue => queue.Value),
                    row.GetInt64(2),
                    row.GetInt64(3)
                ),
            clock.GetUtcNow()
        );
        if (settings.Broker is null)
            return new SystemStatus("none", services);

        return new SystemStatus(depths is null ? "down" : "up", services);
    }
}

/// <summary>Samples the status for OpenTelemetry's gauges.</summary>
internal sealed class StatusMetrics(StatusReport report, IMeterFactory meters) : BackgroundService
{
    private IReadOnlyList<ServiceStatus> latest = [];

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        Gauge("wayfare.outbox.lag", "{event}", service => service.OutboxLag);
        Gauge("wayfare.outbox.age", "s", service => service.OutboxLagSeconds);
        Gauge("wayfare.queue.depth", "{message}", service => service.QueueDepth);
        Gauge("wayfare.timers.due", "{timer}", service => service.TimersDue);
        Gauge("wayfare.messages.failed", "{message}", service => service.FailedMessages);
        using var ticks = new PeriodicTimer(TimeSpan.FromSeconds(10));
        do
        {
            try
            {
                latest = (await report.TakeAsync()).Services;
            }
            catch (Exception error) when (DatabaseFault.IsOutage(error))
            {
                latest = [];
            }
        } while (await ticks.WaitForNextTickAsync(stoppingToken));
    }

    private void Gauge(string name, string unit, Func<ServiceStatus, double?> read) =>
        meters
            .Create(Telemetry.Name)
            .CreateObservableGauge(
                name,
                () =>
                    latest
                        .Where(service => read(service) is not null)
                        .Select(service => new Measurement<double>(
                            read(service) ?? 0,
                            KeyValuePair.Create("service", (object?)service.Name)
                        )),
                unit
            );
}
