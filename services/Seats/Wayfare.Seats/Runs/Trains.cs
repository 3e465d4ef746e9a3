using System.Collections.Concurrent;

namespace Wayfare.Seats.Runs;

/// <summary>Checks lists of coaches and turns them into trains. Runs with the same coaches share one.</summary>
internal static class Trains
{
    private const int MaxSharedSeats = 2_000_000;
    private static readonly ConcurrentDictionary<string, Train> Shared = new();

    public static void Validate(IReadOnlyList<Coach> coaches)
    {
        Check.Count(coaches, "coaches", 1, SeatsLimits.CoachesPerRun);
        var numbers = new HashSet<string>();
        foreach (var (i, coach) in coaches.Index())
        {
            Check.Id(coach.Number, $"coaches[{i}].number");
            Check.Text(coach.Number, $"coaches[{i}].number", 20);
            Check.That(numbers.Add(coach.Number), $"coaches[{i}].number", "is also the number of an earlier coach.");
            Check.Range(coach.Seats, $"coaches[{i}].seats", 1, SeatsLimits.SeatsPerCoach);
            Check.Range(coach.SeatsPerRow, $"coaches[{i}].seatsPerRow", 1, 12);
            Check.Count(coach.WheelchairPlaces, $"coaches[{i}].wheelchairPlaces", 0, 100);
            foreach (var place in coach.WheelchairPlaces ?? [])
                Check.Range(place, $"coaches[{i}].wheelchairPlaces", 1, coach.Seats);
        }

        Check.That(coaches.Sum(coach => coach.Seats) <= SeatsLimits.SeatsPerRun, "coaches", $"have more than {SeatsLimits.SeatsPerRun} seats in all.");
    }

    public static Train Of(IReadOnlyList<Coach> coaches) => Shared.GetOrAdd(
        Convert.ToBase64String(Document.Of(coaches)),
        static (_, coaches) =>
        {
            if (Shared.Values.Sum(train => train.Seats) > MaxSharedSeats)
                Shared.Clear();
            return new Train([.. coaches.Select(coach => new CoachLayout(coach.Number, coach.Seats, coach.SeatsPerRow ?? 4, coach.Class == 1, coach.Quiet == true, coach.WheelchairPlaces))]);
        },
        coaches);

    /// <summary>The class of those who ask for none: second, or first on a train that has no other.</summary>
    public static int DefaultClass(IReadOnlyList<Coach> coaches) => coaches.All(coach => coach.Class == 1) ? 1 : 2;
}
