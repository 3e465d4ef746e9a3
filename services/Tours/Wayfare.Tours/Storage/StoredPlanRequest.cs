using System.Text.Json.Serialization;
using Wayfare.Contracts;
using Wayfare.Tours.Planning;

namespace Wayfare.Tours.Storage;

/// <summary>The JSON in <c>tours.request</c>.</summary>
internal sealed record StoredPlanRequest(
    TourWishes Wishes,
    DateTimeOffset? ReadyAt,
    HereAndNow? Here,
    bool IsFresh,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] bool HasDefaultLimits = false
)
{
    public static StoredPlanRequest From(PlanRequest request) =>
        new(request.Wishes, request.ReadyAt, request.Here, request.IsFresh, request.HasDefaultLimits);

    public PlanRequest ToRequest() => new(Wishes, ReadyAt, Here, IsFresh, HasDefaultLimits);
}
