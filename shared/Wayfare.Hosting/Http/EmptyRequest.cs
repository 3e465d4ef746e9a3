using System.Reflection;
using Microsoft.AspNetCore.Http;
using Wayfare.Input;

namespace Wayfare.Hosting.Http;

/// <summary>A route handler's parameter for a POST or DELETE that needs no body.</summary>
public sealed class EmptyRequest : ApiRequest, IBindableFromHttpContext<EmptyRequest>
{
    private EmptyRequest(HttpContext http, byte[] bytes)
        : base(http, bytes) { }

    static async ValueTask<EmptyRequest?> IBindableFromHttpContext<EmptyRequest>.BindAsync(
        HttpContext context,
        ParameterInfo parameter
    )
    {
        var bytes = await RequestBody.ReadAsync(context, RequestJson.MaxBytes);
        IgnoredFields.Report(context, FieldsIn(bytes));
        return new EmptyRequest(context, bytes);
    }

    private static IReadOnlyList<UnknownField> FieldsIn(byte[] body)
    {
        try
        {
            return RequestJson.Parse(body, "body").FindUnknownFields(JsonShape.NoFields);
        }
        catch (BadInputException)
        {
            // These routes take any body, and one that is not JSON has no fields to name.
            return [];
        }
    }
}
