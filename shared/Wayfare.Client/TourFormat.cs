namespace Wayfare.Client;

/// <summary>The formats in which a tour can be exported.</summary>
public enum TourFormat
{
    /// <summary>iCalendar, with an event for each visit.</summary>
    Ics,

    /// <summary>GPX 1.1, with a waypoint for each visit and a track for each day.</summary>
    Gpx,

    /// <summary>GeoJSON, with a point for each visit and a line for each day.</summary>
    Geojson,

    /// <summary>A page to print, with a map and a timeline for each day.</summary>
    Html,
}
