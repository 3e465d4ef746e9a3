using Wayfare.Contracts;
using Wayfare.Tours.Domain;

namespace Wayfare.Tours.Planning;

/// <summary>What every step of one plan works from.</summary>
internal sealed class PlanScope
{
    private readonly Dictionary<string, Candidate> byId;

    public PlanScope(CityModel city, PlanRequest request, EarlierPlan? earlier)
    {
        City = city;
        Request = request;
        Travel = new TourTravel(city, request.Wishes);
        Days = [.. request.Wishes.Days.Select(day => new DayFrame(day, request, city.Clock, earlier))];
        Candidates = Candidate.All(city, request);
        Limits = VisitLimit.All(request.Wishes, Days);
        byId = Candidates.ToDictionary(candidate => candidate.View.Id);
    }

    public CityModel City { get; }

    public PlanRequest Request { get; }

    public TourWishes Wishes => Request.Wishes;

    public TourTravel Travel { get; }

    public IReadOnlyList<DayFrame> Days { get; }

    public IReadOnlyList<Candidate> Candidates { get; }

    public IReadOnlyList<VisitLimit> Limits { get; }

    public bool HasOwnTravelTimes => Wishes.TravelTimes is { Count: > 0 } || City.TravelTimes.Count > 0;

    public Candidate? CandidateOf(TourVisit visit) => byId.GetValueOrDefault(City.Find(visit.SightId)?.View.Id ?? "");

    public bool IsBarredBySteps(Candidate candidate) =>
        Wishes.Mode == TourMode.StepFree && candidate is { View.StepFree: false, IsRequired: false };

    /// <summary>Whether the day could hold this visit if it had no other.</summary>
    public bool FitsAlone(Candidate candidate, DayFrame day)
    {
        var arrive = day.FirstMinute + Travel.Minutes(day.From, candidate.Sight.Waypoint);
        var latest = day.LastMinute - Travel.Minutes(candidate.Sight.Waypoint, day.To) - candidate.Minutes;
        return arrive <= latest && IsOpenBetween(candidate, day, arrive, latest);
    }

    /// <summary>Whether a visit could start between two minutes of the day.</summary>
    public bool IsOpenBetween(Candidate candidate, DayFrame day, int first, int last) =>
        candidate
            .WindowsOn(day, City)
            .Any(open => Math.Max(first, open.Window.Open) <= Math.Min(last, open.Window.Close));
}
