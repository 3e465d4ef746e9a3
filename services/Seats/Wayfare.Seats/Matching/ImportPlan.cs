using Wayfare.Seats.Domain;
using Wayfare.Seats.Gtfs;

namespace Wayfare.Seats.Matching;

/// <summary>What must be stored together with a new version of a timetable.</summary>
/// <param name="Timetable">The new version, with its runs' names.</param>
/// <param name="Rewrites">Runs without tickets, to be stored as they are here.</param>
internal sealed record ImportPlan(Timetable Timetable, IReadOnlyList<RunDefinition> Rewrites);

/// <summary>
/// Gives each train its run id. An id that was sold stays with its train. Any other names the trip that it is built
/// from.
/// </summary>
internal sealed class ImportPlanner
{
    private readonly Timetable after;
    private readonly Dictionary<string, RunDefinition> stored;
    private readonly IReadOnlyDictionary<TripRunId, RunDefinition> owners;
    private readonly Dictionary<TripRunId, string> runIds = [];
    private readonly Dictionary<string, RunDefinition> movedRuns = [];

    private ImportPlanner(
        Timetable after,
        IReadOnlyList<RunDefinition> stored,
        IReadOnlyDictionary<TripRunId, RunDefinition> owners
    )
    {
        this.after = after;
        this.stored = stored.ToDictionary(run => run.Id);
        this.owners = owners;
    }

    /// <param name="before">Null if the runs were stored without ever being matched.</param>
    /// <param name="stored">The timetable's stored runs that have not long ended.</param>
    public static ImportPlan Plan(
        Timetable? before,
        Timetable after,
        IReadOnlyList<RunDefinition> stored,
        DateTimeOffset now
    )
    {
        var pendingMerges = before?.Names.Merges ?? RunNames.None.Merges;
        var runs = stored.Where(run => run.SameAs is null && !pendingMerges.ContainsKey(run.Id)).ToList();
        var matcher = new RunMatcher(before, after, runs);
        var planner = new ImportPlanner(after, stored, matcher.Owners);
        planner.NameTrains();

        var doubts = matcher
            .Doubts.Where(doubt => planner.stored.GetValueOrDefault(doubt.RunId)?.Calls[^1].ExpectedArrival > now)
            .Select(doubt => new Doubt(doubt.RunId, planner.RunIdOf(doubt.Trip)))
            .Distinct();
        var merges = pendingMerges.Where(merge => planner.stored.GetValueOrDefault(merge.Key) is { SameAs: null });
        var named = after with { Names = new RunNames(planner.NamesThatDiffer(), [.. doubts], merges.ToDictionary()) };
        return new ImportPlan(named, [.. planner.Rewrites(named, now)]);
    }

    /// <summary>An id for a train whose trips' own ids all stay with other trains.</summary>
    public static string FreshId(TripRunId trip, Func<string, bool> isTaken) =>
        Enumerable.Range(2, int.MaxValue - 2).Select(number => $"{trip}:r{number}").First(id => !isTaken(id));

    private string RunIdOf(TripRunId trip) => runIds.GetValueOrDefault(trip) ?? after.RunIdOf(trip)!;

    /// <summary>The new trip that a stored run's id is built from, if it runs.</summary>
    private TripRunId? TripNamedBy(RunDefinition run) =>
        TripRunId.Parse(run.Id) is { } trip && after.FindTrip(trip) is not null ? trip : null;

    private bool GivesUpItsId(RunDefinition run) =>
        !run.WasSold && TripNamedBy(run) is { } trip && owners.GetValueOrDefault(trip) != run;

    private void NameTrains()
    {
        foreach (var train in owners.GroupBy(entry => entry.Value.Id, entry => entry.Key))
        {
            var run = stored[train.Key];
            var runId = GivesUpItsId(run) ? FreeIdOf([.. train]) : run.Id;
            if (runId != run.Id)
                movedRuns[runId] = run;

            Name(train, runId);
        }

        foreach (
            var trip in stored.Values.Select(TripNamedBy).OfType<TripRunId>().Where(trip => !runIds.ContainsKey(trip))
        )
        {
            var train = after.TrainOf(trip);
            Name(train, FreeIdOf(train));
        }
    }

    private void Name(IEnumerable<TripRunId> train, string runId)
    {
        foreach (var trip in train)
            runIds[trip] = runId;
    }

    private string FreeIdOf(List<TripRunId> train) =>
        train
            .Select(trip => trip.ToString())
            .FirstOrDefault(id => !stored.TryGetValue(id, out var run) || GivesUpItsId(run))
        ?? FreshId(train[0], stored.ContainsKey);

    private Dictionary<TripRunId, string> NamesThatDiffer()
    {
        bool IsAsTheFeedHasIt(IGrouping<string, TripRunId> train)
        {
            var own = after.TrainOf(train.First());
            return own[0].ToString() == train.Key && own.ToHashSet().SetEquals(train);
        }

        return runIds
            .GroupBy(entry => entry.Value, entry => entry.Key)
            .Where(train => !IsAsTheFeedHasIt(train))
            .SelectMany(train => train, (train, trip) => (trip, train.Key))
            .ToDictionary();
    }

    private IEnumerable<RunDefinition> Rewrites(Timetable named, DateTimeOffset now)
    {
        // Whoever keeps the highest version of an id's events must take the next as newer.
        RunDefinition Succeeding(RunDefinition run) =>
            run with
            {
                ScheduleVersion =
                    Math.Max(run.ScheduleVersion, stored.GetValueOrDefault(run.Id)?.ScheduleVersion ?? 0) + 1,
            };

        foreach (var (runId, run) in movedRuns)
            yield return Succeeding(run with { Id = runId });

        foreach (var run in stored.Values.Where(run => !run.WasSold && !movedRuns.ContainsKey(run.Id)))
        {
            if (GivesUpItsId(run))
            {
                var train = (named with { IsRetired = false }).DefinitionOf(RunIdOf(TripNamedBy(run)!))!;
                yield return Succeeding(train.Id == run.Id ? train : train.AsOtherName(run.Id));
            }
            else if (run.SameAs is not (null or RunDefinition.NoRun))
            {
                yield return Succeeding(run with { SameAs = RunDefinition.NoRun });
            }
            else if (IsGoneAndOnSale(run, named, now))
            {
                // It goes off sale with the import, or it might be sold beside its successor.
                yield return Succeeding(run with { Withdrawal = Withdrawals.NotInTimetable });
            }
        }
    }

    private static bool IsGoneAndOnSale(RunDefinition run, Timetable named, DateTimeOffset now) =>
        run is { Withdrawal: null, IsAdded: false }
        && run.Calls[^1].ExpectedArrival > now
        && named.TripsOf(run.Id).Count == 0;
}
