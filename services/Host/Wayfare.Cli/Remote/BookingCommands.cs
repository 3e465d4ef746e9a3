using System.CommandLine;
using Wayfare.Cli.CommandLine;
using Wayfare.Client;
using Wayfare.Contracts;

namespace Wayfare.Cli.Remote;

internal static class BookingCommands
{
    public static Command Search()
    {
        var (from, to, date, passengers) = JourneyInputs();
        return new RemoteCommand(
            "search",
            "Find journeys that have seats.",
            "search \"Berlin Hbf\" \"München Hbf\" --date 2027-03-01"
        )
        {
            from,
            to,
            date,
            passengers,
        }.Does(
            (client, given, stop) =>
                client.SearchAsync(
                    given.GetRequiredValue(from),
                    given.GetRequiredValue(to),
                    given.GetValue(date).GetValueOrDefault(),
                    given.GetValue(passengers) ?? 1,
                    stop
                ),
            (output, journeys) =>
            {
                foreach (var journey in journeys.Items)
                {
                    var trains = journey.Segments.Select(
                        (segment, i) =>
                            $"{(i == 0 ? "" : $"change at {segment.FromName ?? segment.From} to ")}{segment.Name ?? segment.RunId}"
                    );
                    output.WriteLine(
                        Views.Plain(
                            $"{journey.Departure:HH:mm} → {journey.Arrival:HH:mm} {Views.Text(journey.Price), 12} {journey.Available, 5} seats  {string.Join(", ", trains)}"
                        )
                    );
                }

                output.WriteLine(
                    journeys.Items.Count == 0
                        ? "No train with seats goes there on that day. Stations go by their id or their whole name."
                        : $"{journeys.Items.Count} journeys"
                );
            }
        );
    }

    public static Command Book()
    {
        var (from, to, date, passengers) = JourneyInputs();
        var after = new Option<TimeOnly>("--after")
        {
            Description = "Take the first journey that leaves at or after this time.",
        };
        var seating = OptionRules.OneOf<Seating>("--seating", "How seats are given.");
        var seats = new Option<string[]>("--seat")
        {
            Description = "A chosen seat, such as 3-12; once for each passenger.",
        };
        var hold = OptionRules.Between(
            "--hold",
            1,
            int.MaxValue,
            "Hold the seats for this many seconds instead of confirming."
        );
        return new RemoteCommand(
            "book",
            "Book the first journey that has seats.",
            "book FRA MUC --after 08:00 --passengers 2 --seating flexible"
        )
        {
            from,
            to,
            date,
            passengers,
            after,
            seating,
            seats,
            hold,
        }.Does(
            async (client, given, stop) =>
            {
                var chosen = given.GetValue(seats) ?? [];
                Passenger[] party =
                    chosen.Length > 0
                        ? [.. chosen.Select(seat => new Passenger { Seat = seat })]
                        : [.. Enumerable.Repeat(new Passenger(), given.GetValue(passengers) ?? 1)];
                var journeys = await client.SearchAsync(
                    given.GetRequiredValue(from),
                    given.GetRequiredValue(to),
                    given.GetValue(date).GetValueOrDefault(),
                    party.Length,
                    stop
                );
                var journey = journeys.Items.FirstOrDefault(found =>
                    TimeOnly.FromDateTime(found.Departure.DateTime) >= given.GetValue(after)
                )
                    ?? throw new InvalidOperationException(
                        "No train with seats goes there then. \"wayfare search\" shows the day."
                    );
                var segments = journey.Segments.Select(segment => new Segment(segment.RunId, segment.From, segment.To)
                {
                    FromCall = segment.FromCall,
                });
                return await client.BookAsync(
                    new BookSeats([.. segments], party)
                    {
                        Seating = chosen.Length > 0 ? Seating.Chosen : given.GetValue(seating),
                        HoldSeconds = given.GetValue(hold),
                    },
                    cancellation: stop
                );
            },
            Views.Print
        );
    }

    public static Command Confirm()
    {
        var id = new Argument<string>("booking");
        return new RemoteCommand("confirm", "Confirm a held booking.", "confirm BOOKING") { id }.Does(
            (client, given, stop) => client.ConfirmBookingAsync(given.GetRequiredValue(id), stop),
            Views.Print
        );
    }

    public static Command Cancel()
    {
        var id = new Argument<string>("booking");
        var tickets = new Option<string[]>("--ticket") { Description = "Cancel only this ticket; may be repeated." };
        return new RemoteCommand("cancel", "Cancel a booking, and with it its ride and tour.", "cancel BOOKING")
        {
            id,
            tickets,
        }.Does(
            (client, given, stop) =>
                client.CancelBookingAsync(
                    given.GetRequiredValue(id),
                    given.GetValue(tickets) is [_, ..] some ? some : null,
                    stop
                ),
            Views.Print
        );
    }

    public static Command Delay()
    {
        var run = new Argument<string>("run");
        var station = new Argument<string>("station");
        var minutes = new Argument<int>("minutes");
        return new RemoteCommand(
            "delay",
            "Set a run's total delay from a station on.",
            "delay sample:20270301:main-south:22200 NUE 45"
        )
        {
            run,
            station,
            minutes,
        }.Does(
            (client, given, stop) =>
                client.ReportDelayAsync(
                    given.GetRequiredValue(run),
                    given.GetRequiredValue(station),
                    given.GetValue(minutes),
                    stop
                ),
            (output, delayed) =>
                delayed
                    .Stops.ToList()
                    .ForEach(call =>
                        output.WriteLine(
                            Views.Plain(
                                $"{call.Arrival:HH:mm} {call.DelayMinutes, 5:+0;-0;''}  {call.Name ?? call.Station}"
                            )
                        )
                    )
        );
    }

    private static (
        Argument<string> From,
        Argument<string> To,
        Option<DateOnly?> Date,
        Option<int?> Passengers
    ) JourneyInputs() =>
        (
            new("from") { Description = "A station's id or name." },
            new("to"),
            RemoteOptions.Date(),
            OptionRules.Between("--passengers", 1, 200, "How many travel. The default is 1.")
        );
}
