using System.IO.Compression;
using System.Text;
using System.Text.Json.Nodes;
using Wayfare.Contracts;
using Wayfare.Input;
using Wayfare.Tours.Sights;
using Wayfare.Tours.Tests.Planning;

namespace Wayfare.Tours.Tests.Files;

public class SightFormatTests
{
    private const string Kml = """
        <?xml version="1.0" encoding="UTF-8"?>
        <kml xmlns="http://www.opengis.net/kml/2.2"><Document><Folder><Placemark><name><![CDATA[Musée]]></name>
        <ExtendedData><Data name="Price"><value>Free</value></Data></ExtendedData>
        <Point><coordinates> 8.5, 50.25,0 </coordinates></Point></Placemark></Folder></Document></kml>
        """;

    private const string Osm =
        """<osm><node id="1" lat="50.25" lon="8.5"><tag k="tourism" v="museum"/><tag k="name" v="Musée"/></node></osm>""";

    private static readonly string[] Files =
    [
        Kml,
        Osm,
        """<gpx xmlns="http://www.topografix.com/GPX/1/1"><wpt lat="50.25" lon="8.5"><name>Musée</name></wpt></gpx>""",
        """{"elements":[{"type":"node","id":1,"lat":50.25,"lon":8.5,"tags":{"name":"Musée","tourism":"museum"}}]}""",
        """{"elements":[{"type":"way","id":1,"center":{"lat":50.25,"lon":8.5},"nodes":[4,5],"tags":{"name":"Musée","tourism":"museum"}}]}""",
        """{"elements":[{"type":"way","id":1,"nodes":[4],"tags":{"name":"Musée","tourism":"museum"}},{"type":"node","id":4,"lat":50.25,"lon":8.5}]}""",
        """{"elements":[{"type":"relation","id":1,"members":[{"type":"way","ref":2,"role":"outer","geometry":[{"lat":50.25,"lon":8.5},null]}],"tags":{"name":"Musée","tourism":"museum"}}]}""",
        "==See==\n* {{see\n| name=[[w:Museum|Musée]] | lat=50.25 | long=8.5 | price={{EUR|5}}\n| content=Old.}}\n* {{sleep | name=Inn | lat=50 | long=8}}",
        "article,type,title,price,latitude,longitude\nTown,see,Musée,Free,50.25,8.5\nTown,sleep,Inn,€80,50,8",
    ];

    [Fact]
    public void Every_format_gives_the_same_sight_plain_or_packed()
    {
        var plain = Files.Select(Encoding.UTF8.GetBytes).ToList();

        Assert.All(plain.Concat(plain.Select(Gzip)).Append(Kmz()).Append(Encoding.Unicode.GetBytes(Kml)), bytes =>
        {
            var sight = Assert.Single(SightFile.Read("f", bytes).Sights);
            Assert.Equal(("Musée", new Position(50.25, 8.5)), (sight.Name, sight.Position));
        });
    }

    [Fact]
    public void A_listing_has_its_price_and_its_credit()
    {
        var sight = Trip.CityOf(Encoding.UTF8.GetBytes(Files[^2])).Sights[0].View;

        Assert.Equal((500, Credits.Wikivoyage), (sight.Price.Amount, sight.Attribution));
    }

    [Fact]
    public void Rows_without_a_position_are_listed_and_free_is_a_price()
    {
        var file = "title,price,latitude,longitude\nA,Free,50,8\nWalking tour,,,\nA,€4,51,8"u8.ToArray();

        Assert.Equal(
            new DroppedEntry("line 3", "Walking tour", "It has no position."),
            Assert.Single(SightFile.Read("f", file).Summary.DroppedEntries)
        );
        Assert.Equal(
            [(0, false), (400, false)],
            Trip.CityOf(file).Sights.Select(sight => ((int)sight.View.Price.Amount, sight.View.PriceAssumed))
        );
    }

    [Fact]
    public void A_file_that_is_cut_short_or_unfinished_is_refused()
    {
        Assert.Throws<BadInputException>(() => SightFile.Read("f", Gzip(Trip.SampleSights)[..^30]));
        Assert.Throws<BadInputException>(() =>
            SightFile.Read("f", Encoding.UTF8.GetBytes($$"""{"remark":"runtime error: timed out",{{Files[3][1..]}}"""))
        );
    }

    [Fact]
    public void Damaged_files_give_sights_or_a_clear_error()
    {
        var random = new Random(1);
        var read = 0;
        for (var round = 0; round < 3_000; round++)
        {
            var file = Files[round % Files.Length];
            var text =
                file[0] == '{'
                    ? Fuzz.Mangle(JsonNode.Parse(file)!, random).ToJsonString()
                    : Fuzz.Mangle(file, random, "|", "}}", "[[", "<", ",", "9999", "&#0;", "€", "٣");
            var bytes = round % 10 == 0 ? Kmz() : Encoding.UTF8.GetBytes(text);
            if (round % 10 == 0)
                bytes[random.Next(bytes.Length)] = (byte)random.Next(256);

            var error = Record.Exception(() => Trip.CityOf(bytes));

            Assert.True(error is null or BadInputException, $"{text}\n{error}");
            read += error is null ? 1 : 0;
        }
        Assert.InRange(read, 300, 2_900);
    }

    [Fact]
    public void Damaged_fees_give_an_amount_or_none()
    {
        var random = new Random(1);
        var amounts = Enumerable
            .Range(0, 5_000)
            .Select(_ =>
                Fees.Read(
                    Fuzz.Mangle("Rp 1.250,50-3k; kids free (US$ 5,-)", random, ".", ",", " ", "٣", "$", "99999", "'"),
                    "IDR"
                )?.Amount
            )
            .OfType<double>()
            .ToList();

        Assert.InRange(amounts.Count, 1_000, 4_999);
        Assert.All(amounts, amount => Assert.InRange(amount, 0, SightFacts.MaxPrice));
    }

    private static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
            gzip.Write(bytes);
        return packed.ToArray();
    }

    private static byte[] Kmz()
    {
        using var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        using (var entry = zip.CreateEntry("doc.kml").Open())
            entry.Write(Encoding.UTF8.GetBytes(Kml));
        return packed.ToArray();
    }
}
