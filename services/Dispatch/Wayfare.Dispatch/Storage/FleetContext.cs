using Wayfare.Dispatch.Domain;
using Wayfare.Hosting;

namespace Wayfare.Dispatch.Storage;

/// <summary>One request's view of the batch in which it is decided.</summary>
internal sealed record FleetContext(WriteBatch<DispatchDb, LiveFleet> Batch, Operation Operation, LiveFleet Fleet)
{
    /// <summary>
    /// Ends a change: the engine matches what it can, events are published, and the fleet will be stored.
    /// </summary>
    /// <param name="orderId">The order that the request was about, if any.</param>
    public void SaveChanges(string? orderId = null)
    {
        Fleet.Advance(Batch, Operation, orderId);
        Batch.MarkChanged(Fleet.Id);
    }
}
