using Wayfare.Contracts;

namespace Wayfare.Tours.Planning;

/// <summary>
/// Plans the days that do not stand: the engine chooses the visits, and a local search makes them keep the true rules.
/// </summary>
/// <param name="settled">The visits outside these days.</param>
internal sealed class OpenDays(
    PlanScope scope,
    IReadOnlyList<DayFrame> days,
    IReadOnlyList<(DateOnly, TourVisit Visit)> settled,
    PlanEffort effort,
    CancellationToken cancellation
)
{
    private const int LeastCandidates = 300;
    private const int CandidatesPerDay = 30;
    private const int FillerCandidatesPerDay = 12;
    private const int IterationsPerCandidate = 400;
    private const int MaxIterations = 30_000;

    private readonly List<Candidate> unvisited =
    [
        .. scope.Candidates.Except(settled.Select(entry => scope.CandidateOf(entry.Visit)).OfType<Candidate>()),
    ];

    public Dictionary<DayFrame, DayDraft> Plan()
    {
        Dictionary<Candidate, DayFrame> none = [];
        var mustSees = MustSeesAlone(null);
        var shortlist = Shortlist(none);
        var found = new DaySearch(scope, days, shortlist, settled, none).Run(
            EffortFor(shortlist),
            mustSees,
            balances: true,
            cancellation
        );
        return AtLeast(mustSees, NewDraft(shortlist).Start(day => found[day]), shortlist).Improve(cancellation).Days;
    }

    /// <summary>
    /// Keeps the earlier visits, and their order, as far as it can. An extra sight is no reason to reshuffle a day.
    /// </summary>
    public Dictionary<DayFrame, DayDraft> Replan()
    {
        var earlier = days.ToDictionary(day => day, day => scope.StopsOf(day.Earlier, day));
        var kept = earlier
            .SelectMany(day =>
                day.Value.Where(stop => !stop.IsEatery).Select(stop => KeyValuePair.Create(stop, day.Key))
            )
            .DistinctBy(entry => entry.Key)
            .ToDictionary();
        var mustSees = MustSeesAlone(earlier);
        var shortlist = Shortlist(kept);
        var found = new DaySearch(scope, days, shortlist, settled, kept).Run(
            EffortFor(shortlist),
            earlier,
            balances: false,
            cancellation
        );
        var chosen = found.Values.SelectMany(stops => stops).ToHashSet();

        TourDraft Completed(Func<DayFrame, IReadOnlyList<Candidate>> stopsOn) =>
            AtLeast(mustSees, NewDraft(shortlist).Start(stopsOn), shortlist)
                .Fill(kept.ContainsKey)
                .Fill(chosen.Contains)
                .Fill();
        (int, int, int, int, double) Rank(TourDraft draft) =>
            (
                draft.MustSees,
                draft.Days.Values.Count(day => day.HasLunch),
                draft.Days.Sum(day => day.Value.Stops.Intersect(earlier[day.Key]).Count()),
                draft.Days.Count(day =>
                    day.Value.Stops.Intersect(earlier[day.Key])
                        .SequenceEqual(earlier[day.Key].Intersect(day.Value.Stops))
                ),
                draft.Days.Values.Sum(day => day.Stops.Sum(stop => stop.Score))
            );

        // A day that is new has no order to keep.
        TourDraft[] drafts =
        [
            Completed(day => earlier[day].Count > 0 ? earlier[day] : found[day]),
            Completed(day =>
                earlier[day].Count > 0
                    ? earlier[day].FindAll(stop => stop.IsEatery || found[day].Contains(stop))
                    : found[day]
            ),
            Completed(day => found[day]),
        ];
        return drafts.MaxBy(Rank)!.Days;
    }

    private static long IterationsFor(List<Candidate> candidates) =>
        Math.Min(MaxIterations, IterationsPerCandidate * candidates.Count);

    private PlanEffort EffortFor(List<Candidate> candidates) =>
        effort == PlanEffort.Standard ? effort with { Iterations = IterationsFor(candidates) } : effort;

    /// <summary>
    /// Every sight whose absence will be explained may be added, so that none is left out that would fit.
    /// </summary>
    private TourDraft NewDraft(List<Candidate> shortlist)
    {
        var explained = unvisited
            .Intersect(Explanations.TopOf(scope))
            .Where(candidate => !scope.IsBarredBySteps(candidate));
        return new TourDraft(
            scope,
            days,
            settled,
            [.. shortlist.Union(explained).OrderByDescending(candidate => candidate.Score)]
        );
    }

    /// <summary>The draft, unless it has lost a must-see that fits by itself.</summary>
    private TourDraft AtLeast(
        Dictionary<DayFrame, List<Candidate>> mustSees,
        TourDraft draft,
        List<Candidate> shortlist
    )
    {
        if (draft.MustSees >= mustSees.Values.Sum(stops => stops.Count))
            return draft;
        var bare = NewDraft(shortlist).Start(day => mustSees[day]);
        return bare.MustSees > draft.MustSees ? bare : draft;
    }

    /// <summary>
    /// Fitting the must-sees is a small search by themselves, and a hard one among hundreds of other sights. It also
    /// shows how far each day has to walk.
    /// </summary>
    private Dictionary<DayFrame, List<Candidate>> MustSeesAlone(Dictionary<DayFrame, List<Candidate>>? earlier)
    {
        var required = unvisited.FindAll(candidate => candidate.IsRequired);
        var found =
            required.Count == 0
                ? days.ToDictionary(day => day, _ => new List<Candidate>())
                : new DaySearch(scope, days, required, settled, new Dictionary<Candidate, DayFrame>()).Run(
                    PlanEffort.Standard with
                    {
                        Iterations = IterationsFor(required),
                    },
                    earlier,
                    balances: false,
                    cancellation
                );
        foreach (var day in days)
        {
            scope.Walking.MakeRoom(day, scope.LegsOf(day, found[day]).Sum());
            scope.Walking.MakeRoom(day, scope.LegsOf(day, earlier?[day].FindAll(stop => stop.IsRequired) ?? []).Sum());
        }
        return found;
    }

    /// <summary>
    /// The sights that must or should stay, and then the best of those within reach, nearer ones first. Users' own
    /// times may reach a sight only by way of another.
    /// </summary>
    private List<Candidate> Shortlist(Dictionary<Candidate, DayFrame> kept)
    {
        int RoundTrip(Candidate candidate, DayFrame day) => scope.LegsOf(day, [candidate]).Sum();
        double Nearness(Candidate candidate) => days.Max(day => 1 - (0.7 * RoundTrip(candidate, day) / day.Minutes));
        bool IsInReach(Candidate candidate, DayFrame day) =>
            !(RoundTrip(candidate, day) > scope.Walking.On(day)) && scope.FitsAlone(candidate, day);
        bool IsAffordable(Candidate candidate) =>
            scope.Limits.All(limit => limit.Date is not null || limit.UseOf(candidate) <= limit.Limit);

        var sure = unvisited.ToLookup(candidate => candidate.IsRequired || kept.ContainsKey(candidate));
        var others = sure[false]
            .Where(candidate => !scope.IsBarredBySteps(candidate) && IsAffordable(candidate))
            .OrderByDescending(candidate => candidate.Score * Nearness(candidate))
            .Where(candidate => scope.HasOwnTravelTimes || days.Any(day => IsInReach(candidate, day)));
        var fillers = 0;
        others = others.Where(candidate => !candidate.IsFiller || ++fillers <= FillerCandidatesPerDay * days.Count);
        return [.. sure[true], .. others.Take(Math.Max(LeastCandidates, CandidatesPerDay * days.Count))];
    }
}
