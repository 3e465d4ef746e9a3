using Wayfare.Contracts;
using Wayfare.Tours.Domain;
using Wayfare.Tours.Sights;

namespace Wayfare.Tours.Planning;

/// <summary>A limit on money or visits.</summary>
/// <param name="Day">Null for the whole tour.</param>
/// <param name="Use">What a visit uses, from its category, its price and whether it is a filler.</param>
/// <param name="Name">As it stands in a sentence.</param>
internal sealed record VisitLimit(
    int Limit,
    DayFrame? Day,
    Func<string, Money, bool, int> Use,
    LeftOutReason Reason,
    string Name
)
{
    /// <summary>Without it, days in a well-mapped city fill up with plaques.</summary>
    private const int FillersPerDay = 3;

    public static List<VisitLimit> All(TourWishes wishes, IReadOnlyList<DayFrame> days)
    {
        var all = ByCategory(wishes.CategoryCaps, day: null).ToList();
        if (wishes.Budget is { } budget)
            all.Add(
                new(
                    (int)budget.Amount,
                    null,
                    (_, price, _) => (int)price.Amount,
                    LeftOutReason.OverBudget,
                    $"the budget of {Currencies.Text(budget)}"
                )
            );
        foreach (var day in days)
        {
            all.AddRange(ByCategory(wishes.CategoryCapsPerDay, day));
            all.Add(
                new(
                    FillersPerDay,
                    day,
                    (_, _, isFiller) => isFiller ? 1 : 0,
                    LeftOutReason.Cap,
                    $"the cap of {FillersPerDay} minor sights a day"
                )
            );
            var maxVisits = day.Wish.MaxVisits ?? wishes.MaxVisitsPerDay;
            if (maxVisits is { } most)
                all.Add(new(most, day, (_, _, _) => 1, LeftOutReason.Cap, $"the cap of {most} visits a day"));
        }

        return all;
    }

    public int UseOf(Candidate candidate) => Use(candidate.View.Category, candidate.View.Price, candidate.IsFiller);

    /// <summary>What is left after these visits.</summary>
    public int LeftAfter(IEnumerable<(DateOnly Date, TourVisit Visit)> visits) =>
        (int)
            Math.Max(
                0,
                Limit
                    - visits
                        .Where(entry => Day is null || entry.Date == Day.Wish.Date)
                        .Sum(entry => (long)Use(entry.Visit.Category, entry.Visit.Price, false))
            );

    private static IEnumerable<VisitLimit> ByCategory(IReadOnlyDictionary<string, int>? caps, DayFrame? day) =>
        (caps ?? new Dictionary<string, int>()).Select(cap => new VisitLimit(
            cap.Value,
            day,
            (category, _, _) => category == Categories.Normalise(cap.Key) ? 1 : 0,
            LeftOutReason.Cap,
            $"the cap of {cap.Value} in the category {cap.Key}{(day is null ? "" : " a day")}"
        ));
}
