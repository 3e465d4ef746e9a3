using Wayfare.Geo.Osm;
using Wayfare.Geo.Streets;
using Wayfare.Testing;

namespace Wayfare.Geo.Tests;

public class OsmExtractTests
{
    [Fact]
    public void A_relation_has_the_points_of_the_outer_ways_that_are_present()
    {
        var xml = new Town()
            .Way("building=yes", 1, 3, 23, 21, 1)
            .Way("building=yes", 12, 13)
            .Xml(
                "<relation id='7'><member type='way' ref='1' role='outer'/><member type='way' ref='2' role='inner'/><member type='way' ref='99' role='outer'/><tag k='name' v='Palace'/></relation>"
            );
        var feature = Assert.Single(OsmExtract.Read(xml).Features(_ => true));
        Assert.Equal(("relation/7", 4), (feature.Id, feature.Points.Count));
    }

    [Fact]
    public void Lines_lose_the_points_that_do_not_bend_them()
    {
        var line = Assert.Single(
            StreetMap.From(OsmExtract.Read(new Town().Way("highway=primary", 1, 2, 3, 13).Xml())).Lines(1)
        );
        Assert.Equal((StreetClass.Major, 3), (line.Class, line.Points.Count));
    }

    [Fact]
    public void A_file_that_is_cut_short_is_refused()
    {
        Assert.Throws<InvalidDataException>(() => OsmExtract.Read(new Town().Xml()[..^20]));
        Assert.SkipUnless(Repository.HasPublicData, Repository.NoPublicData);
        Assert.Throws<InvalidDataException>(() =>
            OsmExtract.Read(File.ReadAllBytes(Repository.PublicData("cities/helsinki.osm.pbf"))[..^1000])
        );
    }

    [Fact]
    public void Damaged_files_give_streets_or_a_clear_error()
    {
        var xml = new Town().Way("highway=primary name=A", 1, 2, 3).Way("highway=steps", 3, 4).Xml();
        using var pbf = new MemoryStream();
        var target = new OsmSharp.Streams.PBFOsmStreamTarget(pbf, compress: false);
        target.RegisterSource(
            new OsmSharp.Streams.OsmEnumerableStreamSource([
                .. new OsmSharp.Streams.XmlOsmStreamSource(new MemoryStream(xml)).Select(Complete),
            ])
        );
        target.Pull();
        Assert.Equal(2, StreetMap.From(OsmExtract.Read(pbf.ToArray())).StreetCount);

        var random = new Random(1);
        var refused = 0;
        for (var round = 0; round < 400; round++)
        {
            var bytes = round % 4 == 0 ? [.. xml] : pbf.ToArray();
            bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
            var error = Record.Exception(() =>
                StreetMap.From(OsmExtract.Read(bytes)).RouterFor(TravelMode.Walking).Locate(default)
            );
            Assert.True(error is null or InvalidDataException, error?.ToString());
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 1, 399);
    }

    private static OsmSharp.OsmGeo Complete(OsmSharp.OsmGeo element)
    {
        element.Version = 1;
        element.ChangeSetId = 1;
        element.UserId = 1;
        element.UserName = "";
        element.TimeStamp = DateTime.UnixEpoch;
        return element;
    }
}
