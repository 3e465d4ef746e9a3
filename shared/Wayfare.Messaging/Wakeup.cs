using System.Threading.Channels;

namespace Wayfare.Messaging;

/// <summary>Ends a polling loop's sleep early. A ring while it is awake ends its next sleep.</summary>
public sealed class Wakeup
{
    private readonly Channel<bool> rings = Channel.CreateBounded<bool>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });
    private Task<bool>? waiting;

    public void Ring() => rings.Writer.TryWrite(true);

    public async Task SleepAsync(TimeSpan longest, CancellationToken cancellation)
    {
        waiting ??= rings.Reader.ReadAsync(CancellationToken.None).AsTask();
        await ((Task)waiting).WaitAsync(longest, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (waiting.IsCompleted)
            waiting = null;
    }
}
