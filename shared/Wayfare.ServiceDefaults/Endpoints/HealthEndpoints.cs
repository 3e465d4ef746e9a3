using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Wayfare.Contracts;
using Wayfare.Hosting;
using Wayfare.Hosting.Http;

namespace Wayfare.ServiceDefaults;

/// <summary>
/// Routes of our own in front of the framework's health checks, since <c>MapHealthChecks</c> stays out of the OpenAPI
/// document.
/// </summary>
internal static class HealthEndpoints
{
    public static void Map(IEndpointRouteBuilder app)
    {
        var health = app.MapGroup("/health").WithTags("Health");
        health
            .MapGet("/live", () => ApiResponse.Ok(new ServiceHealth("live")))
            .WithSummary("The process answers")
            .Produces<ServiceHealth>();
        health.MapGet("/ready", ReadyAsync).WithSummary("The process can serve").Produces<ServiceHealth>();
    }

    private static async Task<ApiResponse> ReadyAsync(HealthCheckService checks, CancellationToken cancellation)
    {
        var report = await checks.CheckHealthAsync(cancellation);
        if (report.Status == HealthStatus.Healthy)
            return ApiResponse.Ok(new ServiceHealth("ready"));

        var failed = report.Entries.Values.First(entry => entry.Status != HealthStatus.Healthy);
        return ApiResponse.Refused(Refusal.Unavailable(failed.Description ?? "A health check failed."));
    }
}
