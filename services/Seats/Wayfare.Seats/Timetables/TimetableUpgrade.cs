using Microsoft.Extensions.Hosting;

namespace Wayfare.Seats.Timetables;

/// <summary>Matches the runs of format 1 timetables before the first sale.</summary>
internal sealed class TimetableUpgrade(TimetableService timetables) : IHostedService
{
    public Task StartAsync(CancellationToken cancellationToken) => timetables.MatchUnmatchedAsync();

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
