using Microsoft.AspNetCore.Http;

namespace Wayfare.Hosting.Http;

/// <summary>Counts the HTTP writes in flight, so that the relay can tell when customers are queueing.</summary>
internal sealed class WriteLoad
{
    private const int RushWrites = 64;
    private const int RushMemoryMs = 150;

    private int inFlight;
    private long lastRushMs = long.MinValue / 2;

    /// <summary>Whether writes have been queueing just now.</summary>
    public bool IsRush => Environment.TickCount64 - Volatile.Read(ref lastRushMs) < RushMemoryMs;

    public async Task CountAsync(HttpContext http, RequestDelegate next)
    {
        if (Interlocked.Increment(ref inFlight) >= RushWrites)
            Volatile.Write(ref lastRushMs, Environment.TickCount64);

        try
        {
            await next(http);
        }
        finally
        {
            Interlocked.Decrement(ref inFlight);
        }
    }
}
