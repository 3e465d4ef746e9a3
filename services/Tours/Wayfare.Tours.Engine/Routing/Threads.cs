namespace Wayfare.Tours.Engine.Routing;

internal static class Threads
{
    /// <summary>Runs the work once for each index, side by side. A single index stays on the caller's thread.</summary>
    public static void Run(int count, Action<int> work)
    {
        // The pool would start more threads than cores only slowly, and a host needs it for requests.
        var others = Enumerable
            .Range(1, count - 1)
            .Select(index =>
                Task.Factory.StartNew(
                    () => work(index),
                    CancellationToken.None,
                    TaskCreationOptions.LongRunning,
                    TaskScheduler.Default
                )
            )
            .ToArray();
        work(0);
        Task.WaitAll(others);
    }
}
