using System.Globalization;
using Wayfare.Contracts;
using Wayfare.Tours.Domain;

namespace Wayfare.Tours.Planning;

/// <summary>Says why sights were left out, and which wishes conflict.</summary>
internal sealed class Explanations
{
    private const int TopSights = 20;

    /// <summary>Naming the rivals of a must-see takes a small search for each other must-see.</summary>
    private const int MaxRivalSearches = 60;

    private readonly PlanScope scope;
    private readonly List<TourDay> days;
    private readonly CancellationToken cancellation;
    private readonly List<(DateOnly Date, TourVisit Visit)> visits;
    private readonly List<(Candidate? Candidate, LeftOutSight Why)> leftOut;
    private int rivalSearches;

    public Explanations(PlanScope scope, List<TourDay> days, CancellationToken cancellation)
    {
        this.scope = scope;
        this.days = days;
        this.cancellation = cancellation;
        visits = [.. days.SelectMany(day => day.Visits.Select(visit => (day.Date, visit)))];
        var visited = visits.Select(entry => scope.CandidateOf(entry.Visit)?.View.Id).ToHashSet();
        var gone = WishEdits
            .WantedIds(scope.Wishes)
            .Distinct()
            .Where(id => scope.City.Find(id) is null && scope.Request.Here?.Visited?.Contains(id) != true);
        leftOut =
        [
            .. gone.Select(id =>
                (
                    (Candidate?)null,
                    new LeftOutSight(id, id, LeftOutReason.Gone, "It is no longer among the city's sights.")
                )
            ),
            .. scope
                .Candidates.OrderByDescending(candidate => candidate.Score)
                .Where((candidate, rank) => candidate.IsRequired || rank < TopSights)
                .Where(candidate => !visited.Contains(candidate.View.Id))
                .OrderBy(candidate => !candidate.IsRequired)
                .Select(candidate => (candidate, Explain(candidate))),
        ];
    }

    public IReadOnlyList<LeftOutSight> LeftOut => [.. leftOut.Select(entry => entry.Why)];

    public List<TourConflict> Conflicts()
    {
        var conflicts = leftOut
            .Where(entry => entry.Candidate?.IsRequired != false)
            .Select(entry => MustSeeConflict(entry.Candidate, entry.Why))
            .ToList();
        if (scope.Request.ReadyAt is { } ready && ready >= scope.Days[^1].End)
            conflicts.Insert(
                0,
                new(
                    "arrives-too-late",
                    Text(
                        $"The train and the ride let the tour begin at {scope.City.Clock.Local(ready):yyyy-MM-dd HH:mm}, after its last day has ended."
                    ),
                    []
                )
            );
        foreach (var (frame, day) in scope.Days.Zip(days).Where(pair => pair.First.HasTime))
        {
            string[] required =
            [
                .. day
                    .Visits.Where(visit => scope.CandidateOf(visit) is { IsRequired: true })
                    .Select(visit => visit.SightId),
            ];
            if (day.Back > day.End && !frame.IsCutShort)
                conflicts.Add(
                    new(
                        "day-too-short",
                        Text(
                            $"On {day.Date:yyyy-MM-dd} the way from the day's start to its end takes {day.LastLeg.Minutes} minutes, which is longer than the day."
                        ),
                        []
                    )
                );
            else if (frame.LunchWindow is not null && day.Lunch is null && (required.Length > 0 || !frame.IsCutShort))
            {
                var cause = required.Length > 0 ? "the must-sees leave" : "the way from start to end leaves";
                conflicts.Add(new("lunch", Text($"On {day.Date:yyyy-MM-dd} {cause} no room for lunch."), required));
            }
        }

        return conflicts;
    }

    private static string Text(FormattableString text) => text.ToString(CultureInfo.InvariantCulture);

