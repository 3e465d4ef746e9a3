using Wayfare.Input;

namespace Wayfare.Tours.Sights;

/// <summary>
/// Merges the entries that stand for one sight, as a map often has both its entrance and its outline.
/// </summary>
internal static class Duplicates
{
    private const double SameNameMeters = 150;
    private const double SameItemMeters = 500;

    /// <summary>A street is mapped in many pieces.</summary>
    private const double SameStreetMeters = 2_000;

    /// <summary>Whoever scores sights one by one has listed them with care.</summary>
    private const double ScoredMeters = 25;

    /// <summary>A cathedral's chapels are often mapped as churches of their own.</summary>
    private const double ChapelMeters = 45;

    /// <summary>Bounds the work where thousands share a name.</summary>
    private const int MaxNamesakes = 200;

    /// <summary>The most famous entry leads, and the others fill in what it lacks.</summary>
    public static List<SightFacts> Merge(string file, List<SightFacts> entries)
    {
        var sights = new List<SightFacts>();
        var churches = new List<int>();
        var byKey = new Dictionary<string, List<int>>();
        var byId = new Dictionary<string, int>();
        foreach (var entry in entries.OrderByDescending(WorthOf).ThenBy(entry => entry.Id, StringComparer.Ordinal))
        {
            string[] keys =
            [
                .. entry.OtherNames.Prepend(entry.Name).Select(name => $"name {NameKey(name)}"),
                .. entry.Wikidata is null ? [] : new[] { $"item {entry.Wikidata}" },
            ];
            var index = keys.SelectMany(key => byKey.GetValueOrDefault(key, []).Take(MaxNamesakes))
                .Where(known => AreOne(sights[known], entry))
                .Concat(
                    IsMappedChurch(entry)
                        ? churches.Where(known => MetersBetween(sights[known], entry) <= ChapelMeters)
                        : []
                )
                .FirstOrDefault(sights.Count);
            if (!byId.TryAdd(entry.Id, index) && byId[entry.Id] != index)
                throw new BadInputException(
                    file,
                    $"The id {Quoted.Text(entry.Id)} is given to two sights, {Quoted.Text(sights[byId[entry.Id]].Name)} and {Quoted.Text(entry.Name)}."
                );
            if (index == sights.Count && IsMappedChurch(entry) && churches.Count < MaxNamesakes)
                churches.Add(index);
            if (index == sights.Count)
                sights.Add(entry);
            else
                sights[index] = Combine(sights[index], entry);
            foreach (var key in keys)
            {
                byKey.TryAdd(key, []);
                byKey[key].Add(index);
            }
        }

        return [.. sights.OrderBy(sight => sight.Id, StringComparer.Ordinal)];
    }

    /// <summary>Its score by its tags. What is visited only on request leads nothing.</summary>
    public static double WorthOf(SightFacts sight) =>
        sight.IsOnRequest ? 0 : (sight.Fame ?? 1) * Categories.DefaultsOf(sight.Category, null).Score!.Value;

    private static string NameKey(string name) =>
        string.Concat(
            name.ToUpperInvariant().Where(letter => !char.IsWhiteSpace(letter) && !char.IsPunctuation(letter))
        );

    private static bool IsMappedChurch(SightFacts sight) =>
        sight is { Category: "church", Score: null, Fame: not null };

    private static double MetersBetween(SightFacts one, SightFacts other) =>
        one.Grounds!.Middle.MetersTo(other.Grounds!.Middle);

    private static bool AreOne(SightFacts known, SightFacts entry)
    {
        // An inn that is named after the palace beside it must not lend the palace its hours.
        if (known.IsOnRequest != entry.IsOnRequest)
            return false;
        var meters = MetersBetween(known, entry);
        if (known.Score is not null && entry.Score is not null)
            return meters <= ScoredMeters;

        if (known.Category is "street" or "bridge" && entry.Category is "street" or "bridge" or "square")
            return meters <= SameStreetMeters;
        var isSameItem = entry.Wikidata is not null && entry.Wikidata == known.Wikidata;
        return meters <= (isSameItem ? SameItemMeters : SameNameMeters);
    }

    public static SightFacts Combine(SightFacts leader, SightFacts other) =>
        WithIdOf(leader, other) with
        {
            Score = leader.Score ?? other.Score,
            VisitMinutes = leader.VisitMinutes ?? other.VisitMinutes,
            OpeningHours = leader.OpeningHours ?? other.OpeningHours,
            Price = leader.Price ?? (leader.Charge is null ? other.Price : null),
            Charge = leader.Charge ?? other.Charge,
            Names = leader.Names ?? other.Names,
            Website = leader.Website ?? other.Website,
            Wikidata = leader.Wikidata ?? other.Wikidata,
            Includes = leader.Includes ?? other.Includes,
            StepFree = leader.StepFree ?? other.StepFree,
        };

    /// <summary>Lets requests name the leader by the other's ids too.</summary>
    public static SightFacts WithIdOf(SightFacts leader, SightFacts other) =>
        leader with
        {
            MergedIds =
            [
                .. leader
                    .MergedIds.Union([other.Id, .. other.MergedIds])
                    .Where(id => id != leader.Id)
                    .Take(MaxNamesakes),
            ],
        };
}
