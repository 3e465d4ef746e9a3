using System.Text;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using Wayfare.Tours.Exports;
using Wayfare.Tours.Tests.Planning;

namespace Wayfare.Tours.Tests.Files;

public class ExportTests
{
    private const string Name = "<script>alert(1)</script> & Café; END:VEVENT, \\o/";

    private static readonly Trip Planned = Trip.Plan(
        Trip.CityOf(
            $"a,\"{Name}\",48.138,11.571,<b>,9,60,\"10:00-18:00 open \"\"a\nEND:VCALENDAR\"\"\",2\nb,Park,48.139,11.575,park,5,30,24/7,0"
        ),
        new() { Days = [Trip.Day(0)], Lunch = new() }
    );

    [Fact]
    public void The_calendar_has_an_event_for_each_visit_and_lunch_at_the_right_instant()
    {
        var events = Ical.Net.Calendar.Load(Export("ics"))!.Events;
        Assert.Equal(3, events.Count);
        Assert.Equal(
            Planned.Visits.Single(visit => visit.SightId == "a").Start.UtcDateTime,
            events.Single(entry => entry.Summary == Name).Start!.AsUtc
        );
    }

    [Fact]
    public void Gpx_has_waypoints_and_a_track()
    {
        var gpx = XDocument.Parse(Export("gpx")).Root!;
        Assert.Equal(["wpt", "wpt", "trk"], gpx.Elements().Select(element => element.Name.LocalName));
        Assert.Contains(gpx.Descendants(), element => element.Value == Name);
    }

    [Fact]
    public void GeoJson_puts_longitude_first()
    {
        var visit = JsonNode.Parse(Export("geojson"))!["features"]!
            .AsArray()
            .Single(feature => (string?)feature!["properties"]!["name"] == Name)!;
        Assert.Equal("[11.571,48.138]", visit["geometry"]!["coordinates"]!.ToJsonString());
    }

    [Fact]
    public void On_the_page_a_name_stays_text()
    {
        Assert.Contains("&lt;script&gt;alert(1)", Export("html"), StringComparison.Ordinal);
        Assert.DoesNotContain("<script", Export("html"), StringComparison.Ordinal);
    }

    private static string Export(string format) =>
        Encoding.UTF8.GetString(
            TourExport.Named(format, "format").Write(Planned.Tour, Planned.City, DateTimeOffset.UnixEpoch)
        );
}