    private LeftOutSight Explain(Candidate candidate)
    {
        LeftOutSight Because(LeftOutReason reason, string detail) =>
            new(candidate.Id, candidate.View.Name, reason, detail);
        var allowed = scope.Days.Where(candidate.MayBeOn).ToList();
        if (candidate is { View.HoursError: { } error, HasTicket: false })
            return Because(LeftOutReason.HoursUnreadable, $"Its opening hours cannot be read. {error}");
        if (scope.IsBarredBySteps(candidate))
            return Because(LeftOutReason.NotStepFree, "It is not step-free.");
        if (allowed.TrueForAll(day => candidate.WindowsOn(day, scope.City).Length == 0))
            return Because(
                LeftOutReason.Closed,
                $"It is closed {When(candidate)}, or not open long enough for a visit ({candidate.View.OpeningHours})."
            );
        if (
            !allowed.Exists(day =>
                scope.IsOpenBetween(
                    candidate,
                    day,
                    day.Wish.Start is { } start
                        ? day.MinuteOf(scope.City.Clock.InstantOf(day.Wish.Date, CityClock.MinutesOf(start)!.Value))
                        : 0,
                    day.LastMinute - 1
                )
            )
        )
            return candidate.Pin?.Start is null
                ? Because(
                    LeftOutReason.Closed,
                    $"It is closed during the hours of the tour ({candidate.View.OpeningHours})."
                )
                : Because(LeftOutReason.NoTime, "Its time lies outside the hours of that day.");
        if (
            !allowed.Exists(day =>
                scope.IsOpenBetween(candidate, day, day.FirstMinute, day.LastMinute - candidate.Minutes)
            )
        )
            return Because(
                LeftOutReason.NoTime,
                Text($"No day has the {candidate.Minutes} minutes for it while it is open.")
            );
        if (allowed.FindAll(day => scope.FitsAlone(candidate, day)) is not { Count: > 0 } possible)
        {
            var minutes = allowed.Min(day => scope.Travel.Minutes(day.From, candidate.Sight.Waypoint));
            return Because(
                LeftOutReason.TooFar,
                Text($"It is {minutes} minutes away, too far to get there and back in time.")
            );
        }
        var spent = scope.Limits.Where(limit => limit.UseOf(candidate) > limit.LeftAfter(visits)).ToList();
        var blocking = spent.Find(limit => limit.Day is null)
            ?? (
                possible.TrueForAll(day => spent.Exists(limit => limit.Day == day))
                    ? spent.Find(limit => limit.Day == possible[0])
                    : null
            );
        return blocking is null
            ? Because(LeftOutReason.NoTime, "No time is left for it beside the other visits.")
            : Because(blocking.Reason, $"It would exceed {blocking.Name}.");
    }

    private static string When(Candidate candidate) =>
        candidate.Pin switch
        {
            { Start: { } start } => $"at {start}",
            { Date: { } date } => Text($"on {date:yyyy-MM-dd}"),
            _ => "on the days of the tour",
        };

    private TourConflict MustSeeConflict(Candidate? candidate, LeftOutSight why)
    {
        var rivals =
            candidate is not null && why.Reason is LeftOutReason.NoTime or LeftOutReason.OverBudget or LeftOutReason.Cap
                ? RivalsOf(candidate)
                : [];
        var together =
            rivals.Count == 0 ? "" : $" together with {string.Join(", ", rivals.Select(rival => rival.View.Name))}";
        return new TourConflict(
            "must-see",
            $"{why.Name} cannot be visited{together}. {why.Detail}",
            [why.SightId, .. rivals.Select(rival => rival.Id)]
        );
    }

    /// <summary>Drops each planned must-see in turn, and keeps those without which the missing one would fit.</summary>
    private List<Candidate> RivalsOf(Candidate missing)
    {
        var open = scope.Days.Where(day => day.HasTime).ToList();
        bool Fit(List<Candidate> sights) =>
            open.Count > 0
            && new DaySearch(
                scope,
                open,
                sights,
                [.. visits.Where(entry => entry.Visit.Done)],
                new Dictionary<string, DayFrame>(),
                withLunch: false
            )
                .Run(PlanEffort.Standard with { Iterations = 2_000 }, null, balances: false, cancellation)
                .Values.Sum(stops => stops.Count) == sights.Count;
        if (!open.Exists(day => scope.FitsAlone(missing, day)))
            return [];
        var rivals = visits
            .Select(entry => scope.CandidateOf(entry.Visit))
            .OfType<Candidate>()
            .Where(candidate => candidate.IsRequired)
            .ToList();
        foreach (var rival in rivals.ToList().TakeWhile(_ => rivalSearches++ < MaxRivalSearches))
        {
            var others = rivals.FindAll(other => !ReferenceEquals(other, rival));
            rivals = Fit([missing, .. others]) ? rivals : others;
        }

        return rivals;
    }
}
