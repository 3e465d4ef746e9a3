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

    public static RealtimeMessage Read(byte[] message)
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

    private static RealtimeMessage ReadEntities(CodedInputStream input)
    {
        var entities = new List<FeedEntity>();
        FeedHeader? header = null;
        var position = 0;
        while (!input.IsAtEnd && entities.Count <= SeatsLimits.TripUpdates)
        {
            var tag = input.ReadTag();
            if (tag == HeaderTag)
            {
                header = FeedHeader.Parser.WithDiscardUnknownFields(true).ParseFrom(input.ReadBytes());
            }
            else if (tag == EntityTag)
            {
                position++;
                var entity = ReadEntity(input, position);
                if (entity.TripUpdate is not null || entity.IsDeleted)
                    entities.Add(entity);
            }
            else
            {
                input.SkipLastField();
            }
        }

        Check.That(header is not null, "body", "is not a GTFS-Realtime message: it has no header.");
        Check.Count(entities, "body", 0, SeatsLimits.TripUpdates);
        return new RealtimeMessage(
            header.Timestamp,
            header.Incrementality == FeedHeader.Types.Incrementality.Differential,
            entities
        );
    }

    private static FeedEntity ReadEntity(CodedInputStream input, int position)
    {
        if (position > SeatsLimits.RealtimeEntities)
            throw new BadInputException("body", $"has more than {SeatsLimits.RealtimeEntities} entities.");

        try
        {
            var bytes = input.ReadBytes();
            if (bytes.Length > SeatsLimits.RealtimeEntityBytes)
                throw new BadInputException(
                    "body",
                    $"entity {position} has more than {SeatsLimits.RealtimeEntityBytes >> 20} MiB."
                );

            var entity = EntityParser.ParseFrom(bytes);
            if (entity.TripUpdate is { } update)
                DropSurplusStops(update);

            return entity;
        }
        catch (InvalidProtocolBufferException)
        {
            throw new BadInputException(
                "body",
                $"is not a GTFS-Realtime message: entity {position} is damaged or cut short."
            );
        }
    }

    private static void DropSurplusStops(TripUpdate update)
    {
        var stops = update.StopTimeUpdate;
        if (stops.Count > SeatsLimits.StopsPerRun)
        {
            var kept = stops.Take(SeatsLimits.StopsPerRun).ToList();
            stops.Clear();
            stops.Capacity = kept.Count;
            stops.AddRange(kept);
        }
    }
}

/// <param name="TimestampSeconds">0 if the header has none.</param>
/// <param name="IsDifferential">Whether it adds to the messages before it. Otherwise it replaces them.</param>
/// <param name="Entities">Those that have a trip update, or delete one.</param>
internal sealed record RealtimeMessage(ulong TimestampSeconds, bool IsDifferential, IReadOnlyList<FeedEntity> Entities);
