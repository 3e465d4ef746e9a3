using Wayfare.Seats.Domain;
using Wayfare.Seats.Engine;

namespace Wayfare.Seats.Matching;

/// <summary>How surely two trips are one train, from the weakest to the strongest.</summary>
internal enum Likeness
{
    None,

    /// <summary>Enough to stop selling, and not enough to follow.</summary>
    Possible,

    /// <summary>Most stations, at nearly the same times.</summary>
    Near,

    /// <summary>The same stations at the same times.</summary>
    Exact,

    /// <summary>The same train number and date.</summary>
    Number,
}

/// <summary>What speaks for an old trip and a new one being one train.</summary>
internal sealed class Evidence
{
    /// <summary>Beyond this, trips without a common number are not even suspected.</summary>
    public const int PossibleSeconds = 3 * 3600;

    public const int AlongsideSeconds = 5 * 60;

    private const int NearSeconds = 30 * 60;
    private const int SameNumberSeconds = 12 * 3600;

    /// <param name="isNumberUnique">
    /// Whether no other train of that date has their number, so that it is no mere name of a line.
    /// </param>
    public Evidence(DatedTrip old, DatedTrip current, bool isNumberUnique)
    {
        Old = old;
        New = current;
        var from = old.Pattern;
        var to = current.Pattern;
        var positions = Alignment.Of(from.Stations.Length, to.Stations.Length, (i, j) =>
            from.Stations[i] == to.Stations[j] ? ShiftOf(i, j) : null
        );
        var shared = Enumerable.Range(0, positions.Length).Where(i => positions[i] != Alignment.None).ToList();
        var shifts = shared.ConvertAll(i => ShiftOf(i, positions[i]));

        SharedCalls = shared.Count;
        MeanShiftSeconds = shifts.DefaultIfEmpty(long.MaxValue).Average();
        Likeness = Judge(shifts, isNumberUnique);
        if (shared.Count > 0)
        {
            OldLegs = new LegRange(shared[0], shared[^1]);
            NewLegs = new LegRange(positions[shared[0]], positions[shared[^1]]);
        }
    }

    public DatedTrip Old { get; }

    public DatedTrip New { get; }

    public Likeness Likeness { get; }

    public int SharedCalls { get; }

    public double MeanShiftSeconds { get; }

    /// <summary>From the first common station to the last, on the old trip.</summary>
    public LegRange OldLegs { get; }

    /// <summary>The same stretch on the new trip.</summary>
    public LegRange NewLegs { get; }

    public bool HaveOneName => Old.Pattern.Name == New.Pattern.Name;

    public bool HaveOneId => Old.Id == New.Id;

    public bool HaveOtherNumbers =>
        Old.Pattern.Number is not null && New.Pattern.Number is not null && Old.Pattern.Number != New.Pattern.Number;

    public static bool ShareALeg(LegRange first, LegRange second) => first.From < second.To && second.From < first.To;

    /// <summary>Whether only names and ids could choose between the two.</summary>
    public bool IsTiedWith(Evidence other)
    {
        var toleranceSeconds = Likeness == Likeness.Near ? AlongsideSeconds : 0;
        return Likeness == other.Likeness
            && SharedCalls == other.SharedCalls
            && Math.Abs(MeanShiftSeconds - other.MeanShiftSeconds) <= toleranceSeconds;
    }

    /// <summary>
    /// A train that now ends at a station still arrives when it did, so the closer of the two times counts.
    /// </summary>
    private long ShiftOf(int oldCall, int newCall)
    {
        var startsApart = New.StartSeconds - Old.StartSeconds;
        var arrivalShift = startsApart + New.Pattern.Arrivals[newCall] - Old.Pattern.Arrivals[oldCall];
        var departureShift = startsApart + New.Pattern.Departures[newCall] - Old.Pattern.Departures[oldCall];
        return Math.Min(Math.Abs(arrivalShift), Math.Abs(departureShift));
    }

    private Likeness Judge(List<long> shifts, bool isNumberUnique)
    {
        var shorter = Math.Min(Old.Pattern.Stations.Length, New.Pattern.Stations.Length);
        var longer = Math.Max(Old.Pattern.Stations.Length, New.Pattern.Stations.Length);
        var same = shifts.Count(shift => shift == 0);
        var near = shifts.Count(shift => shift <= NearSeconds);
        var possible = shifts.Count(shift => shift <= PossibleSeconds);

        // A format 1 run has no number but in its name.
        var haveOneNumber =
            New.Pattern.Number is not null
            && (Old.Pattern.Number == New.Pattern.Number || (Old.Pattern.Number is null && HaveOneName));
        var haveOneNumberAndDate = haveOneNumber && Old.Id.Day == New.Id.Day;
        var shareALegThatDay = shifts.Count(shift => shift <= SameNumberSeconds) >= 2;
        if (haveOneNumber && same >= 2)
            return Likeness.Number;

        if (haveOneNumberAndDate && isNumberUnique && shareALegThatDay)
            return Likeness.Number;

        if (same == longer)
            return Likeness.Exact;

        var isMostlyNear =
            near >= 2 && (near * 2 > longer || (near == shorter && near * 2 == longer) || same == shorter);
        if (isMostlyNear && !HaveOtherNumbers)
            return Likeness.Near;

        var isMostlyPossible = possible >= 2 && possible * 2 > shorter && !HaveOtherNumbers;
        var sharesStretch =
            near >= 2 && (isMostlyNear || !HaveOtherNumbers || shifts.Count(shift => shift <= AlongsideSeconds) >= 2);
        var isSuspectByNumber = haveOneNumberAndDate && (isNumberUnique || shareALegThatDay);
        return isSuspectByNumber || isMostlyPossible || sharesStretch ? Likeness.Possible : Likeness.None;
    }
}
