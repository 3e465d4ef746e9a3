using Parquet;
using Parquet.Schema;
using Wayfare.Dispatch.Engine.Simulation;
using Wayfare.Dispatch.Files;
using Wayfare.Input;
using Wayfare.Testing;

namespace Wayfare.Dispatch.Tests.Files;

/// <summary>Trip files as cities publish them.</summary>
public sealed class PublishedTripTests
{
    private const string Rows =
        "\n2022-04-01 10:00:00,41.8,-87.6,41.9,-87.7\n2022-04-01 10:01:30,41.9,-87.7,41.8,-87.6";

    private static readonly TimedTrip[] Expected =
    [
        new(0, new(41.8, -87.6), new(41.9, -87.7)),
        new(90, new(41.9, -87.7), new(41.8, -87.6)),
    ];
    private static readonly InputFile Zones = InputFile.Of("z.csv", "LocationID,lat,lon\n4,41.8,-87.6\n7,41.9,-87.7");

    [Theory]
    [InlineData(
        "Trip Start Timestamp,Pickup Centroid Latitude,Pickup Centroid Longitude,Dropoff Centroid Latitude,Dropoff Centroid Longitude",
        null
    )]
    [InlineData("started_on,start_location_lat,start_location_long,end_location_lat,end_location_long", null)]
    [InlineData(
        "starttime,start station latitude,start station longitude,end station latitude,end station longitude",
        null
    )]
    [InlineData(
        "ORIGINDATETIME_TR,ORIGIN_BLOCK_LATITUDE,ORIGIN_BLOCK_LONGITUDE,DESTINATION_BLOCK_LATITUDE,DESTINATION_BLOCK_LONGITUDE",
        null
    )]
    [InlineData("Abfahrt,Y 1,X 1,dropoff_lat,dropoff_lon", "pickup_time=abfahrt, pickup-lat=Y 1,pickup_lon=X 1")]
    [InlineData("time,pickup_lon,pickup_lat,dropoff_lat,dropoff_lon", "pickup_lat=pickup_lon,pickup_lon=pickup_lat")]
    public void Columns_are_found_by_their_usual_or_their_given_names(string header, string? given) =>
        Assert.Equal(Expected, TripFile.Read(InputFile.Of("t.csv", header + Rows), columns: new(given)).Trips);

    [Theory]
    [InlineData(null, "--columns pickup_time=NAME")]
    [InlineData("pickup_time=a", "--columns pickup_lat=NAME")]
    [InlineData("pickup_time=a,pickup_lat=nowhere", "no column \"nowhere\"")]
    [InlineData("when=a", "\"when=a\" is not of the form")]
    [InlineData("pickup_time", "is not of the form")]
    [InlineData("pickup_time=a,pickup_time=b", "twice")]
    public void Unknown_columns_are_refused_with_the_way_out(string? given, string advice) =>
        Assert.Contains(
            advice,
            Assert
                .Throws<BadInputException>(() =>
                    TripFile.Read(InputFile.Of("t.csv", "a,b,c,d,e" + Rows), columns: new(given))
                )
                .Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void A_row_with_a_word_for_no_value_is_skipped_and_counted()
    {
        const string Holes =
            "\n2022-04-01 10:00:00,NULL,NULL,41.9,-87.7\n2022-04-01 10:00:00,41.8,-87.6,NA,NA\nnull,41.8,-87.6,41.9,-87.7\n,41.8,-87.6,41.9,-87.7\n2022-04-01 10:00:00,\\N,NaN,41.9,-87.7";
        var file = TripFile.Read(InputFile.Of("t.csv", "time,from_lat,from_lon,to_lat,to_lon" + Holes + Rows));

        Assert.Equal(Expected, file.Trips);
        Assert.Equal(5, file.Skipped);
    }

    [Fact]
    public async Task Parquet_with_zones_nulls_and_several_row_groups_gives_the_same_trips()
    {
        var file = TripFile.Read(InputFile.Of("t.parquet", await ParquetAsync()), Zones);

        Assert.Equal(Expected, file.Trips);
        Assert.Equal(2, file.Skipped);
    }

    [Fact]
    public async Task Damaged_Parquet_gives_a_result_or_a_clear_error()
    {
        var whole = await ParquetAsync();
        var random = new Random(1);
        var refused = 0;
        for (var round = 0; round < 400; round++)
        {
            var bytes = round % 10 == 0 ? whole[..random.Next(whole.Length)] : [.. whole];
            if (round % 10 != 0)
                bytes[random.Next(bytes.Length)] = (byte)random.Next(256);

            var error = Record.Exception(() => TripFile.Read(InputFile.Of("t.parquet", bytes), Zones));
            Assert.True(error is null or BadInputException, error?.ToString());
            refused += error is null ? 0 : 1;
        }
        Assert.InRange(refused, 40, 390);
    }

    [Fact]
    public void Chicagos_Parquet_is_read_as_published()
    {
        Assert.SkipUnless(Repository.HasPublicData, Repository.NoPublicData);
        var file = TripFile.Read(InputFile.At(Repository.PublicData("taxi/chicago-2022-04.parquet")));

        Assert.InRange(file.Trips.Length, 5_000, 100_000);
        Assert.All(file.Trips, trip =>
            Assert.True(trip.Seconds % 900 == 0 && trip.Pickup.MetersTo(new(41.88, -87.63)) < 50_000)
        );
    }

    private static async Task<byte[]> ParquetAsync()
    {
        var flag = new DataField<string>("store_and_fwd_flag");
        var time = new DataField<DateTime>("tpep_pickup_datetime");
        var from = new DataField<int?>("PULocationID");
        var to = new DataField<double?>("DOLocationID");
        var start = new DateTime(2022, 4, 1, 10, 0, 0, DateTimeKind.Utc);
        var bytes = new MemoryStream();
        await using (var writer = await ParquetWriter.CreateAsync(new ParquetSchema(flag, time, from, to), bytes))
        {
            foreach (var isFirst in new[] { true, false })
            {
                using var group = writer.CreateRowGroup();
                await group.WriteAsync(flag, new[] { "N", null });
                await group.WriteAsync<DateTime>(time, new[] { start, start.AddSeconds(isFirst ? 0 : 90) }.AsMemory());
                await group.WriteAsync<int>(from, new int?[] { isFirst ? null : 4, isFirst ? 4 : 7 }.AsMemory());
                await group.WriteAsync<double>(to, new double?[] { double.NaN, isFirst ? 7 : 4 }.AsMemory());
            }
        }
        return bytes.ToArray();
    }
}
