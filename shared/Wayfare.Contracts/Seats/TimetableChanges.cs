namespace Wayfare.Contracts;

/// <summary>What a new version of a timetable means for the sold runs that have not yet ended.</summary>
/// <param name="SoldRuns">How many such runs there are.</param>
/// <param name="Renumbered">How many have other trip ids now, and nothing else.</param>
/// <param name="Retimed">How many have other times or stops.</param>
/// <param name="Withdrawn">How many are no longer in the timetable.</param>
/// <param name="InDoubt">How many are off sale until an operator links or splits them.</param>
/// <param name="Restored">How many are on sale again.</param>
/// <param name="Runs">The first thousand that change, the gravest first.</param>
public sealed record TimetableChanges(
    int SoldRuns,
    int Renumbered,
    int Retimed,
    int Withdrawn,
    int InDoubt,
    int Restored,
    IReadOnlyList<RunChange> Runs
);

/// <summary>What a new version of a timetable means for one sold run.</summary>
/// <param name="RunId">The id of the run, which stays.</param>
/// <param name="Name">The train's public name.</param>
/// <param name="Change">
/// <c>in-doubt</c>, <c>withdrawn</c>, <c>retimed</c>, <c>restored</c> or <c>renumbered</c>.
/// </param>
/// <param name="Trips">The <c>trip_id</c>s that the train has now.</param>
/// <param name="Tickets">How many live tickets it has.</param>
public sealed record RunChange(string RunId, string? Name, string Change, IReadOnlyList<string> Trips, int Tickets);

/// <summary>Two runs that may be one train. Both are off sale until an operator links or splits them.</summary>
/// <param name="Run">The run that was sold.</param>
/// <param name="Other">The run that may be the same train.</param>
/// <param name="ClashingSeats">The seats that are sold twice, if they are one train.</param>
public sealed record RunDoubt(Run Run, Run Other, IReadOnlyList<SeatClash> ClashingSeats);

/// <summary>Two tickets for one seat on one leg.</summary>
/// <param name="Seat">The seat as coach-number, such as <c>1-12</c>.</param>
/// <param name="TicketId">The ticket on the first run.</param>
/// <param name="OtherTicketId">The ticket on the other run.</param>
public sealed record SeatClash(string Seat, string TicketId, string OtherTicketId);

/// <summary>Names the second run of a link or a split.</summary>
/// <param name="RunId">The id of a run of the same timetable, or an id built from one of its trips.</param>
public sealed record OtherRun(string RunId);
