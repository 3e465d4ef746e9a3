using Wayfare.Input;
using Wayfare.Tours.Travel;

namespace Wayfare.Tours.Sights;

/// <summary>
/// Merges the entries that stand for one sight, as a map often has both its entrance and its outline.
/// </summary>
internal static class Duplicates
{
    private const double SameNameMeters = 150;
    private const double SameItemMeters = 500;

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
        foreach (
            var entry in entries
                .OrderByDescending(entry => (entry.Fame ?? 1) * Categories.DefaultsOf(entry.Category, null).Score)
                .ThenBy(entry => entry.Id, StringComparer.Ordinal)
        )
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

    private static string NameKey(string name) =>
        string.Concat(
            name.ToUpperInvariant().Where(letter => !char.IsWhiteSpace(letter) && !char.IsPunctuation(letter))
        );

    private static bool IsMappedChurch(SightFacts sight) =>
        sight is { Category: "church", Score: null, Fame: not null };

    private static double MetersBetween(SightFacts one, SightFacts other) =>
        one.Position.ToPoint().MetersTo(other.Position.ToPoint());

    private static bool AreOne(SightFacts known, SightFacts entry)
    {
        var meters = MetersBetween(known, entry);
        if (known.Score is not null && entry.Score is not null)
            return meters <= ScoredMeters;

        var isSameItem = entry.Wikidata is not null && entry.Wikidata == known.Wikidata;
        return meters <= (isSameItem ? SameItemMeters : SameNameMeters);
    }

    private static SightFacts Combine(SightFacts leader, SightFacts other) =>
        leader with
        {
            Score = leader.Score ?? other.Score,
            VisitMinutes = leader.VisitMinutes ?? other.VisitMinutes,
            OpeningHours = leader.OpeningHours ?? other.OpeningHours,
            Price = leader.Price ?? other.Price,
            StepFree = leader.StepFree ?? other.StepFree,
            MergedIds =
                other.Id == leader.Id || leader.MergedIds.Contains(other.Id) || leader.MergedIds.Count == MaxNamesakes
                    ? leader.MergedIds
                    : [.. leader.MergedIds, other.Id],
        };
}
