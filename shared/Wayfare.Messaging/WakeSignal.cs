using System.Threading.Channels;

namespace Wayfare.Messaging;

/// <summary>Ends a polling loop's sleep early. A signal that is set while it is awake ends its next sleep.</summary>
public sealed class WakeSignal
{
    private readonly Channel<bool> signals = Channel.CreateBounded<bool>(
        new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite }
    );
    private Task<bool>? waiting;

    public void Set() => signals.Writer.TryWrite(true);

    public async Task WaitAsync(TimeSpan longest, CancellationToken cancellation)
    {
        waiting ??= signals.Reader.ReadAsync(CancellationToken.None).AsTask();
        await ((Task)waiting).WaitAsync(longest, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (waiting.IsCompleted)
            waiting = null;
    }
}
