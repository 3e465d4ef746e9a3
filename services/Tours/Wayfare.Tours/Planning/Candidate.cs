using Wayfare.Contracts;
using Wayfare.Tours.Domain;
using Wayfare.Tours.Engine;
using Wayfare.Tours.Sights;

namespace Wayfare.Tours.Planning;

/// <summary>A sight as one traveller sees it.</summary>
/// <param name="Id">As the traveller named it, which may be the id of a duplicate.</param>
/// <param name="Score">The sight's, times the interest in its category.</param>
/// <param name="Pin">Its date or time, from a pin or a ticket.</param>
/// <param name="IsFiller">A minor sight in which the traveller showed no special interest.</param>
internal sealed record Candidate(
    CitySight Sight,
    string Id,
    double Score,
    int Minutes,
    bool IsRequired,
    Pin? Pin,
    bool HasTicket,
    bool IsFiller
)
{
    private readonly Dictionary<DayFrame, (TimeWindow Window, bool IsCertain)[]> windows = [];

    public Sight View => Sight.View;

    /// <summary>Every sight that the wishes do not rule out, and that has not been visited.</summary>
    public static List<Candidate> All(CityModel city, PlanRequest request)
    {
        var wishes = request.Wishes;
        string Key(string id) => city.Find(id)?.View.Id ?? id;
        var unwanted = (wishes.NeverSee ?? []).Concat(request.Here?.Visited ?? []).Select(Key).ToHashSet();
        var required = WishEdits.WantedIds(wishes).ToLookup(Key);
        var pins = (wishes.Pins ?? []).ToLookup(pin => Key(pin.SightId));
        var tickets = (wishes.Tickets ?? []).ToLookup(ticket => Key(ticket.SightId));
        var interests = (wishes.Interests ?? new Dictionary<string, double>()).ToLookup(
            interest => Categories.Normalise(interest.Key),
            interest => interest.Value
        );
        var pace = wishes.Pace switch
        {
            Pace.Relaxed => 1.25,
            Pace.Fast => 0.75,
            _ => 1,
        };
        return
        [
            .. city
                .Sights.Where(sight => !unwanted.Contains(sight.View.Id))
                .Select(sight =>
                {
                    var view = sight.View;
                    var ticket = tickets[sight.View.Id].FirstOrDefault();
                    var interest = interests[view.Category].LastOrDefault(1);
                    var isRequired = required.Contains(view.Id);
                    return new Candidate(
                        sight,
                        required[view.Id].FirstOrDefault(view.Id),
                        view.Score * interest,
                        ticket?.Minutes ?? (int)Math.Ceiling(view.VisitMinutes * pace),
                        isRequired,
                        ticket is null
                            ? pins[view.Id].FirstOrDefault()
                            : new Pin(ticket.SightId, ticket.Date, ticket.Start),
                        ticket is not null,
                        sight.IsMinor && interest <= 1 && !isRequired
                    );
                })
                .Where(candidate => candidate.IsRequired || candidate.Score > 0),
        ];
    }

    public bool MayBeOn(DayFrame day) => (Pin?.Date ?? day.Wish.Date) == day.Wish.Date;

    /// <summary>
    /// When a visit may start on this day and still end by closing time, whatever the day's own hours.
    /// </summary>
    public (TimeWindow Window, bool IsCertain)[] WindowsOn(DayFrame day, CityModel city)
    {
        if (windows.TryGetValue(day, out var known))
            return known;
        var spans = Sight.Hours?.Between(
            day.Wish.Date,
            day.Wish.Date.AddDays(DayFrame.EndMinutes(day.Wish) > 24 * 60 ? 2 : 1),
            city.ContextOf(Sight)
        )
            ?? [];
        var open = spans
            .Select(span =>
                (
                    Window: new TimeWindow(Minute(span.From), Minute(span.To) - Minutes),
                    IsCertain: span.IsCertain && !View.HoursAssumed
                )
            )
            .Where(span => span.Window.Open <= span.Window.Close && MayBeOn(day));
        if (Pin?.Start is { } start && MayBeOn(day))
        {
            var minute = day.MinuteOf(start);

            // A ticket is better evidence than hours that are only assumed.
            open =
                HasTicket && (View.HoursAssumed || Sight.Hours is null)
                    ? [(new TimeWindow(minute, minute), true)]
                    : open.Where(span => span.Window.Open <= minute && minute <= span.Window.Close)
                        .Select(span => (new TimeWindow(minute, minute), span.IsCertain));
        }

        windows[day] = [.. open.Take(Problem.MaxWindowsPerPlace)];
        return windows[day];

        int Minute(DateTime wallClock) => day.MinuteOf(city.Clock.InstantOf(wallClock));
    }
}
