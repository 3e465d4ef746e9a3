using Wayfare.Tours.Travel;

namespace Wayfare.Tours.Planning;

/// <summary>
/// Puts a replanned day back into the order that the traveller already knows. An extra sight is no reason to reshuffle
/// it.
/// </summary>
internal sealed class EarlierOrder(PlanScope scope, DayFrame day)
{
    private readonly DayWriter writer = new(scope, day);

    /// <summary>The earlier plan's stops that the wishes still allow on this day.</summary>
    public List<Stop> Stops()
    {
        var stops = (day.Earlier?.Visits ?? [])
            .Select(scope.CandidateOf)
            .Select(candidate => candidate?.MayBeOn(day) == true ? new Stop(candidate.Sight.Waypoint, candidate) : null)
            .ToList();
        if (day is { Earlier.Lunch: { } lunch, LunchWindow: not null })
            stops.Insert(Math.Min(lunch.VisitsBefore, stops.Count), new Stop(new Waypoint(lunch.Position, null), null));
        return [.. stops.OfType<Stop>()];
    }

    /// <summary>
    /// The found stops in their earlier order, with the new ones that fit between them; or as found, if that is the
    /// only way to keep them.
    /// </summary>
    public List<Stop> Restore(List<Stop> found, IReadOnlyList<Stop> lunches)
    {
        var visits = found.FindAll(stop => stop.Candidate is not null);
        var order = Stops()
            .Select(old => visits.Find(stop => ReferenceEquals(stop.Candidate, old.Candidate)))
            .OfType<Stop>()
            .ToList();
        var added = visits.FindAll(stop => !order.Exists(kept => ReferenceEquals(kept, stop)));
        var needed = added
            .Where(stop => stop.Candidate!.IsRequired)
            .Select(IReadOnlyList<Stop> (stop) => [stop])
            .Concat(visits.Count < found.Count ? [lunches] : []);
        foreach (var choices in needed)
        {
            if (WithOneOf(order, choices) is not { } longer)
                return found;
            order = longer;
        }

        return writer.IsOnTime(order)
            ? added
                .Where(stop => !stop.Candidate!.IsRequired)
                .OrderByDescending(stop => stop.Candidate!.Score)
                .Aggregate(order, (stops, stop) => WithOneOf(stops, [stop]) ?? stops)
            : found;
    }

    private List<Stop>? WithOneOf(List<Stop> stops, IReadOnlyList<Stop> choices) =>
        choices
            .SelectMany(stop =>
                Enumerable
                    .Range(0, stops.Count + 1)
                    .Select(List<Stop> (gap) => [.. stops[..gap], stop, .. stops[gap..]])
            )
            .Where(writer.IsOnTime)
            .MinBy(TravelOf);

    private int TravelOf(List<Stop> stops)
    {
        Waypoint[] spots = [day.From, .. stops.Select(stop => stop.Waypoint), day.To];
        return spots.Zip(spots.Skip(1), scope.Travel.Minutes).Sum();
    }
}
