using Wayfare.Sequencing;

namespace Wayfare.Dispatch.Engine.Fleets;

/// <summary>
/// Whom to ask first. Asking a driver who accepts with chance p, and then arrives after t, turns the expected cost x of
/// going on into p · 2t + (1 − p) · (time lost + x). That is linear in x, so the best list of at most k drivers is a
/// composition order, read backwards.
/// </summary>
internal static class OfferSequence
{
    /// <summary>How many of the nearest free drivers are considered.</summary>
    public const int Candidates = 12;

    // The drive to a pickup counts twice: the passenger waits, and the vehicle is lost to everyone else.
    private const double DriveWeight = 2;

    // Until a driver has a record, it is as if three offers of four had been accepted.
    private const double AssumedAccepted = 1.5;
    private const double AssumedRefused = 0.5;

    public static double AcceptanceRate(VehicleState driver) =>
        (driver.OffersAccepted + AssumedAccepted)
        / (driver.OffersAccepted + driver.OffersRefused + AssumedAccepted + AssumedRefused);

    /// <param name="drivers">Each with the wait that follows if it accepts.</param>
    /// <returns>A position in <paramref name="drivers"/>.</returns>
    public static int First(
        FleetSettings settings,
        Order order,
        IReadOnlyList<(Vehicle Vehicle, double Seconds)> drivers
    )
    {
        LinearFunction<double>[] asks =
        [
            .. drivers.Select(driver =>
            {
                var state = driver.Vehicle.State;
                var chance = AcceptanceRate(driver.Vehicle.State);
                var secondsLost =
                    (state.RefusalSeconds + (AssumedRefused * settings.OfferSeconds))
                    / (state.OffersRefused + AssumedRefused);
                return new LinearFunction<double>(
                    1 - chance,
                    (chance * DriveWeight * driver.Seconds) + ((1 - chance) * secondsLost)
                );
            }),
        ];

        // Failing altogether counts as a wait well beyond any driver's.
        var failureSeconds = (DriveWeight * drivers.Max(driver => driver.Seconds)) + settings.MaxWaitSeconds;
        var offersLeft = Math.Max(1, settings.MaxOffers - order.State.DeclinedBy.Count);
        return CompositionOrder.AtMost(asks, failureSeconds, offersLeft, Goal.Minimize).Order is [.., var first]
            ? first
            : 0;
    }

    public static Reason Why(Vehicle driver) =>
        new(
            "best-expected-offer",
            FormattableString.Invariant(
                $"Asking {driver.Id} first gives the least expected wait; its driver accepts about {AcceptanceRate(driver.State) * 100:0}% of offers."
            )
        );
}
