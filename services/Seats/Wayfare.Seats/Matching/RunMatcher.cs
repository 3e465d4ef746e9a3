using Wayfare.Seats.Domain;
using Wayfare.Seats.Gtfs;

namespace Wayfare.Seats.Matching;

/// <summary>Decides which stored run each trip of a new version belongs to, and where that is in doubt.</summary>
internal sealed class RunMatcher
{
    private readonly Timetable? before;
    private readonly Timetable after;
    private readonly VersionComparison comparison;
    private readonly Dictionary<TripRunId, RunDefinition> owners = [];
    private readonly HashSet<(string RunId, TripRunId Trip)> doubts = [];

    /// <param name="before">Null if the runs were stored without ever being matched.</param>
    public RunMatcher(Timetable? before, Timetable after, IReadOnlyList<RunDefinition> runs)
    {
        this.before = before;
        this.after = after;
        comparison = new VersionComparison(before, after, runs);

        AssignPairedTrains();
        var matched = owners.Values.Select(run => run.Id).ToHashSet();
        foreach (var run in runs.Where(run => run.WasSold && !run.IsCancelled))
        {
            if (matched.Contains(run.Id))
                LookForOtherParts(run);
            else
                LookForSuccessor(run);
        }

        KeepOpenDoubts();
    }

    /// <summary>The new trips that belong to a stored run.</summary>
    public IReadOnlyDictionary<TripRunId, RunDefinition> Owners => owners;

    /// <summary>Sold runs, each with a new trip that is not theirs and may be their train.</summary>
    public IEnumerable<(string RunId, TripRunId Trip)> Doubts =>
        doubts.Where(doubt => owners.GetValueOrDefault(doubt.Trip)?.Id != doubt.RunId);

    /// <summary>Whether the new trip runs legs of the old one that its own forerunner did not.</summary>
    private static bool HasComeAlongside(Evidence evidence)
    {
        var earlier = evidence.New.Partner is { } forerunner
            ? new Evidence(evidence.Old, forerunner, isNumberUnique: false)
            : null;
        return evidence.SharedCalls >= 2
            && (earlier is null || earlier.Likeness == Likeness.None || evidence.SharedCalls > earlier.SharedCalls);
    }

    private void AssignPairedTrains()
    {
        var paired = comparison.News.Where(trip => trip.Partner?.Run is not null);
        foreach (var train in paired.GroupBy(trip => after.TrainOf(trip.Id)[0]))
        {
            var main = train
                .OrderByDescending(trip => trip.Partner!.Run!.WasSold)
                .ThenByDescending(trip => trip.Pattern.Stations.Length)
                .First()
                .Partner!;
            Assign(train.Key, main.Run!);
            foreach (var trip in train.Where(trip => trip.Partner!.Run != main.Run))
            {
                var run = trip.Partner!.Run!;
                var wasSplitByOperator =
                    before?.TrainOf(main.Id).Contains(trip.Partner.Id) == true
                    && before.RunIdOf(trip.Partner.Id) == run.Id;
                if (wasSplitByOperator)
                    owners[trip.Id] = run;
                else if (run is { WasSold: true, IsCancelled: false })
                    doubts.Add((run.Id, train.Key));
            }
        }
    }

    private void Assign(TripRunId trip, RunDefinition run)
    {
        foreach (var part in after.TrainOf(trip))
            owners[part] = run;
    }

    /// <summary>A sold run has no sure match. Its train may have been moved a long way, or joined to another.</summary>
    private void LookForSuccessor(RunDefinition run)
    {
        var hasTakenOne = false;
        foreach (var evidence in comparison.EvidenceByRun[run.Id].OrderByDescending(evidence => evidence.Likeness))
        {
            var owner = owners.GetValueOrDefault(evidence.New.Id);
            if (owner == run || !IsSuspect(evidence, owner))
                continue;

            var isFreeToTake =
                evidence.New.Partner is not null
                && owner is not { WasSold: true }
                && evidence.Likeness >= Likeness.Near;
            if (isFreeToTake && !hasTakenOne)
            {
                Assign(evidence.New.Id, run);
                hasTakenOne = true;
            }
            else
            {
                doubts.Add((run.Id, evidence.New.Id));
            }
        }
    }

    private bool IsSuspect(Evidence evidence, RunDefinition? owner)
    {
        if (before is null)
            return evidence.Likeness >= Likeness.Near;

        if (evidence.New.Partner is null && owner is null)
            return true;

        return HasComeAlongside(evidence) && (!evidence.HaveOtherNumbers || evidence.Likeness >= Likeness.Exact);
    }

    /// <summary>A sold run has its match. The feed may have split its train, or listed it once more.</summary>
    private void LookForOtherParts(RunDefinition run)
    {
        if (before is null)
            return;

        var evidence = comparison.EvidenceByRun[run.Id].ToList();
        foreach (var other in evidence.Where(HasComeAlongside).OrderBy(other => other.OldLegs.From))
        {
            if (owners.GetValueOrDefault(other.New.Id) == run)
                continue;

            var own = evidence.FindAll(part => part.Old == other.Old && owners.GetValueOrDefault(part.New.Id) == run);
            var isNew = other.New.Partner is null && !owners.ContainsKey(other.New.Id);
            var isCovered = own.Exists(part =>
                part.OldLegs.From <= other.OldLegs.From && part.OldLegs.To >= other.OldLegs.To
            );
            var isEndToEnd = !own.Exists(part => Evidence.ShareALeg(part.OldLegs, other.OldLegs));
            var keepsPace = own.Exists(part =>
                Math.Abs(part.MeanShiftSeconds - other.MeanShiftSeconds) <= Evidence.AlongsideSeconds
            );
            if (isCovered)
            {
                if (isNew && other is { MeanShiftSeconds: 0, New.Pattern.Number: null })
                    doubts.Add((run.Id, other.New.Id));
            }
            else if (
                isNew
                && isEndToEnd
                && keepsPace
                && !other.HaveOtherNumbers
                && other.SharedCalls == other.New.Pattern.Stations.Length
            )
            {
                Assign(other.New.Id, run);
            }
            else if (isNew || !other.HaveOtherNumbers)
            {
                doubts.Add((run.Id, other.New.Id));
            }
        }
    }

    /// <summary>Only a person ends a doubt, or a version in which the suspect is gone.</summary>
    private void KeepOpenDoubts()
    {
        if (before is null || before.Names.Doubts.Count == 0)
            return;

        var successors = comparison
            .Olds.Where(trip => trip.Partner is not null)
            .DistinctBy(trip => trip.Id)
            .ToDictionary(trip => trip.Id, trip => trip.Partner!.Id);
        foreach (var doubt in before.Names.Doubts)
        {
            foreach (var trip in before.TripsOf(doubt.OtherRunId).Where(successors.ContainsKey))
                doubts.Add((doubt.RunId, successors[trip]));
        }
    }
}
