using System.Net.Mime;
using MassTransit;
using MassTransit.Serialization;

namespace Wayfare.Messaging;

/// <summary>Stands for any message. Its handler reads the bytes itself.</summary>
public sealed record VerbatimMessage;

/// <summary>
/// Lets every message through unread. MassTransit's own readers choose by content type and need ids that are GUIDs,
/// while clients in other languages send an envelope or plain JSON under any content type, with any id.
/// </summary>
internal sealed class VerbatimSerializer : ISerializerFactory, IMessageDeserializer
{
    private static readonly SystemTextJsonRawMessageSerializer Raw = new(RawSerializerOptions.AnyMessageType);
    private static readonly MessageBody EmptyObject = new BytesMessageBody("{}"u8.ToArray());

    public ContentType ContentType => Raw.ContentType;

    public IMessageSerializer CreateSerializer() => Raw;

    public IMessageDeserializer CreateDeserializer() => this;

    public ConsumeContext Deserialize(ReceiveContext receiveContext) =>
        new BodyConsumeContext(
            receiveContext,
            Deserialize(receiveContext.Body, receiveContext.TransportHeaders, receiveContext.InputAddress)
        );

    public SerializerContext Deserialize(MessageBody body, Headers headers, Uri? destinationAddress = null) =>
        Raw.Deserialize(EmptyObject, EmptyHeaders.Instance, destinationAddress);

    public MessageBody GetMessageBody(string text) => Raw.GetMessageBody(text);

    public void Probe(ProbeContext context) => context.CreateScope("verbatim");
}
