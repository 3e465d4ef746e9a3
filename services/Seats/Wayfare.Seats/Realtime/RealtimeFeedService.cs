using Wayfare.Contracts;
using Wayfare.Data;
using Wayfare.Hosting;
using Wayfare.Seats.Domain;
using Wayfare.Seats.Storage;

namespace Wayfare.Seats.Realtime;

/// <summary>Keeps the addresses that are polled for trip updates, one for each timetable.</summary>
internal sealed class RealtimeFeedService(ServiceDatabase<SeatsDb> database, TimetableCache timetables)
{
    private const int MaxUrlLength = 2000;
    private const int MaxHeaders = 10;

    public async Task<Outcome<RealtimeFeedStatus>> PutAsync(Operation operation, string timetableId, RealtimeFeed feed)
    {
        Validate(feed);
        if (await timetables.FindAsync(timetableId) is not { IsRetired: false })
            return Refusal.NotFound("timetable", timetableId);

        var status = new RealtimeFeedStatus(
            feed.Url,
            feed.IntervalSeconds ?? 30,
            feed.TimeoutSeconds ?? 10,
            PolledAt: null,
            AppliedAt: null,
            Error: null,
            IgnoredUpdates: 0
        );
        return await database.WriteAsync<RealtimeFeedStatus>(operation, async unitOfWork =>
        {
            await unitOfWork.Session.ExecuteAsync(
                """
                INSERT INTO realtime_feeds (timetable, settings, status) VALUES ($1, $2, $3)
                ON CONFLICT (timetable) DO UPDATE SET settings = $2, status = $3
                """,
                timetableId,
                StoredJson.ToBytes(feed),
                StoredJson.ToBytes(status)
            );
            unitOfWork.SetTimer(SeatsTimers.RealtimePoll, timetableId, unitOfWork.Now, operation);
            return status;
        });
    }

    public async Task<Outcome<RealtimeFeedStatus>> GetAsync(string timetableId) =>
        FirstOf(
            await database.DataSource.QueryAsync(
                "SELECT status FROM realtime_feeds WHERE timetable = $1",
                row => row.GetDocument<RealtimeFeedStatus>(0),
                timetableId
            ),
            timetableId
        );

    /// <summary>Stops the polling. What the feed last said stays.</summary>
    public Task<Outcome<RealtimeFeedStatus>> DeleteAsync(Operation operation, string timetableId) =>
        database.WriteAsync(operation, async unitOfWork =>
        {
            unitOfWork.ClearTimer(SeatsTimers.RealtimePoll, timetableId);
            return FirstOf(
                await unitOfWork.Session.QueryAsync(
                    "DELETE FROM realtime_feeds WHERE timetable = $1 RETURNING status",
                    row => row.GetDocument<RealtimeFeedStatus>(0),
                    timetableId
                ),
                timetableId
            );
        });

    private static Outcome<RealtimeFeedStatus> FirstOf(List<RealtimeFeedStatus> found, string timetableId) =>
        found is [var status] ? status : Refusal.NotFound("realtime feed of the timetable", timetableId);

    private static void Validate(RealtimeFeed feed)
    {
        Check.Text(feed.Url, "url", MaxUrlLength);
        Check.That(
            Uri.TryCreate(feed.Url, UriKind.Absolute, out var url) && url.Scheme is "http" or "https",
            "url",
            "must begin with http:// or https://."
        );
        Check.That(url.UserInfo.Length == 0, "url", "must not hold a password. Send an Authorization header instead.");
        Check.Range(feed.IntervalSeconds, "intervalSeconds", 1, 3600);
        Check.Range(feed.TimeoutSeconds, "timeoutSeconds", 1, 60);
        Check.Count(feed.Headers, "headers", 0, MaxHeaders);
        foreach (var (name, value) in feed.Headers ?? new Dictionary<string, string>())
        {
            using var request = new HttpRequestMessage();
            var isPrintable = value is { Length: <= MaxUrlLength } && value.All(letter => letter is >= ' ' and <= '~');
            Check.That(
                isPrintable && request.Headers.TryAddWithoutValidation(name, value),
                $"headers.{Check.Shorten(name)}",
                "is not a request header with a value in printable ASCII."
            );
        }
    }
}
