using NodaTime;
using Wayfare.Contracts;
using Wayfare.Geo.Streets;
using Wayfare.Tours.Engine.Hours;
using Wayfare.Tours.Sights;
using Wayfare.Tours.Travel;

namespace Wayfare.Tours.Domain;

/// <summary>A sight with its category's defaults applied and its hours read.</summary>
/// <param name="Hours">Null if they cannot be read.</param>
/// <param name="IsMinor">A plaque, a fountain or the like, which nobody scored and little speaks for.</param>
internal sealed record CitySight(Sight View, Waypoint Waypoint, OpeningHours? Hours, bool IsMinor);

/// <summary>A city ready to plan in. It never changes, and is shared between threads.</summary>
internal sealed class CityModel
{
    private const double MinorScore = 8;
    private const double FameOfALongVisit = 3.5;

    private readonly Dictionary<string, CitySight> byId = [];
    private readonly Lazy<SightDistances>[] distances;
    private readonly PublicHolidays? holidays;

    /// <param name="settings">As <see cref="CitySettingsValidator.Normalise"/> gives them.</param>
    public CityModel(
        CitySettings settings,
        IReadOnlyList<SightFacts> sights,
        StreetMap streets,
        IReadOnlyList<TravelTime> travelTimes,
        long version = 0
    )
    {
        Settings = settings;
        Streets = streets;
        Version = version;
        Clock = new CityClock(DateTimeZoneProviders.Tzdb[settings.TimeZone]);
        holidays = PublicHolidays.Of(settings.Country);
        Sights = [.. sights.Select(Complete)];
        foreach (var sight in Sights)
        {
            foreach (var id in sight.View.MergedIds.Append(sight.View.Id))
                byId[id] = sight;
        }

        TravelTimes = IndexTravelTimes(travelTimes);
        distances =
        [
            .. Enum.GetNames<TourMode>()
                .Select(mode => new Lazy<SightDistances>(() =>
                    new SightDistances(
                        streets.RouterFor(Enum.Parse<TravelMode>(mode)),
                        sights.Select(sight => sight.Position)
                    )
                )),
        ];
    }

    public long Version { get; }

    public CitySettings Settings { get; }

    public string Currency => Settings.Currency!;

    public CityClock Clock { get; }

    public IReadOnlyList<CitySight> Sights { get; }

    public StreetMap Streets { get; }

    public Dictionary<(string From, string To), ushort> TravelTimes { get; }

    /// <summary>By its id or that of a duplicate.</summary>
    public CitySight? Find(string id) => byId.GetValueOrDefault(id);

    public SightDistances DistancesFor(TourMode mode) => distances[(int)mode].Value;

    public HoursContext ContextOf(CitySight sight) =>
        new(holidays, (sight.View.Position.Lat, sight.View.Position.Lon), Clock.OffsetAtNoon);

    /// <summary>Whole minutes by pair. Of a pair that is given twice, the last counts.</summary>
    public Dictionary<(string, string), ushort> IndexTravelTimes(IReadOnlyList<TravelTime> times)
    {
        var index = new Dictionary<(string, string), ushort>(times.Count);
        foreach (var time in times)
            index[(Find(time.From)?.View.Id ?? time.From, Find(time.To)?.View.Id ?? time.To)] =
                SightDistances.ToMinutes(time.Minutes * 60);
        return index;
    }

    private CitySight Complete(SightFacts facts, int index)
    {
        var defaults = Categories.DefaultsOf(facts.Category, Settings.Categories);
        var text = facts.OpeningHours ?? defaults.OpeningHours!;
        var hoursAssumed = facts.OpeningHours is null;

        // Hours such as "Mo off" say only when it is closed, so they are laid over the category's.
        var overDefault = $"{defaults.OpeningHours}; {text}";
        if (
            OpeningHours.TryParse(text, out var hours, out var error)
            && hours.NamesOnlyClosingDays
            && OpeningHours.TryParse(overDefault, out var completed, out _)
        )
        {
            text = overDefault;
            hours = completed;
            hoursAssumed = true;
        }

        var score = facts.Score ?? Math.Round(defaults.Score!.Value * (facts.Fame ?? 1), 1);
        var view = new Sight(
            facts.Id,
            facts.Name,
            facts.Position,
            facts.Category,
            score,
            VisitMinutesOf(facts, defaults),
            text,
            hoursAssumed,
            error,
            new Money(PriceOf(facts, defaults), Currency),
            PriceAssumed: facts is { Price: null, HasFee: true },
            facts.StepFree,
            facts.MergedIds
        );
        var isMinor = facts is { Score: null, Fame: not null } && score < MinorScore;
        return new CitySight(view, new Waypoint(facts.Position, facts.Id, index), hours, isMinor);
    }

    /// <summary>
    /// A famous sight takes twice its category's standard time, unless the city has set that time itself.
    /// </summary>
    private int VisitMinutesOf(SightFacts facts, CategoryDefaults defaults)
    {
        if (facts.VisitMinutes is { } stated)
            return stated;

        var isCitysOwnDefault = Settings.Categories?.GetValueOrDefault(facts.Category)?.VisitMinutes is not null;
        var isLongVisit = facts.Fame >= FameOfALongVisit && !isCitysOwnDefault;
        return defaults.VisitMinutes!.Value * (isLongVisit ? 2 : 1);
    }

    private long PriceOf(SightFacts facts, CategoryDefaults defaults)
    {
        if (facts.Price is { } stated)
            return (long)Math.Min(int.MaxValue, Math.Round(stated * Currencies.MinorUnitsPerMajor(Currency)));

        return facts.HasFee ? defaults.Price!.Value : 0;
    }
}
