using Wayfare.Contracts;
using Wayfare.Hosting;
using Wayfare.Tours.Domain;

namespace Wayfare.Tours.Planning;

/// <summary>Turns an edit of a plan into a change of its wishes, so that it holds in all later versions.</summary>
internal static class WishEdits
{
    public static PlanRequest Apply(
        PlanRequest request,
        TourChange change,
        IReadOnlyList<TourDay> days,
        CityModel city,
        DateTimeOffset now
    )
    {
        var before = request.Wishes;
        request = WishUpdates.Apply(request, change, city);
        city = city.WithOwnStops(request.Wishes.Stops);
        string Key(string id) => city.Find(id)?.View.Id ?? id;
        HashSet<string> Keys(IReadOnlyList<string>? ids, string field)
        {
            Check.Count(ids, field, 0, WishValidator.MaxNeverSee);

            // A sight that has left the city can still be taken out of the wishes.
            return
            [
                .. (ids ?? []).Select(
                    (id, index) =>
                        WantedIds(before).Contains(id) ? Key(id) : WishValidator.Sight(id, $"{field}[{index}]", city)
                ),
            ];
        }

        var wishes = request.Wishes;
        var visits = days.SelectMany(day => day.Visits.Select(visit => (day.Date, Visit: visit)))
            .ToLookup(entry => Key(entry.Visit.SightId));
        var removed = Keys(change.Remove, "remove");
        var unpinned = Keys(change.Unpin, "unpin");
        var ticketed = (wishes.Tickets ?? []).Select(ticket => Key(ticket.SightId)).ToHashSet();
        var pins = new Dictionary<string, Pin>();

        // A visit's length outlasts the pin that brought it.
        var lengths = (wishes.VisitMinutes ?? new Dictionary<string, int>()).ToDictionary();
        void KeepLengthOf(Pin pin)
        {
            if (pin.Minutes is not { } minutes)
                return;
            lengths = lengths.Where(length => Key(length.Key) != Key(pin.SightId)).ToDictionary();
            lengths[pin.SightId] = minutes;
        }
        foreach (var pin in wishes.Pins ?? [])
            KeepLengthOf(pin);
        foreach (var (field, pin) in Listed(change.Pin, "pin").Concat(Listed(change.Move, "move")))
        {
            WishValidator.Pin(pin, field, wishes, city);
            var key = Key(pin.SightId);
            var isMove = field.StartsWith("move", StringComparison.Ordinal);
            Check.That(!isMove || pin is not { Date: null, Start: null }, field, "needs a \"date\" or a \"start\".");
            Check.That(!removed.Contains(key), field, "names a sight that is also to be removed.");
            Check.That(
                !isMove || !ticketed.Contains(key),
                field,
                "names a sight with a timed ticket. Remove it first."
            );
            Check.That(
                !isMove || !visits[key].Any(entry => entry.Visit.Done),
                field,
                "names a sight that has been visited."
            );
            KeepLengthOf(pin);
            if (!ticketed.Contains(key))
                pins[key] = pin with
                {
                    Minutes = null,
                    Date = pin.Date ?? visits[key].Select(entry => (DateOnly?)entry.Date).FirstOrDefault(),
                };
        }

        HashSet<string> droppedPins = [.. removed, .. unpinned, .. pins.Keys];
        var removedStops = removed
            .Where(id => (before.Stops ?? []).Concat(wishes.Stops ?? []).Any(stop => stop.Id == id))
            .ToList();
        removedStops.ForEach(id => lengths.Remove(id));
        wishes = wishes with
        {
            Stops = wishes.Stops?.Where(stop => !removed.Contains(stop.Id)).ToList(),
            VisitMinutes = lengths.Count > 0 ? lengths : null,
            Lunch =
                wishes.Lunch is { SightId: { } place } lunch && removed.Contains(Key(place))
                    ? lunch with
                    {
                        SightId = null,
                    }
                    : wishes.Lunch,
            MustSee = wishes.MustSee?.Where(id => !removed.Contains(Key(id))).ToList(),
            Tickets = wishes.Tickets?.Where(ticket => !removed.Contains(Key(ticket.SightId))).ToList(),
            Pins =
            [
                .. (wishes.Pins ?? [])
                    .Where(pin => !droppedPins.Contains(Key(pin.SightId)))
                    .Select(pin => pin with { Minutes = null }),
                .. pins.Values,
            ],
            NeverSee =
            [
                .. (wishes.NeverSee ?? []).Where(id => !pins.ContainsKey(Key(id))).Union(removed.Except(removedStops)),
            ],
        };
        Check.Count(wishes.Pins, "pin", 0, WishValidator.MaxWantedSights);
        Check.Count(wishes.VisitMinutes, "pin", 0, WishValidator.MaxWantedSights);
        Check.Count(wishes.NeverSee, "remove", 0, WishValidator.MaxNeverSee);
        return request with
        {
            Wishes = wishes,
            Here = change.Here is { } here ? Settle(here, days, city, now) : request.Here,
            IsFresh = request.IsFresh || change.Fresh,
        };
    }

    public static IEnumerable<string> WantedIds(TourWishes wishes) =>
        (wishes.MustSee ?? [])
            .Concat((wishes.Tickets ?? []).Select(ticket => ticket.SightId))
            .Concat((wishes.Pins ?? []).Select(pin => pin.SightId))
            .Concat((wishes.Stops ?? []).Select(stop => stop.Id).Where(id => id != wishes.Lunch?.SightId));

    private static IEnumerable<(string Field, Pin Pin)> Listed(IReadOnlyList<Pin>? pins, string field)
    {
        Check.Count(pins, field, 0, WishValidator.MaxWantedSights);
        return (pins ?? []).Select((pin, index) => ($"{field}[{index}]", pin));
    }

    /// <summary>Fixes the time and the list of what was visited, so that later plans agree on them.</summary>
    private static HereAndNow Settle(HereAndNow here, IReadOnlyList<TourDay> days, CityModel city, DateTimeOffset now)
    {
        Check.Position(here.Position, "here.position");
        Check.Count(here.Visited, "here.visited", 0, WishValidator.MaxNeverSee);
        var at = city.Clock.Local(here.At ?? now);
        var visits = days.SelectMany(day => day.Visits).ToList();
        var visited = here.Visited?.Select(
            (id, index) =>
                visits.Exists(visit => visit.SightId == id)
                    ? id
                    : WishValidator.Sight(id, $"here.visited[{index}]", city)
        )
            ?? visits.Where(visit => visit.Start < at).Select(visit => visit.SightId);
        return new HereAndNow(
            here.Position,
            at,
            [.. visits.Where(visit => visit.Done).Select(visit => visit.SightId).Union(visited)]
        );
    }
}
