using System.Text.Json.Serialization;
using Wayfare.Cli.CommandLine;
using Wayfare.Cli.Remote;
using Wayfare.Contracts;

namespace Wayfare.Cli.Sample;

internal sealed record SampleTrip(Booking Booking, Run Run, Order Order, Tour Tour)
{
    /// <summary>Whether the ride has heard of the train, and the tour of the ride.</summary>
    [JsonIgnore]
    public bool IsSettled =>
        Order.Status != OrderStatus.Waiting
        && Tour.Status is not (TourStatus.Waiting or TourStatus.Planning)
        && !(
            Tour is { Status: TourStatus.Planned, Days: [var first, ..] }
            && Order.Status == OrderStatus.Scheduled
            && first.Start < Order.DropoffAt
            && Order.DropoffAt < first.End
        );

    public void Print(TextWriter output)
    {
        var segment = Booking.Segments[^1];
        var ticket = Booking.Tickets[^1];
        var offset = segment.Arrival.Offset;
        output.WriteLine($"\nThe sample trip, {segment.Departure:dddd d MMMM}\n");
        output.WriteLine(
            $"Train  {Run.Name}: {Run.Stops[segment.FromCall].Name} {segment.Departure:HH:mm} → {Run.Stops[segment.ToCall].Name} {segment.Arrival:HH:mm}"
        );
        output.WriteLine(
            $"Seat   {ticket.Seat}, {OptionRules.Word(Booking.Status)}, {Views.Text(Booking.Price)} (booking {Booking.Id})"
        );
        var vehicle = Order.Vehicle ?? Order.PlannedVehicle ?? "none yet";
        var pickup = Order.PickupAt?.ToOffset(offset);
        var dropoff = Order.DropoffAt?.ToOffset(offset);
        output.WriteLine(
            $"Taxi   {vehicle}, {OptionRules.Word(Order.Status)}: pickup {pickup:HH:mm}, at the hotel {dropoff:HH:mm}"
        );
        output.WriteLine();
        Views.Print(output, Tour);
        output.WriteLine();
    }
}
