using Wayfare.Contracts;
using Wayfare.Tours.Domain;

namespace Wayfare.Tours.Planning;

/// <summary>
/// Plans a tour, for the service and the command line alike. Given an earlier plan, it changes as little as it can.
/// </summary>
internal sealed class TourPlanner
{
    private const int LeastCandidates = 300;
    private const int CandidatesPerDay = 30;
    private const int FillerCandidatesPerDay = 12;
    private const int IterationsPerCandidate = 400;
    private const int MaxIterations = 30_000;

    private readonly PlanScope scope;
    private readonly PlanEffort effort;
    private readonly CancellationToken cancellation;
    private readonly bool keepsEarlier;

    private TourPlanner(PlanScope scope, bool keepsEarlier, PlanEffort effort, CancellationToken cancellation)
    {
        this.scope = scope;
        this.keepsEarlier = keepsEarlier;
        this.effort = effort;
        this.cancellation = cancellation;
    }

    /// <summary>The tour with a new status, plan and explanations.</summary>
    public static Tour Plan(
        Tour tour,
        CityModel city,
        PlanRequest request,
        EarlierPlan? earlier,
        PlanEffort effort,
        CancellationToken cancellation
    )
    {
        var scope = new PlanScope(city, request, earlier);
        var planner = new TourPlanner(scope, earlier is { Days.Count: > 0 } && !request.IsFresh, effort, cancellation);
        var standing = scope
            .Days.Where(day => planner.keepsEarlier && earlier!.CityIsUnchanged && planner.CanStand(day))
            .ToList();
        var days = planner.PlanAround(standing);
        if (standing.Count > 0 && planner.Missing(days) > 0)
        {
            // A must-see may fit if the unchanged days are planned again too.
            var reopened = planner.PlanAround([]);
            if (planner.Missing(reopened) < planner.Missing(days))
                days = reopened;
        }

        var visits = days.SelectMany(day => day.Visits).ToList();
        var explanations = new Explanations(scope, days, cancellation);
        var conflicts = explanations.Conflicts();
        return tour with
        {
            Status = conflicts.Count == 0 ? TourStatus.Planned : TourStatus.Infeasible,
            Score = Math.Round(visits.Sum(visit => visit.Score), 6),
            Cost = new Money(visits.Sum(visit => visit.Price.Amount), city.Currency),
            Days = days,
            LeftOut = explanations.LeftOut,
            Conflicts = conflicts,
            Notes = PlanNotes.Of(scope, days),
            Wishes = request.Wishes with { TravelTimes = null },
            ReadyAt = request.ReadyAt is { } readyAt ? city.Clock.Local(readyAt) : null,
            Here = request.Here,
        };
    }

    private int Missing(List<TourDay> days) =>
        scope.Candidates.Count(candidate => candidate.IsRequired)
        - days.SelectMany(day => day.Visits).Count(visit => scope.CandidateOf(visit) is { IsRequired: true });

    /// <summary>Whether nothing that has changed since the earlier plan touches this day.</summary>
    private bool CanStand(DayFrame day)
    {
        if (
            day.Earlier is not { } earlier
            || earlier.Start != day.Start
            || scope.Request.Here?.At >= day.Start
            || (day.LunchWindow is not null && earlier.Lunch is null)
        )
            return false;
        var pinnedHere = scope.Candidates.Where(candidate => candidate.Pin?.Date == day.Wish.Date);
        return earlier.Visits.All(visit =>
                scope.CandidateOf(visit) is { } candidate
                && scope.IsOpenBetween(candidate, day, day.MinuteOf(visit.Start), day.MinuteOf(visit.Start))
            )
            && pinnedHere.All(candidate =>
                earlier.Visits.Any(visit => ReferenceEquals(scope.CandidateOf(visit), candidate))
            );
    }

