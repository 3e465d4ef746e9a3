namespace Wayfare.Tours.Sights;

/// <summary>Makes what lies inside a paid or gated sight part of that sight's visit.</summary>
internal static class Enclosures
{
    private const int MaxIncludedNames = 20;
    private const double FairgroundMeters = 250;
    private const double AmongRidesMeters = 100;
    private const double MetersPerDegree = 111_195;

    /// <summary>
    /// The entries that remain. Outer grounds go first, so a museum in a castle in a paid park ends in the park.
    /// </summary>
    public static List<SightFacts> Absorb(List<SightFacts> entries)
    {
        var sights = entries.OrderBy(MiddleLat).ToArray<SightFacts?>();
        var lats = Array.ConvertAll(sights, sight => MiddleLat(sight!));
        var areas = Enumerable
            .Range(0, sights.Length)
            .Where(index => sights[index] is { Grounds.IsArea: true, IsOnRequest: false })
            .OrderByDescending(index => sights[index]!.Grounds!.BoxArea)
            .ToList();
        foreach (var index in areas)
        {
            if (sights[index]?.Grounds is not { } grounds)
                continue;
            foreach (var other in Between(lats, grounds.Latitudes.South, grounds.Latitudes.North))
            {
                if (sights[other] is not { } inner || !IsInside(inner.Grounds!, grounds))
                    continue;
                var outer = sights[index]!;
                var belongs = grounds.IsGated && outer.Closed is null && !IsInnOfItsOwn(inner, outer);
                sights[index] = belongs ? Including(outer, inner) : outer;
                sights[other] = belongs ? null : Surrounded(inner, outer);
            }
        }
        return WithRidesOnRequest(sights, lats);
    }

    private static double MiddleLat(SightFacts sight) => sight.Grounds!.Middle.Lat;

    private static IEnumerable<int> Between(double[] sorted, double low, double high)
    {
        var first = Array.BinarySearch(sorted, low - 1e-9);
        return Enumerable
            .Range(first < 0 ? ~first : first, sorted.Length)
            .TakeWhile(i => i < sorted.Length && sorted[i] <= high);
    }

    /// <summary>
    /// Most of an outline must be inside, since the middle of a curved street may be where the street is not.
    /// </summary>
    private static bool IsInside(SightGrounds inner, SightGrounds outer) =>
        inner.BoxArea < outer.BoxArea
        && outer.Contains(inner.Middle)
        && (inner.IsArea || outer.Contains(inner.Lines[0][inner.Lines[0].Count / 2]));

    /// <summary>A restaurant in a museum's building has its own door. One in a zoo has not.</summary>
    private static bool IsInnOfItsOwn(SightFacts inner, SightFacts outer) =>
        inner.Category == Categories.Restaurant && outer.Category is "museum" or "gallery";

    private static SightFacts Including(SightFacts outer, SightFacts inner)
    {
        var isNamesake = SearchText.Of(inner.Name) == SearchText.Of(outer.Name);
        var isListed =
            !isNamesake
            && !inner.IsOnRequest
            && inner.Closed is null
            && outer.Includes?.Count is null or < MaxIncludedNames;
        var fameOfInner = Duplicates.WorthOf(inner) / Categories.DefaultsOf(outer.Category, null).Score;
        // A palace that says nothing of itself is entered by the hours and the fee of the museum in it.
        if (outer.Category == "castle" && inner is { Category: "museum", Closed: null })
            outer = outer with
            {
                OpeningHours = outer.OpeningHours ?? inner.OpeningHours,
                HasFee = outer.HasFee || inner.HasFee,
            };
        var merged = isNamesake ? Duplicates.Combine(outer, inner) : Duplicates.WithIdOf(outer, inner);
        return merged with
        {
            Fame = fameOfInner > outer.Fame ? fameOfInner : outer.Fame,
            Score = inner.Score > outer.Score ? inner.Score : merged.Score,
            Includes = isListed ? [.. outer.Includes ?? [], inner.Name] : outer.Includes,
        };
    }

    /// <summary>
    /// What stands in a private garden is private, and what stands in a park that shuts is shut with it.
    /// </summary>
    private static SightFacts Surrounded(SightFacts inner, SightFacts outer)
    {
        if (outer.Category is not ("park" or "zoo"))
            return inner;
        if (outer.Closed is not null && inner.OpeningHours is null && inner.Closed is null)
            return inner with
            {
                Closed = $"It lies inside {outer.Name}, which is not open.",
                ClosedFrom = outer.ClosedFrom,
            };
        var isOutdoors = Categories.IsOutdoors(inner.Category);
        return isOutdoors ? inner with { OpeningHours = inner.OpeningHours ?? outer.OpeningHours } : inner;
    }

    /// <summary>
    /// Rides that stand together are a fairground whose outline the file lacks. A famous wheel on its own is a sight.
    /// </summary>
    private static List<SightFacts> WithRidesOnRequest(SightFacts?[] sights, double[] lats)
    {
        bool HasRideNear(int index, double meters) =>
            Between(lats, lats[index] - (meters / MetersPerDegree), lats[index] + (meters / MetersPerDegree))
                .Any(other =>
                    other != index
                    && sights[other]?.Grounds is { IsRide: true } ride
                    && ride.Middle.MetersTo(sights[index]!.Grounds!.Middle) <= meters
                );

        bool IsPartOfAPark(SightFacts sight, int index) =>
            sight.Grounds!.IsRide
                ? HasRideNear(index, FairgroundMeters) || sight is { OpeningHours: null, Wikidata: null }
                : sight is { Category: "attraction", OpeningHours: null } && HasRideNear(index, AmongRidesMeters);

        var hasRides = sights.Any(sight => sight?.Grounds!.IsRide == true);
        return
        [
            .. sights
                .Select(
                    (sight, index) =>
                        hasRides && sight is { Score: null } && IsPartOfAPark(sight, index)
                            ? sight with
                            {
                                Category = "ride",
                                IsOnRequest = true,
                            }
                            : sight
                )
                .OfType<SightFacts>(),
        ];
    }
}
