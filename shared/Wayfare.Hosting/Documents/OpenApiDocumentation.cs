using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;

namespace Wayfare.Hosting;

/// <summary>Adds to the generated OpenAPI document what the platform does for every route: keys, roles, bodies, paging, idempotency and problems.</summary>
internal static class OpenApiDocumentation
{
    private const string Scheme = "key";

    public static void AddOpenApiDocument(this IServiceCollection services) => services.AddOpenApi(options => options.AddOperationTransformer(DescribeAsync).AddDocumentTransformer((document, _, _) =>
    {
        document.Info = new OpenApiInfo
        {
            Title = "Wayfare",
            Version = "1",
            Description = "Train seats, sightseeing plans and taxis, tied together by one booking.",
            License = new OpenApiLicense { Name = "MIT", Identifier = "MIT" },
        };
        document.Servers = [new OpenApiServer { Url = "/" }];
        document.AddComponent(Scheme, (IOpenApiSecurityScheme)new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" });
        return Task.CompletedTask;
    }));

    private static async Task DescribeAsync(OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken cancellation)
    {
        var (method, path, metadata) = (context.Description.HttpMethod!, context.Description.RelativePath!, context.Description.ActionDescriptor.EndpointMetadata);
        var words = path.Replace("{", "by-", StringComparison.Ordinal).Split(['/', '-', '}', '.', ':'], StringSplitOptions.RemoveEmptyEntries).Where(word => word != "v1");
        operation.OperationId = method.ToLowerInvariant() + string.Concat(words.Select(word => char.ToUpperInvariant(word[0]) + word[1..]));
        operation.Security = [];
        context.Document!.AddComponent<IOpenApiResponse>(nameof(Problem), new OpenApiResponse
        {
            Description = "An RFC 9457 problem with a stable code.",
            Content = new Dictionary<string, OpenApiMediaType> { ["application/problem+json"] = new() { Schema = await SchemaAsync(context, typeof(Problem), cancellation) } },
        });
        (operation.Responses ??= [])["4XX"] = operation.Responses["5XX"] = new OpenApiResponseReference(nameof(Problem), context.Document);
        if (!path.StartsWith("v1/", StringComparison.Ordinal))
            return;

        var roles = (metadata.OfType<AllowedRoles>().LastOrDefault()?.Roles ?? []).Prepend(Role.Operator).Select(role => JsonNamingPolicy.CamelCase.ConvertName(role.ToString())).ToList();
        operation.Security.Add(new OpenApiSecurityRequirement { [new OpenApiSecuritySchemeReference(Scheme, context.Document)] = [] });
        operation.Description = $"{operation.Description} Roles: {string.Join(", ", roles)}.".Trim();
        operation.AddExtension("x-roles", new JsonNodeExtension(new JsonArray([.. roles.Select(role => JsonValue.Create(role))])));
        if (method == "POST")
            AddParameter(operation, "Idempotency-Key", ParameterLocation.Header, JsonSchemaType.String, "A repeat gets the first answer.");
        if (metadata.OfType<PagedRoute>().Any())
            AddPaging(operation, isOwned: path.TrimEnd('/') is "v1/bookings" or "v1/orders" or "v1/tours");
        if (metadata.OfType<RequestBody>().LastOrDefault() is { } body)
        {
            var schema = body.Json is null ? new OpenApiSchema { Type = JsonSchemaType.String, Format = "binary" } : await SchemaAsync(context, body.Json, cancellation);
            operation.RequestBody = new OpenApiRequestBody
            {
                Content = new Dictionary<string, OpenApiMediaType> { [body.Json is null ? "application/octet-stream" : "application/json"] = new() { Schema = schema } },
            };
        }
    }

    private static async Task<IOpenApiSchema> SchemaAsync(OpenApiOperationTransformerContext context, Type type, CancellationToken cancellation)
    {
        context.Document!.AddComponent<IOpenApiSchema>(type.Name, await context.GetOrCreateSchemaAsync(type, parameterDescription: null, cancellation));
        return new OpenApiSchemaReference(type.Name, context.Document);
    }

    private static void AddPaging(OpenApiOperation operation, bool isOwned)
    {
        AddParameter(operation, "limit", ParameterLocation.Query, JsonSchemaType.Integer, $"Up to {ListRequest.MaxLimit}; the default is {ListRequest.DefaultLimit}.");
        AddParameter(operation, "cursor", ParameterLocation.Query, JsonSchemaType.String, "The \"next\" of the page before.");
        if (!isOwned)
            return;
        AddParameter(operation, "reference", ParameterLocation.Query, JsonSchemaType.String, "Only those with this reference.");
        AddParameter(operation, "changedSince", ParameterLocation.Query, JsonSchemaType.String, "Only those changed after the answer that had this \"changeCursor\".");
    }

    private static void AddParameter(OpenApiOperation operation, string name, ParameterLocation location, JsonSchemaType type, string description) =>
        (operation.Parameters ??= []).Add(new OpenApiParameter { Name = name, In = location, Description = description, Schema = new OpenApiSchema { Type = type } });
}
