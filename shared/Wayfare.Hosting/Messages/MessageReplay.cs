using Microsoft.EntityFrameworkCore;
using Wayfare.Messaging;

namespace Wayfare.Hosting;

internal static class MessageReplay
{
    public const string TimerKind = "replay-message";
}

/// <summary>Hands a failed message to its consumer again. If it fails again, it returns to the error queue under a new id.</summary>
internal sealed class MessageReplay<TDb>(Store<TDb> store, IEnumerable<Consumer> consumers)
    where TDb : DbContext
{
    public async Task ReplayAsync(string id, CancellationToken cancellation)
    {
        await using var db = Databases.Create(Databases.Options<PlatformDb>(store.Database));
        if (await db.FailedMessages.FindAsync([id], cancellation) is not { } failed)
            return;
        var consumer = consumers.Single(consumer => consumer.Subscription.Service == store.Service && consumer.Subscription.Name == failed.Queue);
        await consumer.HandleAsync(new Delivery(failed.Name, failed.MessageId ?? failed.Id, failed.CorrelationId, failed.TraceParent, failed.Body), cancellation);
        await db.FailedMessages.Where(message => message.Id == id).ExecuteDeleteAsync(cancellation);
    }
}
