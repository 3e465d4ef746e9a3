using System.Reflection;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Metadata;

namespace Wayfare.Hosting.Http;

/// <summary>A route handler's parameter for a request whose body is a file.</summary>
public sealed class FileRequest : ApiRequest, IBindableFromHttpContext<FileRequest>, IEndpointParameterMetadataProvider
{
    private FileRequest(HttpContext http, byte[] bytes)
        : base(http, bytes) => Bytes = bytes;

    public byte[] Bytes { get; }

    static async ValueTask<FileRequest?> IBindableFromHttpContext<FileRequest>.BindAsync(
        HttpContext context,
        ParameterInfo parameter
    )
    {
        var bytes = await RequestBody.ReadAsync(context, RequestBody.MaxFileBytes);
        Check.That(
            bytes.Length > 0,
            "body",
            "is empty. Send the file as the body, for example with curl --data-binary @FILE."
        );
        return new FileRequest(context, bytes);
    }

    static void IEndpointParameterMetadataProvider.PopulateMetadata(ParameterInfo parameter, EndpointBuilder builder) =>
        builder.Metadata.Add(new RequestBody(JsonType: null));
}
