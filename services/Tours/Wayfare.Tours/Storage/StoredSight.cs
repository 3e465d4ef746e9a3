using Wayfare.Contracts;
using Wayfare.Tours.Sights;

namespace Wayfare.Tours.Storage;

/// <summary>An item of the JSON list in a city's part <see cref="CityPart.Sights"/>.</summary>
internal sealed record StoredSight(
    string Id,
    string Name,
    Position Position,
    string Category,
    double? Fame,
    double? Score,
    int? VisitMinutes,
    string? OpeningHours,
    double? Price,
    bool HasFee,
    bool? StepFree,
    string? Wikidata,
    IReadOnlyList<string> MergedIds
)
{
    public static StoredSight From(SightFacts sight) =>
        new(
            sight.Id,
            sight.Name,
            sight.Position,
            sight.Category,
            sight.Fame,
            sight.Score,
            sight.VisitMinutes,
            sight.OpeningHours,
            sight.Price,
            sight.HasFee,
            sight.StepFree,
            sight.Wikidata,
            sight.MergedIds
        );

    public SightFacts ToFacts() =>
        new(Id, Name, Position, Category, Fame, Score, VisitMinutes, OpeningHours, Price, HasFee, StepFree, Wikidata)
        {
            MergedIds = MergedIds,
        };
}
