using Wayfare.Contracts;
using Wayfare.Tours.Planning;

namespace Wayfare.Tours.Storage;

/// <summary>The JSON in <c>tours.request</c>.</summary>
internal sealed record StoredPlanRequest(TourWishes Wishes, DateTimeOffset? ReadyAt, HereAndNow? Here, bool IsFresh)
{
    public static StoredPlanRequest From(PlanRequest request) =>
        new(request.Wishes, request.ReadyAt, request.Here, request.IsFresh);

    public PlanRequest ToRequest() => new(Wishes, ReadyAt, Here, IsFresh);
}
