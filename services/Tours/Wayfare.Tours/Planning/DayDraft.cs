namespace Wayfare.Tours.Planning;

/// <summary>A day's stops in order, before they have times.</summary>
internal sealed record DayDraft(IReadOnlyList<Candidate> Stops, bool HasLunch)
{
    public static DayDraft Empty { get; } = new([], HasLunch: false);

    public DayDraft With(Candidate stop, int index) =>
        this with
        {
            Stops = [.. Stops.Take(index), stop, .. Stops.Skip(index)],
        };

    public DayDraft Without(Candidate stop) => this with { Stops = [.. Stops.Where(other => other != stop)] };
}

/// <summary>What a day is worth. Each field outweighs all after it.</summary>
/// <param name="RealMeals">1 if lunch is at a real place, as the traveller asked.</param>
internal readonly record struct DayWorth(int MustSees, int Lunches, int RealMeals, double Score, int TravelMinutes)
{
    public (int, int, int, double, int) Rank => (MustSees, Lunches, RealMeals, Math.Round(Score, 6), -TravelMinutes);

    public bool Beats(DayWorth other) => Rank.CompareTo(other.Rank) > 0;
}
