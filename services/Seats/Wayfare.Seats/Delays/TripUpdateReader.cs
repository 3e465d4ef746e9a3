using Google.Protobuf;

namespace Wayfare.Seats.Delays;

/// <param name="Relationship">GTFS-Realtime's <c>schedule_relationship</c>; 0 is a scheduled trip.</param>
internal sealed record TripUpdate(string? TripId, string? StartTime, string? StartDate, long Relationship, long? DelaySeconds, IReadOnlyList<StopUpdate> Stops);

/// <param name="Relationship">0 scheduled, 1 skipped, 2 no data.</param>
internal sealed record StopUpdate(long? Sequence, string? StopId, long Relationship, StopEvent? Arrival, StopEvent? Departure);

internal sealed record StopEvent(long? DelaySeconds, long? UnixSeconds);

/// <summary>Reads the trip updates of a GTFS-Realtime <c>FeedMessage</c>. The numbers are the field numbers of <c>gtfs-realtime.proto</c>.</summary>
internal static class TripUpdateReader
{
    public static List<TripUpdate> Read(byte[] message)
    {
        try
        {
            var feed = new Fields(message);
            Check.That(feed.Child(1) is not null, "body", "is not a GTFS-Realtime message: it has no header.");
            var updates = feed.Children(2).Select(entity => entity.Child(3)).OfType<Fields>().Take(SeatsLimits.TripUpdates + 1).Select(TripOf).ToList();
            Check.Count(updates, "body", 0, SeatsLimits.TripUpdates);
            return updates;
        }
        catch (Exception error) when (error is InvalidProtocolBufferException or InvalidOperationException)
        {
            throw new BadInputException("body", "is not a GTFS-Realtime message. Send it in the binary Protocol Buffers format.");
        }
    }

    private static TripUpdate TripOf(Fields update)
    {
        var trip = update.Child(1);
        var stops = update.Children(2).Take(SeatsLimits.StopsPerRun).Select(stop => new StopUpdate(stop.Number(1), stop.Text(4), stop.Number(5) ?? 0, EventOf(stop.Child(2)), EventOf(stop.Child(3))));
        return new TripUpdate(trip?.Text(1), trip?.Text(2), trip?.Text(3), trip?.Number(4) ?? 0, (int?)update.Number(5), [.. stops]);
    }

    private static StopEvent? EventOf(Fields? fields) => fields is null ? null : new StopEvent((int?)fields.Number(1), fields.Number(2));

    /// <summary>One message's fields by number. Those of other wire types are skipped.</summary>
    private sealed class Fields
    {
        private const int MaxFields = 500_000;

        private readonly Dictionary<int, long> numbers = [];
        private readonly List<(int Field, ByteString Bytes)> chunks = [];

        public Fields(byte[] message)
        {
            using var input = new CodedInputStream(message);
            while (input.ReadTag() is var tag and not 0)
            {
                Check.That(numbers.Count + chunks.Count < MaxFields, "body", $"has a message with more than {MaxFields} fields.");
                if (WireFormat.GetTagWireType(tag) == WireFormat.WireType.Varint)
                    numbers[WireFormat.GetTagFieldNumber(tag)] = input.ReadInt64();
                else if (WireFormat.GetTagWireType(tag) == WireFormat.WireType.LengthDelimited)
                    chunks.Add((WireFormat.GetTagFieldNumber(tag), input.ReadBytes()));
                else
                    input.SkipLastField();
            }
        }

        public long? Number(int field) => numbers.TryGetValue(field, out var number) ? number : null;

        public string? Text(int field) => chunks.FindLast(chunk => chunk.Field == field).Bytes?.ToStringUtf8();

        public Fields? Child(int field) => Children(field).LastOrDefault();

        public IEnumerable<Fields> Children(int field) => chunks.Where(chunk => chunk.Field == field).Select(chunk => new Fields(chunk.Bytes.ToByteArray()));
    }
}
