using Wayfare.Dispatch.Engine.Fleets;
using Wayfare.Geo;

namespace Wayfare.Dispatch.Tests.Engine;

/// <summary>Positions are evidence.</summary>
public sealed class PositionTests
{
    private readonly Town town = new();
    private readonly Vehicle taxi;

    public PositionTests() => taxi = town.Add("taxi", 100);

    [Fact]
    public void Zeros_old_times_future_times_and_lone_jumps_are_ignored_and_counted()
    {
        Assert.Equal(FixVerdict.NoFix, town.Fleet.ReportFix(taxi, new(new GeoPoint(0, 0), 100), 100));
        Assert.Equal(FixVerdict.Believed, Report(place: 200, at: 100));
        Assert.Equal(FixVerdict.Outdated, Report(place: 190, at: 90, now: 110));
        Assert.Equal(FixVerdict.Future, Report(place: 210, at: 3_710, now: 110));
        for (var at = 120; at < 180; at += 20)
        {
            Assert.Equal(FixVerdict.Jump, Report(place: 9_000, at));
            Assert.Equal(FixVerdict.Believed, Report(place: 200, at + 10));
        }

        Assert.Equal(
            (Town.At(200), 6, 1_000),
            (taxi.State.Position, taxi.State.IgnoredFixes, Math.Round(taxi.State.EmptyMeters))
        );
    }

    [Fact]
    public void A_vehicle_that_keeps_reporting_from_a_new_place_is_believed_but_not_for_a_repeat()
    {
        Report(place: 100, at: 0);

        FixVerdict[] verdicts =
        [
            Report(9_000, at: 5),
            Report(9_000, at: 5),
            Report(9_000, at: 5),
            Report(9_005, at: 10),
            Report(9_010, at: 15),
        ];

        Assert.Equal([.. Enumerable.Repeat(FixVerdict.Jump, 4), FixVerdict.Believed], verdicts);
        Assert.Equal((Town.At(9_010), 0), (taxi.State.Position, taxi.State.EmptyMeters));
    }

    [Fact]
    public void A_backlog_of_old_positions_counts_as_distance_and_does_not_end_a_silence()
    {
        Report(place: 100, at: 0);

        Assert.Equal(FixVerdict.Believed, Report(place: 150, at: 60, now: 3_600));
        Assert.Equal((true, 500), (town.Fleet.IsSilent(taxi, 3_600), Math.Round(taxi.State.EmptyMeters)));
        Assert.Equal(FixVerdict.Believed, Report(place: 900, at: 3_590, now: 3_601));
        Assert.False(town.Fleet.IsSilent(taxi, 3_601));
    }

    [Fact]
    public void A_clock_that_is_a_little_ahead_blocks_no_later_report() =>
        Assert.Equal(
            [FixVerdict.Believed, FixVerdict.Believed],
            [Report(110, at: 50, now: 10), Report(120, at: 20, now: 20)]
        );

    [Theory]
    [InlineData(590, 300)]
    [InlineData(100, 1_100)]
    public void Completing_keeps_a_fresh_position_and_otherwise_takes_the_dropoff(double reportedAt, double expected)
    {
        var ride = town.Ride(100, 1_100);
        town.Settle();
        town.Fleet.PickUp(ride, 0);
        Report(place: 300, reportedAt);

        town.Fleet.Complete(ride, 600);

        Assert.Equal(Town.At(expected), taxi.State.Position);
        Assert.Equal(FixVerdict.Outdated, Report(place: 290, at: 580, now: 601));
        Assert.Equal(FixVerdict.Believed, Report(place: 310, at: 602));
    }

    [Fact]
    public void An_outage_makes_nobody_silent_and_revives_nobody()
    {
        var gone = town.Add("gone", 100);
        town.Fleet.ReportPosition(gone, Town.At(100), 0);
        Report(place: 150, at: 900);
        town.RunUntil(900);
        var ride = town.Ride(100, 200);
        town.Settle();

        town.Fleet.SetOutages([new(1_000, 2_000), new(2_100, 3_000)]);

        town.RunUntil(3_299);
        Assert.Equal(("taxi", true), (ride.State.Vehicle, town.Fleet.IsSilent(gone, town.Now)));
        town.RunUntil(3_301);
        Assert.Equal("driver-silent", ride.State.Reason?.Code);
    }

    [Fact]
    public void An_offer_that_lapses_in_an_outage_is_made_again_and_counts_against_nobody()
    {
        town.Fleet.Configure(town.Fleet.Settings with { Offers = true });
        var ride = town.Ride(100, 200);
        town.Settle();

        town.Fleet.SetOutages([new(5, 100)]);
        town.Fleet.Advance(100);

        Assert.Equal(
            (OrderStatus.Offered, "taxi", 0),
            (ride.State.Status, ride.State.Vehicle, taxi.State.OffersRefused)
        );
    }

    private FixVerdict Report(double place, double at, double? now = null) =>
        town.Fleet.ReportFix(taxi, new(Town.At(place), at), now ?? at);
}
