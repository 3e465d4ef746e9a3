using System.Text.Json.Serialization;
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
    IReadOnlyList<string> MergedIds,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
        IReadOnlyDictionary<string, string>? Names = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] string? Website = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] string? Charge = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] IReadOnlyList<string>? Includes = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] string? Closed = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] DateOnly? ClosedFrom = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] bool IsOnRequest = false,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] string? Credit = null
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
            sight.MergedIds,
            sight.Names,
            sight.Website,
            sight.Charge,
            sight.Includes,
            sight.Closed,
            sight.ClosedFrom,
            sight.IsOnRequest,
            sight.Credit
        );

    public SightFacts ToFacts() =>
        new(Id, Name, Position, Category, Fame, Score, VisitMinutes, OpeningHours, Price, HasFee, StepFree, Wikidata)
        {
            MergedIds = MergedIds,
            Names = Names,
            Website = Website,
            Charge = Charge,
            Includes = Includes,
            Closed = Closed,
            ClosedFrom = ClosedFrom,
            IsOnRequest = IsOnRequest,
            Credit = Credit,
        };
}
