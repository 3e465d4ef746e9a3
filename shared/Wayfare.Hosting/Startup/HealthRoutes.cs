using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using Wayfare.Messaging;

namespace Wayfare.Hosting;

public sealed record Health(string Status);

internal static class HealthRoutes
{
    public static void Map(IEndpointRouteBuilder app)
    {
        var health = app.MapGroup("/health").WithTags("Health");
        health.MapGet("/live", () => Answer.Ok(new Health("live"))).WithSummary("The process answers").Produces<Health>();
        health.MapGet("/ready", ReadyAsync).WithSummary("The process can serve").Produces<Health>();
    }

    /// <summary>The broker is not asked: sales go on without it.</summary>
    private static async Task<Answer> ReadyAsync([FromServices] IEnumerable<Store> stores, [FromServices] IEnumerable<IReadiness> more, CancellationToken cancellation)
    {
        await Task.WhenAll(stores.Select(store => store.Database.QueryAsync("SELECT 1", row => row.GetInt32(0))));
        foreach (var check in more)
        {
            if (await check.WhyNotReadyAsync(cancellation) is { } reason)
                return Problem.Of(503, "unavailable", reason);
        }

        return Answer.Ok(new Health("ready"));
    }
}

/// <summary>Something besides its databases that a process needs before it can serve.</summary>
public interface IReadiness
{
    Task<string?> WhyNotReadyAsync(CancellationToken cancellation);
}
