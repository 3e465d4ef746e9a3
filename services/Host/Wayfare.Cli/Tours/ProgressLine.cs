using System.Diagnostics;
using Wayfare.Tours.Engine;

namespace Wayfare.Cli.Tours;

/// <summary>
/// Keeps one line of a terminal up to date with the best profit so far. It writes nothing to a file or a pipe.
/// </summary>
internal sealed class ProgressLine : IDisposable
{
    private readonly Lock gate = new();
    private readonly Timer? timer;
    private SolveProgress? latest;
    private bool isDone;

    public ProgressLine(Stopwatch watch)
    {
        if (!Console.IsErrorRedirected)
            timer = new Timer(_ => Show(watch.Elapsed), null, dueTime: 100, period: 100);
    }

    public void Note(SolveProgress progress)
    {
        lock (gate)
            latest = progress;
    }

    public void Dispose()
    {
        if (timer is null)
            return;
        timer.Dispose();
        lock (gate)
        {
            isDone = true;
            Console.Error.Write("\r\e[K");
        }
    }

    private void Show(TimeSpan elapsed)
    {
        lock (gate)
        {
            if (!isDone && latest is { } best)
                Console.Error.Write(
                    $"\r\e[K{elapsed.TotalSeconds:F1} s  profit {best.Profit}  (bound {best.UpperBound})"
                );
        }
    }
}
