using System.Runtime.InteropServices;

namespace Wayfare.Tours;

/// <summary>Runs long computations on a thread of their own at a low priority, so that requests keep the thread pool and come first on a busy machine.</summary>
internal static class BackgroundThread
{
    private const int Niceness = 10;

    public static Task<T> RunAsync<T>(Func<T> compute) => Task.Factory.StartNew(
        () =>
        {
            // On Linux, Thread.Priority does nothing, and this call affects the calling thread alone.
            if (OperatingSystem.IsLinux())
                _ = SetPriority(which: 0, who: 0, Niceness);
            else
                Thread.CurrentThread.Priority = ThreadPriority.BelowNormal;
            return compute();
        },
        CancellationToken.None,
        TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously,
        TaskScheduler.Default);

    [DllImport("libc", EntryPoint = "setpriority")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static extern int SetPriority(int which, int who, int niceness);
}
