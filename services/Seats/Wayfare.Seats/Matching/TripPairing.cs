namespace Wayfare.Seats.Matching;

/// <summary>
/// Pairs old trips with new ones, one to one, the best evidence first. The best sum would be wrong here: it gives up
/// one sure pair to make two weak ones.
/// </summary>
internal static class TripPairing
{
    /// <summary>Pairs what has not changed but for its id, which is most of any feed.</summary>
    public static void PairUnchanged(IEnumerable<DatedTrip> olds, IEnumerable<DatedTrip> news)
    {
        // Keys are long, so each pattern's is looked up once and then known by a number.
        var keyNumbers = new Dictionary<string, int>();
        var patternNumbers = new Dictionary<TripPattern, int>(ReferenceEqualityComparer.Instance);
        (int, long) KeyOf(DatedTrip trip)
        {
            if (!patternNumbers.TryGetValue(trip.Pattern, out var number))
            {
                keyNumbers.TryAdd(trip.Pattern.Key, keyNumbers.Count);
                number = keyNumbers[trip.Pattern.Key];
                patternNumbers[trip.Pattern] = number;
            }

            return (number, trip.StartSeconds);
        }

        var newsByKey = news.ToLookup(KeyOf);
        foreach (var alike in olds.GroupBy(KeyOf))
        {
            var twins = newsByKey[alike.Key].ToList();
            if (twins.Count != alike.Count())
                continue;

            // Trips that nothing else tells apart keep their order in the file.
            PairEqual(alike, twins, trip => (trip.Pattern.Name, trip.Id.Trip));
            PairEqual(alike, twins, trip => (trip.Pattern.Name, null));
            PairEqual(alike, twins, _ => (null, null));
        }
    }

    /// <param name="areOneTrain">
    /// Whether two trips of one version are parts of one train, so that they are no rivals.
    /// </param>
    public static void PairByEvidence(IReadOnlyCollection<Evidence> sure, Func<DatedTrip, DatedTrip, bool> areOneTrain)
    {
        var byOld = sure.ToLookup(evidence => evidence.Old);
        var byNew = sure.ToLookup(evidence => evidence.New);
        var undecidable = new HashSet<DatedTrip>();
        bool IsOpen(Evidence evidence) =>
            evidence is { Old.Partner: null, New.Partner: null }
            && !undecidable.Contains(evidence.Old)
            && !undecidable.Contains(evidence.New);

        var bestFirst = sure.OrderByDescending(evidence => evidence.Likeness)
            .ThenByDescending(evidence => evidence.SharedCalls)
            .ThenBy(evidence => evidence.MeanShiftSeconds);
        foreach (var best in bestFirst)
        {
            // Whose best match is undecidable must not settle for a worse one.
            if (best is { Old.Partner: null, New.Partner: null } && !IsOpen(best))
                undecidable.UnionWith([best.Old, best.New]);

            while (IsOpen(best))
            {
                // Two halves of a train that was split or joined are no rivals either.
                var newRivals = byOld[best.Old]
                    .Where(other =>
                        Evidence.ShareALeg(other.OldLegs, best.OldLegs) && !areOneTrain(other.New, best.New)
                    );
                var oldRivals = byNew[best.New]
                    .Where(other =>
                        Evidence.ShareALeg(other.NewLegs, best.NewLegs) && !areOneTrain(other.Old, best.Old)
                    );
                var rivals = newRivals.Concat(oldRivals);
                List<Evidence> tied = [best, .. rivals.Where(other => IsOpen(other) && other.IsTiedWith(best))];
                if (BreakTie(tied) is { } winner)
                    Pair(winner.Old, winner.New);
                else
                    undecidable.UnionWith(tied.SelectMany(evidence => new[] { evidence.Old, evidence.New }));
            }
        }
    }

    private static Evidence? BreakTie(List<Evidence> tied)
    {
        if (tied.Exists(evidence => evidence.HaveOneName))
            tied = tied.FindAll(evidence => evidence.HaveOneName);

        return tied.Count == 1 ? tied[0] : tied.Find(evidence => evidence.HaveOneId);
    }

    private static void PairEqual(
        IEnumerable<DatedTrip> olds,
        List<DatedTrip> news,
        Func<DatedTrip, (string? Name, string? Trip)> keyOf
    )
    {
        var free = news.Where(trip => trip.Partner is null).ToLookup(keyOf);
        foreach (var equal in olds.Where(trip => trip.Partner is null).GroupBy(keyOf))
        {
            foreach (var (old, current) in equal.Zip(free[equal.Key]))
                Pair(old, current);
        }
    }

    private static void Pair(DatedTrip old, DatedTrip current)
    {
        old.Partner = current;
        current.Partner = old;
    }
}
