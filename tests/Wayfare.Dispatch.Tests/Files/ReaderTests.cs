using Wayfare.Dispatch.Engine.Deliveries;
using Wayfare.Dispatch.Engine.KTaxi;
using Wayfare.Dispatch.Engine.Simulation;
using Wayfare.Dispatch.Files;
using Wayfare.Input;
using Wayfare.Testing;

namespace Wayfare.Dispatch.Tests.Files;

public sealed class ReaderTests
{
    private static readonly TimedTrip[] Expected =
    [
        new(0, new(40.7, -74), new(40.8, -73.9)),
        new(90, new(40.8, -73.9), new(40.7, -74)),
    ];

    [Theory]
    [InlineData(
        "Trip_Pickup_DateTime,Start_Lon,Start_Lat,End_Lon,End_Lat",
        "2009-01-04 02:52:00",
        "2009-01-04 02:53:30"
    )]
    [InlineData(
        " pickup_datetime, pickup_longitude, pickup_latitude, dropoff_longitude, dropoff_latitude",
        "01/02/2014 11:59:00 AM",
        "01/02/2014 12:00:30 PM"
    )]
    [InlineData(
        "lpep_pickup_datetime,Pickup_longitude,Pickup_latitude,Dropoff_longitude,Dropoff_latitude",
        "2015-01-15T10:00:00Z",
        "2015-01-15 05:01:30 -05:00"
    )]
    [InlineData("date,time,pickup_lon,pickup_lat,dropoff_lon,dropoff_lat", "31.12.2026,23:59", "01.01.2027,0:00:30")]
    public void Trips_of_any_year_come_in_pickup_order_without_the_impossible_ones(
        string header,
        string early,
        string late
    )
    {
        var file = TripFile.Read(
            InputFile.Of(
                "t.csv",
                $"{header}\n{late},-73.9,40.8,-74,40.7\n{early},0,0,-74,40.7\n{early},-74,404,-74,40.7\n{early},40.7,-74,-74,40.7\n{early},,,-74,40.7\n{early},-74,40.7,-73.9,40.8"
            )
        );
        Assert.Equal(Expected, file.Trips);
        Assert.Equal(4, file.Skipped);
    }

    [Fact]
    public void Trips_with_zones_need_the_zones_centres()
    {
        var trips = InputFile.Of(
            "t.csv",
            "tpep_pickup_datetime,PULocationID,DOLocationID\n2024-01-01 00:00:00,4,7\n2024-01-01 00:01:30,7,4\n2024-01-01 00:02:00,264,4"
        );
        Assert.Contains(
            "--zones",
            Assert.Throws<BadInputException>(() => TripFile.Read(trips)).Message,
            StringComparison.Ordinal
        );
        Assert.Equal(
            Expected,
            TripFile.Read(trips, InputFile.Of("z.csv", "LocationID,lat,lon\n4,40.7,-74\n7,40.8,-73.9")).Trips
        );
    }

    [Theory]
    [InlineData("A,B,1\nC,D,1", "A,B", "No path joins")]
    [InlineData("A,B,-1", "A,B", "g.csv, line 2")]
    [InlineData("A,B,1", "A,Z", "t.csv, line 2: \"Z\"")]
    public void A_wrong_graph_is_refused_with_the_place(string edges, string trip, string message) =>
        Assert.Contains(
            message,
            Assert
                .Throws<BadInputException>(() =>
                    ReplayCase.OnGraph(
                        InputFile.Of("g.csv", "from,to,length\n" + edges),
                        InputFile.Of("t.csv", "from,to\n" + trip),
                        1,
                        9,
                        starts: null
                    )
                )
                .Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void Damaged_files_give_a_result_or_a_clear_error()
    {
        var random = new Random(1);
        InputFile Damaged(string name, int oneIn = 1)
        {
            var letters = string.Join('\n', File.ReadLines(Repository.PathOf("infra/sample/dispatch/" + name)).Take(9))
                .ToCharArray();
            if (random.Next(oneIn) == 0)
                letters[random.Next(letters.Length)] = "0919-e.,\t\n\"x"[random.Next(12)];
            return InputFile.Of(name, new string(letters));
        }

        static void Play(ReplayCase instance) =>
            Replay.Run(instance.Metric, instance.Starts, instance.Trips, ReplayPolicy.WorkFunction);
        Action[] readers =
        [
            () => Play(ReplayCase.OnCoordinates(TripFile.Read(Damaged("trips.csv")), 2)),
            () => Play(ReplayCase.OnGraph(Damaged("roads.csv", 2), Damaged("road-trips.csv", 2), 2, 9, starts: null)),
            () =>
                DeliverySimulator.Run(
                    DeliveryInstance.Read(name => Damaged($"lunch/{name}.txt", 3)),
                    DeliveryWeights.Of(DeliveryPolicy.Best)
                ),
        ];
        var errors = Enumerable.Range(0, 900).Select(round => Record.Exception(readers[round % 3])).ToList();
        Assert.All(errors, error => Assert.True(error is null or BadInputException, error?.ToString()));
        Assert.InRange(errors.Count(error => error is null), 100, 800);
    }
}
