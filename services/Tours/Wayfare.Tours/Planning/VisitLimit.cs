using Wayfare.Contracts;
using Wayfare.Tours.Sights;

namespace Wayfare.Tours.Planning;

/// <summary>A limit on money or visits.</summary>
/// <param name="Date">Null for the whole tour.</param>
/// <param name="Use">What a visit uses, from its category, its price and whether it is a filler.</param>
/// <param name="Name">As it stands in a sentence.</param>
internal sealed record VisitLimit(
    int Limit,
    DateOnly? Date,
    Func<string, Money, bool, int> Use,
    LeftOutReason Reason,
    string Name
)
{
    /// <summary>Without it, days in a well-mapped city fill up with plaques.</summary>
    private const int FillersPerDay = 3;

    public static List<VisitLimit> All(TourWishes wishes, IReadOnlyList<DayFrame> days)
    {
        var all = ByCategory(wishes.CategoryCaps, date: null).ToList();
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
        foreach (var parts in days.GroupBy(day => day.Wish.Date))
        {
            all.AddRange(ByCategory(wishes.CategoryCapsPerDay, parts.Key));
            all.Add(
                new(
                    FillersPerDay,
                    parts.Key,
                    (_, _, isFiller) => isFiller ? 1 : 0,
                    LeftOutReason.Cap,
                    $"the cap of {FillersPerDay} minor sights a day"
                )
            );
            var maxVisits = parts.Min(day => day.Wish.MaxVisits) ?? wishes.MaxVisitsPerDay;
            if (maxVisits is { } most)
                all.Add(new(most, parts.Key, (_, _, _) => 1, LeftOutReason.Cap, $"the cap of {most} visits a day"));
        }

        return all;
    }

    public bool Covers(DateOnly date) => (Date ?? date) == date;

    public int UseOf(Candidate candidate) =>
        candidate.IsEatery ? 0 : Use(candidate.View.Category, candidate.View.Price, candidate.IsFiller);

    private static IEnumerable<VisitLimit> ByCategory(IReadOnlyDictionary<string, int>? caps, DateOnly? date) =>
        (caps ?? new Dictionary<string, int>()).Select(cap => new VisitLimit(
            cap.Value,
            date,
            (category, _, _) => category == Categories.Normalise(cap.Key) ? 1 : 0,
            LeftOutReason.Cap,
            $"the cap of {cap.Value} in the category {cap.Key}{(date is null ? "" : " a day")}"
        ));
}
