using Wayfare.Contracts;
using Wayfare.Tours.Domain;
using Wayfare.Tours.Sights;

namespace Wayfare.Tours.Planning;

/// <summary>Applies a traveller's wishes to a city's sights.</summary>
internal sealed class CandidateList
{
    private readonly CityModel city;
    private readonly TourWishes wishes;
    private readonly HashSet<string> unwanted;
    private readonly ILookup<string, string> required;
    private readonly ILookup<string, Pin> pins;
    private readonly ILookup<string, TimedTicket> tickets;
    private readonly ILookup<string, int?> lengths;
    private readonly ILookup<string, double> interests;
    private readonly CitySight? lunchPlace;

    public CandidateList(CityModel city, PlanRequest request)
    {
        string Key(string id) => city.Find(id)?.View.Id ?? id;

        this.city = city;
        wishes = request.Wishes;
        unwanted = [.. (wishes.NeverSee ?? []).Concat(request.Here?.Visited ?? []).Select(Key)];
        required = WishEdits.WantedIds(wishes).ToLookup(Key);
        pins = (wishes.Pins ?? []).ToLookup(pin => Key(pin.SightId));
        tickets = (wishes.Tickets ?? []).ToLookup(ticket => Key(ticket.SightId));
        lengths = (wishes.VisitMinutes ?? new Dictionary<string, int>()).ToLookup(
            length => Key(length.Key),
            length => (int?)length.Value
        );
        interests = (wishes.Interests ?? new Dictionary<string, double>()).ToLookup(
            interest => Categories.Normalise(interest.Key),
            interest => interest.Value
        );
        lunchPlace = wishes.Lunch?.SightId is { } id ? city.Find(id) : null;
    }

    private double PaceFactor =>
        wishes.Pace switch
        {
            Pace.Relaxed => 1.25,
            Pace.Fast => 0.75,
            _ => 1,
        };

    /// <summary>Every sight that the wishes do not rule out, and that has not been visited.</summary>
    public List<Candidate> Visits() =>
        [
            .. city
                .Sights.Where(sight => ReferenceEquals(city.Find(sight.View.Id), sight))
                .Concat(city.OwnStops)
                .Where(IsWanted)
                .Select(VisitTo),
        ];

    /// <summary>The real places at which the traveller asked to eat.</summary>
    public List<Candidate> Eateries()
    {
        if (wishes.Lunch is not { } lunch)
            return [];
        var restaurants = city.Sights.Where(sight =>
            lunch.AtRestaurant
            && Categories.ServesMeals(sight.View.Category)
            && !unwanted.Contains(sight.View.Id)
            && !(wishes.Mode == TourMode.StepFree && sight.View.StepFree == false)
        );
        return
        [
            .. (lunchPlace is null ? restaurants : [lunchPlace])
                .Where(sight => !required.Contains(sight.View.Id))
                .Select(sight => new Candidate
                {
                    Sight = sight,
                    View = sight.ViewIn(wishes.Language),
                    Id = sight.View.Id,
                    Minutes = lunch.Minutes,
                    ServesMeals = true,
                    IsEatery = true,
                }),
        ];
    }

    private bool IsWanted(CitySight sight)
    {
        var view = sight.View;
        if (unwanted.Contains(view.Id))
            return false;
        var isOffered = !view.OnRequest || interests.Contains(view.Category);
        return required.Contains(view.Id)
            || (isOffered && sight != lunchPlace && view.Score * interests[view.Category].LastOrDefault(1) > 0);
    }

    private Candidate VisitTo(CitySight sight)
    {
        var view = sight.View;
        var ticket = tickets[view.Id].FirstOrDefault();
        var pin = pins[view.Id].FirstOrDefault();
        var interest = interests[view.Category].LastOrDefault(1);
        var isRequired = required.Contains(view.Id);
        var isOwnStop = sight.Waypoint.Sight < 0;
        var usualMinutes = (int)Math.Ceiling(view.VisitMinutes * (isOwnStop ? 1 : PaceFactor));
        return new Candidate
        {
            Sight = sight,
            View = sight.ViewIn(wishes.Language),
            Id = required[view.Id].FirstOrDefault(view.Id),
            Minutes = ticket?.Minutes ?? pin?.Minutes ?? lengths[view.Id].LastOrDefault() ?? usualMinutes,
            Score = view.Score * interest,
            IsRequired = isRequired,
            Pin = ticket is null ? pin : new Pin(ticket.SightId, ticket.Date, ticket.Start),
            HasTicket = ticket is not null,
            IsFiller = sight.IsMinor && interest <= 1 && !isRequired && !view.OnRequest,
            ServesMeals = Categories.ServesMeals(view.Category) || sight == lunchPlace,
        };
    }
}
