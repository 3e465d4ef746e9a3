using System.Globalization;

namespace Wayfare.Seats.Engine;

/// <summary>Seats that can stand in for each other. A ticket is sold in one pool and stays in it.</summary>
public enum Pool : byte { Second, First, SecondWheelchair, FirstWheelchair }

/// <summary>What a passenger would like, and what a seat offers.</summary>
[Flags]
public enum Wishes : byte { None = 0, Window = 1, Aisle = 2, Quiet = 4 }

public enum Closeness { SideBySide, SameCoach, Split }

/// <summary>Seats are numbered from 1, row by row, from one window to the other. The aisle runs down the middle.</summary>
public sealed record CoachLayout(string Number, int Seats, int SeatsPerRow = 4, bool IsFirstClass = false, bool IsQuiet = false, IReadOnlyList<int>? WheelchairPlaces = null);

/// <summary>The seats of a train, counted from 0 through all coaches. It never changes, so runs can share it.</summary>
public sealed class Train
{
    internal const int PoolCount = 4;

    private readonly int[] firstSeats;
    private readonly Dictionary<string, int> coachByNumber = [];
    private readonly Pool[] pools;
    private readonly Wishes[] features;
    private readonly SeatSet[] seatsByPool;
    private readonly SeatSet[] seatsByWishes;

    public Train(IReadOnlyList<CoachLayout> coaches)
    {
        Coaches = coaches;
        firstSeats = new int[coaches.Count + 1];
        for (var coach = 0; coach < coaches.Count; coach++)
        {
            ArgumentOutOfRangeException.ThrowIfNegativeOrZero(Math.Min(coaches[coach].Seats, coaches[coach].SeatsPerRow), nameof(coaches));
            coachByNumber.Add(coaches[coach].Number, coach);
            firstSeats[coach + 1] = firstSeats[coach] + coaches[coach].Seats;
        }

        pools = [.. coaches.SelectMany(coach => Enumerable.Range(1, coach.Seats).Select(number => PoolOf(coach.IsFirstClass, coach.WheelchairPlaces?.Contains(number) == true)))];
        features = [.. coaches.SelectMany(coach => Enumerable.Range(0, coach.Seats).Select(index => FeaturesOf(coach, index % coach.SeatsPerRow)))];
        seatsByPool = [.. Enum.GetValues<Pool>().Select(pool => SeatSet.Where(Seats, seat => pools[seat] == pool))];
        seatsByWishes = [.. Enumerable.Range(0, 8).Select(wishes => SeatSet.Where(Seats, seat => Unmet(seat, (Wishes)wishes) == Wishes.None))];
    }

    public IReadOnlyList<CoachLayout> Coaches { get; }

    public int Seats => firstSeats[^1];

    public static Pool PoolOf(bool isFirstClass, bool isWheelchair) => (Pool)((isFirstClass ? 1 : 0) + (isWheelchair ? 2 : 0));

    public static bool IsFirstClass(Pool pool) => pool is Pool.First or Pool.FirstWheelchair;

    public static bool IsWheelchair(Pool pool) => pool >= Pool.SecondWheelchair;

    public Pool PoolOf(int seat) => pools[seat];

    public Wishes FeaturesOf(int seat) => features[seat];

    public Wishes Unmet(int seat, Wishes wishes) => wishes & ~features[seat];

    public int CoachOf(int seat) => Array.BinarySearch(firstSeats, seat) is var found && found >= 0 ? found : ~found - 1;

    public IEnumerable<int> SeatsOf(int coach) => Enumerable.Range(firstSeats[coach], Coaches[coach].Seats);

    public int? FindCoach(string number) => coachByNumber.TryGetValue(number, out var coach) ? coach : null;

    /// <summary>The coach's number and the seat's, such as <c>7-12</c>.</summary>
    public string NameOf(int seat)
    {
        var coach = CoachOf(seat);
        return string.Create(CultureInfo.InvariantCulture, $"{Coaches[coach].Number}-{seat - firstSeats[coach] + 1}");
    }

    public int? FindSeat(string name)
    {
        var dash = name.LastIndexOf('-');
        return dash > 0 && FindCoach(name[..dash]) is { } coach && int.TryParse(name.AsSpan(dash + 1), NumberStyles.None, CultureInfo.InvariantCulture, out var number)
            && number >= 1 && number <= Coaches[coach].Seats ? firstSeats[coach] + number - 1 : null;
    }

    /// <summary>Side by side means consecutive numbers in one coach, in as few rows as that many people need.</summary>
    public Closeness ClosenessOf(IReadOnlyCollection<int> seats)
    {
        var (first, last) = (seats.Min(), seats.Max());
        if (CoachOf(first) != CoachOf(last))
            return Closeness.Split;
        return last - first + 1 == seats.Count && IsBlock(first, seats.Count) ? Closeness.SideBySide : Closeness.SameCoach;
    }

    internal bool IsBlock(int first, int count)
    {
        var coach = CoachOf(first);
        var (index, perRow) = (first - firstSeats[coach], Coaches[coach].SeatsPerRow);
        return index + count <= Coaches[coach].Seats && ((index % perRow) + count - 1) / perRow == (count - 1) / perRow;
    }

    internal SeatSet SeatsIn(Pool pool) => seatsByPool[(int)pool];

    internal SeatSet SeatsWith(Wishes wishes) => seatsByWishes[(int)wishes];

    private static Wishes FeaturesOf(CoachLayout coach, int column)
    {
        var aisleAfter = (coach.SeatsPerRow - 1) / 2;
        return (column == 0 || column == coach.SeatsPerRow - 1 ? Wishes.Window : Wishes.None)
            | (column == aisleAfter || column == aisleAfter + 1 ? Wishes.Aisle : Wishes.None)
            | (coach.IsQuiet ? Wishes.Quiet : Wishes.None);
    }
}
