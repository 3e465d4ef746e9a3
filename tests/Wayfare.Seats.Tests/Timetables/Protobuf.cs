using Google.Protobuf;

namespace Wayfare.Seats.Tests.Timetables;

/// <summary>
/// Writes GTFS-Realtime by the specification's field numbers, without the types that the service reads it with.
/// </summary>
internal static class Protobuf
{
    public const int Added = 1;
    public const int Cancelled = 3;
    public const int Replacement = 5;
    public const int Duplicated = 6;
    public const int Deleted = 7;
    public const int Skipped = 1;
    public const int NoData = 2;

    public static byte[] Feed(params byte[][] entities) => Feed(sentAt: null, isDifferential: false, entities);

    public static byte[] Feed(long? sentAt, bool isDifferential, params byte[][] entities) =>
        Message([
            (1, Message((1, "2.0"), (2, isDifferential ? 1 : null), (3, sentAt))),
            .. entities.Select(entity => (2, (object?)entity)),
        ]);

    public static byte[] Entity(
        string trip,
        DateOnly? day,
        int? relationship = null,
        byte[][]? stops = null,
        params (int Field, object? Value)[] more
    )
    {
        var descriptor = Message((1, trip), (3, day?.ToString("yyyyMMdd", provider: null)), (4, relationship));
        return Message(
            (1, $"entity-{trip}"),
            (3, Message([(1, descriptor), .. (stops ?? []).Select(stop => (2, (object?)stop)), .. more]))
        );
    }

    public static byte[] Late(int sequence, int? arrivalMinutes = null, int? departureMinutes = null) =>
        Message((1, sequence), (2, DelayOf(arrivalMinutes)), (3, DelayOf(departureMinutes)));

    public static byte[] Marked(int sequence, int relationship) => Message((1, sequence), (5, relationship));

    public static byte[] At(string stop, long seconds) =>
        Message((4, stop), (2, Message((2, seconds))), (3, Message((2, seconds))));

    /// <summary>Fields that are null are left out.</summary>
    public static byte[] Message(params (int Field, object? Value)[] fields)
    {
        using var bytes = new MemoryStream();
        using (var output = new CodedOutputStream(bytes))
        {
            foreach (var (field, value) in fields.Where(field => field.Value is not null))
            {
                output.WriteTag(
                    field,
                    value is int or long ? WireFormat.WireType.Varint : WireFormat.WireType.LengthDelimited
                );
                if (value is int or long)
                    output.WriteInt64(Convert.ToInt64(value, provider: null));
                else
                    output.WriteBytes(
                        value is string text ? ByteString.CopyFromUtf8(text) : ByteString.CopyFrom((byte[])value!)
                    );
            }
        }

        return bytes.ToArray();
    }

    private static byte[]? DelayOf(int? minutes) => minutes is null ? null : Message((1, minutes * 60));
}
