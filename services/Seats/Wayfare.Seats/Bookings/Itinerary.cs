using Wayfare.Seats.Runs;

namespace Wayfare.Seats.Bookings;

/// <summary>A stretch of one run that a booking rides.</summary>
internal sealed record Stage(RunState Run, LegRange Legs)
{
    public Call From => Run.Definition.Calls[Legs.From];

    public Call To => Run.Definition.Calls[Legs.To];

    public BookedSegment Segment() => new(Run.Id, From.Station, To.Station, From.ExpectedDeparture, To.ExpectedArrival) { FromCall = Legs.From, ToCall = Legs.To };
}

/// <summary>Turns a request's segments into stages, and says whether they can be sold.</summary>
internal static class Itinerary
{
    public static void Validate(IReadOnlyList<Segment> segments)
    {
        Check.Count(segments, "segments", 1, SeatsLimits.Segments);
        for (var i = 0; i < segments.Count; i++)
        {
            if (segments[i].RunId.Length > SeatsLimits.RunIdLength || segments.Take(i).Any(earlier => earlier.RunId == segments[i].RunId))
                throw new BadInputException($"segments[{i}].runId", "is too long, or names a run that an earlier segment rides. Book each stay on one train by itself.");
        }
    }

    public static async ValueTask<(Stage[] Stages, Answer? Refusal)> ResolveAsync(RunTurn turn, RunFinder runs, IReadOnlyList<Segment> segments)
    {
        var stages = new Stage[segments.Count];
        for (var i = 0; i < stages.Length; i++)
        {
            if (await runs.FindAsync(turn, segments[i].RunId) is not { } run)
                return (stages, Problem.NotFound("run", segments[i].RunId));
            stages[i] = new Stage(run, run.Definition.LegsOf(segments[i], $"segments[{i}]."));
        }

        return (stages, null);
    }

    public static async ValueTask<Stage[]> OfAsync(RunTurn turn, Booking booking)
    {
        var stages = new Stage[booking.Segments.Count];
        for (var i = 0; i < stages.Length; i++)
            stages[i] = new Stage((await turn.FindAsync(booking.Segments[i].RunId))!, booking.Segments[i].Legs());
        return stages;
    }

    public static Answer? WhyNotOnSale(IEnumerable<Stage> stages, DateTimeOffset now)
    {
        foreach (var stage in stages)
        {
            if (stage.Run.Definition.Status != RunStatus.OnSale)
                return Problem.Conflict("run-cancelled", $"The run {Quoted.Text(stage.Run.Id)} is cancelled or no longer in the timetable.", new { runId = stage.Run.Id });
            if (stage.From.ExpectedDeparture < now)
                return Problem.Conflict("departed", $"The run {Quoted.Text(stage.Run.Id)} left {Quoted.Text(stage.From.Station)} at {stage.From.ExpectedDeparture:O}.", new { runId = stage.Run.Id });
        }

        return null;
    }

    /// <summary>The position of the first stage after which the change of trains fails, or -1.</summary>
    public static int FirstMissedChange(Stage[] stages)
    {
        for (var i = 0; i < stages.Length - 1; i++)
        {
            if (stages[i].To.ExpectedArrival.AddSeconds(stages[i].To.TransferSeconds) > stages[i + 1].From.ExpectedDeparture)
                return i;
        }

        return -1;
    }

    public static Answer? WhyNotConnected(Stage[] stages) => FirstMissedChange(stages) is var missed and >= 0
        ? Problem.Conflict(
            "connection-too-short",
            $"A change at {Quoted.Text(stages[missed].To.Station)} takes {stages[missed].To.TransferSeconds / 60.0:0.#} minutes, and the next train leaves sooner than that after the arrival.")
        : null;
}
