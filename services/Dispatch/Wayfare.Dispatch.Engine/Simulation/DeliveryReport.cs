using Wayfare.Dispatch.Engine.Deliveries;

namespace Wayfare.Dispatch.Engine.Simulation;

/// <param name="Pay">The greater of the pay per order and the hourly guarantee.</param>
public sealed record CourierReport(
    string Courier, int Orders, double ShiftHours, double OrdersPerHour, double RoadMinutes, double? MeanClickToDoorMinutes, double? LastDropoffMinute, double Pay);

/// <summary>A day as each of the three parties sees it.</summary>
/// <param name="MakespanMinutes">The minute of the last drop-off.</param>
/// <param name="CourierMinutes">All couriers' time on the road.</param>
/// <param name="OrdersPerCourierSpread">The standard deviation, over couriers, of orders per hour on shift.</param>
public sealed record DeliveryReport(
    int Delivered,
    int Undelivered,
    double MeanClickToDoorMinutes,
    double? PriorityClickToDoorMinutes,
    double? OtherClickToDoorMinutes,
    int PastTarget,
    double MakespanMinutes,
    double CourierMinutes,
    double OrdersPerCourierSpread,
    double OrdersPerBundle,
    IReadOnlyList<CourierReport> Couriers)
{
    public static DeliveryReport Of(DeliveryDay day, DeliveryLog log)
    {
        var dropoffs = log.Trips.SelectMany(trip => trip.Dropoffs).ToList();
        var (tripsOf, movesOf) = (log.Trips.ToLookup(trip => trip.Courier), log.Moves.ToLookup(move => move.Courier));
        var couriers = day.Couriers.Select(shift =>
        {
            var (own, hours) = (tripsOf[shift].SelectMany(trip => trip.Dropoffs).ToList(), (shift.OffMinute - shift.OnMinute) / 60.0);
            var pay = Math.Max(own.Count * day.PayPerOrder, hours * day.GuaranteedPayPerHour);
            return new CourierReport(shift.Id, own.Count, hours, hours > 0 ? own.Count / hours : 0, movesOf[shift].Sum(move => move.TravelMinutes), MeanWait(own), own.Max(dropoff => (double?)dropoff.Minute), pay);
        }).ToList();

        return new(
            dropoffs.Count,
            day.Orders.Count - dropoffs.Count,
            MeanWait(dropoffs) ?? 0,
            MeanWait(dropoffs.Where(dropoff => dropoff.Order.IsPriority)),
            MeanWait(dropoffs.Where(dropoff => !dropoff.Order.IsPriority)),
            dropoffs.Count(dropoff => dropoff.Minute - dropoff.Order.PlacedMinute > day.TargetClickToDoorMinutes),
            dropoffs.Max(dropoff => (double?)dropoff.Minute) ?? 0,
            couriers.Sum(courier => courier.RoadMinutes),
            Spread.Of(couriers.Where(courier => courier.ShiftHours > 0).Select(courier => courier.OrdersPerHour)),
            (double)dropoffs.Count / Math.Max(1, log.Trips.Count),
            couriers);
    }

    private static double? MeanWait(IEnumerable<MealDropoff> dropoffs) => dropoffs.Average(dropoff => (double?)dropoff.Minute - dropoff.Order.PlacedMinute);
}
