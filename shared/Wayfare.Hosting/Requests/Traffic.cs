using Microsoft.AspNetCore.Http;

namespace Wayfare.Hosting;

/// <summary>Counts the requests in flight by kind, and turns away those past the bound, so that overload costs neither memory nor a long wait.</summary>
internal sealed class Traffic
{
    private const int RushWrites = 64;
    private const int RushMemoryMs = 150;

    private readonly Lane reads = new(limit: 2048);
    private readonly Lane writes = new(limit: 2048);
    private readonly Lane largeBodies = new(limit: 32);
    private readonly Lane uploads = new(limit: 4);
    private long lastRushMs = long.MinValue / 2;

    /// <summary>Whether writes have been queueing just now.</summary>
    public bool IsRush => Environment.TickCount64 - Volatile.Read(ref lastRushMs) < RushMemoryMs;

    public Slot Enter(HttpContext http)
    {
        var lane = HttpMethods.IsGet(http.Request.Method) ? reads
            : http.GetEndpoint()?.Metadata.GetMetadata<RequestBody>() is { Json: null } ? uploads
            : http.Request.ContentLength > 256 << 10 ? largeBodies
            : writes;
        var count = Interlocked.Increment(ref lane.InFlight);
        if (lane == writes && count >= RushWrites)
            Volatile.Write(ref lastRushMs, Environment.TickCount64);
        return new Slot(lane, count <= lane.Limit);
    }

    internal readonly struct Slot(Lane lane, bool isAdmitted) : IDisposable
    {
        public bool IsAdmitted => isAdmitted;

        public void Dispose() => Interlocked.Decrement(ref lane.InFlight);
    }

    internal sealed class Lane(int limit)
    {
        internal int InFlight;

        public int Limit => limit;
    }
}
