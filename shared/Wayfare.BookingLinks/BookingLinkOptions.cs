namespace Wayfare.BookingLinks;

public sealed class BookingLinkOptions
{
    /// <summary>How long a ride or tour waits to hear of its booking before it ends with a reason.</summary>
    public TimeSpan Timeout { get; set; } = TimeSpan.FromMinutes(10);
}
