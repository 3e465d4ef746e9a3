using Google.Protobuf;
using TransitRealtime;
using Wayfare.Hosting;
using Wayfare.Input;
using Wayfare.Seats.Domain;

namespace Wayfare.Seats.Gtfs;

/// <summary>
/// Reads the trip updates of a GTFS-Realtime message. It parses one entity at a time, so that the limits apply before
/// memory is spent.
/// </summary>
internal static class TripUpdateReader
{
    private static readonly uint HeaderTag = WireFormat.MakeTag(
        FeedMessage.HeaderFieldNumber,
        WireFormat.WireType.LengthDelimited
    );
    private static readonly uint EntityTag = WireFormat.MakeTag(
        FeedMessage.EntityFieldNumber,
        WireFormat.WireType.LengthDelimited
    );
    private static readonly MessageParser<FeedEntity> EntityParser = FeedEntity.Parser.WithDiscardUnknownFields(true);

    public static List<TripUpdate> Read(byte[] message)
    {
        try
        {
            using var input = new CodedInputStream(message);
            return ReadEntities(input);
        }
        catch (Exception error) when (error is InvalidProtocolBufferException or InvalidOperationException)
        {
            throw new BadInputException(
                "body",
                "is not a GTFS-Realtime message. Send it in the binary Protocol Buffers format."
            );
        }
    }

    private static List<TripUpdate> ReadEntities(CodedInputStream input)
    {
        var updates = new List<TripUpdate>();
        var hasHeader = false;
        var entities = 0;
        while (!input.IsAtEnd && updates.Count <= SeatsLimits.TripUpdates)
        {
            var tag = input.ReadTag();
            hasHeader |= tag == HeaderTag;
            if (tag != EntityTag)
            {
                input.SkipLastField();
                continue;
            }

            entities++;
            if (entities > SeatsLimits.RealtimeEntities)
                throw new BadInputException("body", $"has more than {SeatsLimits.RealtimeEntities} entities.");

            if (ParseEntity(input.ReadBytes()).TripUpdate is { } update)
                updates.Add(WithoutSurplusStops(update));
        }

        Check.That(hasHeader, "body", "is not a GTFS-Realtime message: it has no header.");
        Check.Count(updates, "body", 0, SeatsLimits.TripUpdates);
        return updates;
    }

    private static FeedEntity ParseEntity(ByteString entity)
    {
        if (entity.Length > SeatsLimits.RealtimeEntityBytes)
            throw new BadInputException(
                "body",
                $"has an entity of more than {SeatsLimits.RealtimeEntityBytes >> 20} MiB."
            );

        return EntityParser.ParseFrom(entity);
    }

    private static TripUpdate WithoutSurplusStops(TripUpdate update)
    {
        var stops = update.StopTimeUpdate;
        if (stops.Count > SeatsLimits.StopsPerRun)
        {
            var kept = stops.Take(SeatsLimits.StopsPerRun).ToList();
            stops.Clear();
            stops.Capacity = kept.Count;
            stops.AddRange(kept);
        }

        return update;
    }
}