    private List<TourDay> PlanAround(List<DayFrame> standing)
    {
        List<(DateOnly, TourVisit Visit)> settled =
        [
            .. scope.Days.SelectMany(day =>
                (standing.Contains(day) ? day.Earlier!.Visits : day.Done).Select(visit => (day.Wish.Date, visit))
            ),
        ];
        var open = scope.Days.Where(day => day.HasTime && !standing.Contains(day)).ToList();
        var stops = open.Count == 0 ? [] : Search(open, settled);
        return
        [
            .. scope.Days.Select(day =>
                standing.Contains(day)
                    ? day.Earlier! with
                    {
                        Visits =
                        [
                            .. day.Earlier.Visits.Select(visit =>
                                visit with
                                {
                                    Pinned = scope.CandidateOf(visit)!.Pin is not null,
                                }
                            ),
                        ],
                    }
                    : new DayWriter(scope, day).Write(stops.GetValueOrDefault(day, []))
            ),
        ];
    }

    private Dictionary<DayFrame, List<Stop>> Search(List<DayFrame> days, List<(DateOnly, TourVisit Visit)> settled)
    {
        var earlier = days.ToDictionary(day => day, day => keepsEarlier ? new EarlierOrder(scope, day).Stops() : []);
        var kept = earlier
            .SelectMany(day =>
                day.Value.Where(stop => stop.Candidate is not null)
                    .Select(stop => (stop.Candidate!.View.Id, Day: day.Key))
            )
            .DistinctBy(entry => entry.Id)
            .ToDictionary(entry => entry.Id, entry => entry.Day);
        var taken = settled.Select(entry => scope.CandidateOf(entry.Visit)?.View.Id).ToHashSet();
        var candidates = Shortlist(
            [.. scope.Candidates.Where(candidate => !taken.Contains(candidate.View.Id))],
            days,
            kept
        );
        var full =
            effort == PlanEffort.Standard
                ? effort with
                {
                    Iterations = Math.Min(MaxIterations, IterationsPerCandidate * candidates.Count),
                }
                : effort;

        // Fitting the must-sees is a small search by themselves, and a hard one among hundreds of other sights.
        var required = candidates.Where(candidate => candidate.IsRequired).ToList();
        var start =
            keepsEarlier || required.Count < 2
                ? earlier
                : new DaySearch(scope, days, required, settled, kept).Run(
                    PlanEffort.Standard with
                    {
                        Iterations = Math.Min(MaxIterations, IterationsPerCandidate * required.Count),
                    },
                    null,
                    balances: false,
                    cancellation
                );
        var search = new DaySearch(scope, days, candidates, settled, kept);
        var stops = search.Run(full, start, balances: !keepsEarlier, cancellation);
        if (!keepsEarlier)
            return stops;
        var restored = days.ToDictionary(
            day => day,
            day => new EarlierOrder(scope, day).Restore(stops[day], search.LunchesOn(day))
        );
        return search.Run(PlanEffort.Standard with { Iterations = 0 }, restored, balances: false, cancellation);
    }

    /// <summary>
    /// The sights that must or should stay, and then the best of those within reach, nearer ones first. Users' own
    /// times may reach a sight only by way of another.
    /// </summary>
    private List<Candidate> Shortlist(
        List<Candidate> candidates,
        List<DayFrame> days,
        Dictionary<string, DayFrame> kept
    )
    {
        double Nearness(Candidate candidate) =>
            days.Max(day =>
                1
                - (
                    0.7
                    * (
                        scope.Travel.Minutes(day.From, candidate.Sight.Waypoint)
                        + scope.Travel.Minutes(candidate.Sight.Waypoint, day.To)
                    )
                    / (day.LastMinute - day.FirstMinute)
                )
            );
        bool IsAffordable(Candidate candidate) =>
            scope.Limits.All(limit => limit.Day is not null || limit.UseOf(candidate) <= limit.Limit);

        var sure = candidates.ToLookup(candidate => candidate.IsRequired || kept.ContainsKey(candidate.View.Id));
        var others = sure[false]
            .Where(candidate => !scope.IsBarredBySteps(candidate) && IsAffordable(candidate))
            .OrderByDescending(candidate => candidate.Score * Nearness(candidate))
            .Where(candidate => scope.HasOwnTravelTimes || days.Exists(day => scope.FitsAlone(candidate, day)));
        var fillers = 0;
        others = others.Where(candidate => !candidate.IsFiller || ++fillers <= FillerCandidatesPerDay * days.Count);
        return [.. sure[true], .. others.Take(Math.Max(LeastCandidates, CandidatesPerDay * days.Count))];
    }
}
