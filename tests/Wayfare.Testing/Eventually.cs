using System.Diagnostics;

namespace Wayfare.Testing;

public static class Eventually
{
    /// <summary>
    /// Waits for what happens in the background. The deadline is generous because it only ever ends a failing test.
    /// </summary>
    public static async Task TrueAsync(Func<Task<bool>> condition, Func<string> otherwise, int deadlineSeconds = 45)
    {
        var waiting = Stopwatch.StartNew();
        while (!await condition())
        {
            if (waiting.Elapsed.TotalSeconds > deadlineSeconds)
                throw new TimeoutException(otherwise());
            await Task.Delay(TimeSpan.FromMilliseconds(40));
        }
    }

    /// <summary>The first event of this name that matches, once it has come.</summary>
    public static async Task<SeenEvent> WaitForAsync(
        this IReadOnlyCollection<SeenEvent> events,
        string name,
        Func<SeenEvent, bool> matches
    )
    {
        SeenEvent? found = null;
        await TrueAsync(
            () =>
            {
                found = events.FirstOrDefault(seen => seen.Name == name && matches(seen));
                return Task.FromResult(found is not null);
            },
            () => $"No such {name} came, only {string.Join(", ", events.Select(seen => seen.Name).TakeLast(30))}."
        );
        return found!;
    }
}
