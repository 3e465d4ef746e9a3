using System.Reflection;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Metadata;

namespace Wayfare.Hosting.Http;

/// <summary>A route handler's parameter for a request with a JSON body.</summary>
public sealed class JsonRequest<T>
    : ApiRequest,
        IBindableFromHttpContext<JsonRequest<T>>,
        IEndpointParameterMetadataProvider
{
    private JsonRequest(HttpContext http, byte[] bytes, T body)
        : base(http, bytes) => Body = body;

    public T Body { get; }

    static async ValueTask<JsonRequest<T>?> IBindableFromHttpContext<JsonRequest<T>>.BindAsync(
        HttpContext context,
        ParameterInfo parameter
    )
    {
        var bytes = await RequestBody.ReadAsync(context, RequestJson.MaxBytes);
        var json = RequestJson.Parse(bytes, "body");
        IgnoredFields.Report(context, json.FindUnknownFields(JsonShape.Of(typeof(T))));
        return new JsonRequest<T>(context, bytes, json.Read<T>());
    }

    static void IEndpointParameterMetadataProvider.PopulateMetadata(ParameterInfo parameter, EndpointBuilder builder) =>
        builder.Metadata.Add(new RequestBody(typeof(T)));
}
