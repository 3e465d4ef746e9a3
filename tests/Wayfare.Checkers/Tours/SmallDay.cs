namespace Wayfare.Checkers.Tours;

/// <summary>A sight of a <see cref="SmallDay"/>. Times are minutes after midnight.</summary>
public sealed record SmallSight(double Score, int Minutes, int Opens, int Closes, bool IsRestaurant = false);

/// <summary>The best day by brute force: every order of every subset, with lunch in every place.</summary>
/// <param name="Travel">Minutes between sights. The last row and column are the hotel's.</param>
/// <param name="Lunch">Its earliest start, latest end and length.</param>
/// <param name="WeighsDetours">No run of visits may add more travel than 30 minutes and twice their length.</param>
public sealed record SmallDay(
    SmallSight[] Sights,
    int[,] Travel,
    int Start,
    int End,
    (int From, int To, int Minutes)? Lunch,
    int MaxTravel,
    bool WeighsDetours
)
{
    private int Hotel => Sights.Length;

    /// <summary>The highest score, and the least travel that gives it.</summary>
    public (double Score, int Travel) Best()
    {
        var best = (Score: 0.0, Travel: 0);
        void Try(int[] order)
        {
            int[] route = [Hotel, .. order, Hotel];
            var score = order.Sum(sight => Sights[sight].Score);
            var travel = TravelOf(route);
            var isBetter = score > best.Score || (score == best.Score && travel < best.Travel);
            if (isBetter && travel <= MaxTravel && !HasNeedlessDetour(route) && IsOnTime(route))
                best = (score, travel);
            foreach (var next in Enumerable.Range(0, Sights.Length).Where(sight => !order.Contains(sight)))
                Try([.. order, next]);
        }

        Try([]);
        return best;
    }

    private int TravelOf(int[] route) => Enumerable.Range(1, route.Length - 1).Sum(i => Travel[route[i - 1], route[i]]);

    private bool HasNeedlessDetour(int[] route) =>
        WeighsDetours
        && Enumerable
            .Range(0, route.Length)
            .SelectMany(from => Enumerable.Range(from + 1, route.Length - from - 1).Select(to => route[from..(to + 1)]))
            .Any(run =>
                TravelOf(run) - Travel[run[0], run[^1]] > 30 + (2 * run[1..^1].Sum(sight => Sights[sight].Minutes))
            );

    private bool IsOnTime(int[] route)
    {
        if (Lunch is not { } lunch)
            return Walk(route, -1, "");
        bool CanBeLunch(SmallSight sight) =>
            sight.IsRestaurant
            && Math.Max(sight.Opens, lunch.From)
                <= Math.Min(sight.Closes - sight.Minutes, lunch.To - Math.Min(lunch.Minutes, sight.Minutes));
        var restaurant = Array.FindIndex(route, place => place != Hotel && CanBeLunch(Sights[place]));
        return restaurant >= 0
            ? Walk(route, restaurant, "meal")
            : Enumerable
                .Range(0, route.Length)
                .Any(at => Walk(route, at, "before") || Walk(route, at, "after") || Walk(route, at, "inside"));
    }

    /// <summary>
    /// Goes through the day, with lunch before, after, inside or as the visit at one place of the route.
    /// </summary>
    private bool Walk(int[] route, int lunchAt, string how)
    {
        var (from, to, length) = Lunch.GetValueOrDefault();
        var time = Start;
        for (var i = 0; i < route.Length; i++)
        {
            var sight = route[i] == Hotel ? new SmallSight(0, 0, 0, int.MaxValue) : Sights[route[i]];
            var lunch = i == lunchAt ? how : "";
            time += i == 0 ? 0 : Travel[route[i - 1], route[i]];
            if (lunch == "before")
                time = Math.Max(time, from) + length;
            var isLate = lunch == "before" && time > to;
            time = Math.Max(time, sight.Opens);
            if (lunch == "inside")
            {
                time = Math.Max(time, from - sight.Minutes) + length;
                isLate = sight.Minutes < 120 || time > to;
            }
            if (lunch == "meal")
            {
                time = Math.Max(time, from);
                isLate = time + Math.Min(length, sight.Minutes) > to;
            }
            time += sight.Minutes;
            if (isLate || time > sight.Closes)
                return false;
            if (lunch == "after")
                time = Math.Max(time, from) + length;
            if (lunch == "after" && time > to)
                return false;
        }
        return time <= End;
    }
}
