using System.Reflection;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Http.Metadata;

namespace Wayfare.Hosting;

/// <summary>A route parameter: the JSON body, and the operation that carries the caller and the idempotency key.</summary>
public sealed record Posted<T>(T Body, Operation Operation) : IBindableFromHttpContext<Posted<T>>, IEndpointParameterMetadataProvider
{
    static async ValueTask<Posted<T>?> IBindableFromHttpContext<Posted<T>>.BindAsync(HttpContext context, ParameterInfo parameter)
    {
        var body = await RequestBody.ReadAsync(context, RequestBody.MaxJsonBytes);
        return new Posted<T>(RequestJson.Read<T>(body), Operation.Of(context, body));
    }

    static void IEndpointParameterMetadataProvider.PopulateMetadata(ParameterInfo parameter, EndpointBuilder builder) => builder.Metadata.Add(new RequestBody(typeof(T)));
}

/// <summary>A route parameter for a POST or DELETE that needs no body.</summary>
public sealed record Posted(Operation Operation) : IBindableFromHttpContext<Posted>
{
    static async ValueTask<Posted?> IBindableFromHttpContext<Posted>.BindAsync(HttpContext context, ParameterInfo parameter) =>
        new(Operation.Of(context, await RequestBody.ReadAsync(context, RequestBody.MaxJsonBytes)));
}

/// <summary>A route parameter for a body that is a file.</summary>
public sealed record Uploaded(byte[] Bytes, Operation Operation) : IBindableFromHttpContext<Uploaded>, IEndpointParameterMetadataProvider
{
    static async ValueTask<Uploaded?> IBindableFromHttpContext<Uploaded>.BindAsync(HttpContext context, ParameterInfo parameter)
    {
        var body = await RequestBody.ReadAsync(context, RequestBody.MaxFileBytes);
        Check.That(body.Length > 0, "body", "is empty. Send the file as the body, for example with curl --data-binary @FILE.");
        return new Uploaded(body, Operation.Of(context, body));
    }

    static void IEndpointParameterMetadataProvider.PopulateMetadata(ParameterInfo parameter, EndpointBuilder builder) => builder.Metadata.Add(new RequestBody(Json: null));
}

/// <summary>What a route takes as its body: JSON of a type, or else a file. The content type is not checked.</summary>
public sealed record RequestBody(Type? Json)
{
    public const int MaxJsonBytes = 4 << 20;
    public const int MaxFileBytes = 128 << 20;

    internal static async ValueTask<byte[]> ReadAsync(HttpContext http, int maxBytes)
    {
        var request = http.Request;
        if (http.Features.Get<IHttpMaxRequestBodySizeFeature>() is { IsReadOnly: false } limit)
            limit.MaxRequestBodySize = maxBytes;
        if (request.ContentLength is { } length && length <= maxBytes)
        {
            var body = new byte[length];
            await request.Body.ReadExactlyAsync(body, http.RequestAborted);
            return body;
        }

        using var buffer = new MemoryStream();
        await request.Body.CopyToAsync(buffer, http.RequestAborted);
        return buffer.ToArray();
    }
}
