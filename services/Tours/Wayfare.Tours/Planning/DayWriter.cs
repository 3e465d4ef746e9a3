using Wayfare.Contracts;
using Wayfare.Tours.Travel;

namespace Wayfare.Tours.Planning;

/// <summary>Gives a day's stops their times and legs.</summary>
internal sealed class DayWriter(PlanScope scope, DayFrame day)
{
    public TourDay Write(List<Stop> stops)
    {
        stops = WithLunchOnTheWay(stops);
        var starts = Starts(stops)
            ?? throw new InvalidOperationException("The engine returned a day that is not on time.");
        var visits = day.Done.ToList();
        var lunch = day.DoneLunch;
        var at = day.From;

        // Set out late rather than wait at the first stop.
        var depart =
            stops.Count == 0 ? day.FirstMinute : starts[0].Minute - scope.Travel.Minutes(at, stops[0].Waypoint);
        var time = depart;
        foreach (var (stop, (start, isCertain)) in stops.Zip(starts))
        {
            var leg = scope.Travel.Leg(at, stop.Waypoint);
            var arrive = time + leg.Minutes;
            var leave = start + MinutesOf(stop);
            if (stop.Candidate is { View: var sight } candidate)
            {
                visits.Add(
                    new TourVisit(
                        candidate.Id,
                        sight.Name,
                        day.InstantOf(arrive),
                        day.InstantOf(start),
                        day.InstantOf(leave),
                        sight.Position,
                        sight.Category,
                        Math.Round(candidate.Score, 6),
                        sight.Price,
                        sight.OpeningHours,
                        !isCertain,
                        candidate.Pin is not null,
                        Done: false,
                        leg
                    )
                );
            }
            else
            {
                lunch = new TourLunch(
                    day.InstantOf(start),
                    day.InstantOf(leave),
                    stop.Waypoint.Position,
                    visits.Count,
                    leg
                );
            }

            at = stop.Waypoint;
            time = leave;
        }

        var lastLeg = scope.Travel.Leg(at, day.To);
        var plannedDeparture = day.HasTime ? day.InstantOf(depart) : day.Start;
        var setOut = day.Done.Count > 0 ? day.Earlier!.Depart : plannedDeparture;
        var back = day.HasTime
            ? day.InstantOf(time + lastLeg.Minutes)
            : visits.Select(visit => visit.Leave).Append(day.Start).Max().AddMinutes(lastLeg.Minutes);
        return new TourDay(
            day.Wish.Date,
            day.Start,
            day.End,
            day.Wish.From,
            day.To.Position,
            setOut,
            back,
            visits,
            lunch,
            lastLeg
        );
    }

    public bool IsOnTime(List<Stop> stops) => Starts(stops) is not null;

    private int MinutesOf(Stop stop) => stop.Candidate?.Minutes ?? scope.Wishes.Lunch!.Minutes;

    /// <summary>
    /// Moves lunch to the stop before or after it where that works, which saves the walk to its spot.
    /// </summary>
    private List<Stop> WithLunchOnTheWay(List<Stop> stops)
    {
        var lunch = stops.FindIndex(stop => stop.Candidate is null);
        if (lunch < 0)
            return stops;
        Waypoint[] beside =
        [
            lunch > 0 ? stops[lunch - 1].Waypoint : day.From,
            lunch + 1 < stops.Count ? stops[lunch + 1].Waypoint : day.To,
        ];
        return beside
            .Select(List<Stop> (spot) => [.. stops[..lunch], new Stop(spot, null), .. stops[(lunch + 1)..]])
            .FirstOrDefault(moved => Starts(moved) is not null, stops);
    }

    /// <summary>The earliest start of each stop; null if one, or the way back, is late.</summary>
    private List<(int Minute, bool IsCertain)>? Starts(List<Stop> stops)
    {
        var starts = new List<(int, bool)>();
        var at = day.From;
        var time = day.FirstMinute;
        foreach (var stop in stops)
        {
            var arrive = time + scope.Travel.Minutes(at, stop.Waypoint);
            var windows = stop.Candidate?.WindowsOn(day, scope.City)
                ?? (day.LunchWindow is { } window ? [(window, true)] : []);
            var first = Array.FindIndex(windows, open => arrive <= open.Window.Close);
            if (first < 0)
                return null;
            var start = Math.Max(arrive, windows[first].Window.Open);
            starts.Add((start, windows[first].IsCertain));
            at = stop.Waypoint;
            time = start + MinutesOf(stop);
        }

        return stops.Count == 0 || time + scope.Travel.Minutes(at, day.To) <= day.LastMinute ? starts : null;
    }
}
