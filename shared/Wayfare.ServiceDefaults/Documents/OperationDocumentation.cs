using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using Wayfare.Hosting;
using Wayfare.Hosting.Http;
using Wayfare.ServiceDefaults.Documents;

namespace Wayfare.ServiceDefaults;

/// <summary>
/// Adds to each operation what the platform does for it: keys, roles, headers, paging, bodies and problems.
/// </summary>
internal sealed class OperationDocumentation : IOpenApiOperationTransformer
{
    public async Task TransformAsync(
        OpenApiOperation operation,
        OpenApiOperationTransformerContext context,
        CancellationToken cancellationToken
    )
    {
        var method = context.Description.HttpMethod!;
        var path = context.Description.RelativePath!;
        var metadata = context.Description.ActionDescriptor.EndpointMetadata;

        operation.OperationId = OperationIdOf(method, path);
        operation.Security = [];
        operation.Responses ??= [];
        operation.Responses["5XX"] = new OpenApiResponseReference(nameof(Problem), context.Document);
        operation.Responses["4XX"] = new OpenApiResponseReference(nameof(Problem), context.Document);
        if (!path.StartsWith("v1/", StringComparison.Ordinal))
            return;

        AddAccess(operation, metadata, context.Document);
        AddHeaders(operation, method, path, metadata);
        AddPaging(operation, metadata);
        foreach (var success in operation.Responses.Values.OfType<OpenApiResponse>())
            success.Headers = new Dictionary<string, IOpenApiHeader>
            {
                [IgnoredFields.Header] = new OpenApiHeaderReference(IgnoredFields.Header, context.Document),
            };

        if (metadata.OfType<RequestBody>().LastOrDefault() is { } body)
            operation.RequestBody = body.JsonType is null
                ? FileBody()
                : await JsonBodyAsync(body.JsonType, context, cancellationToken);
    }

    private static string OperationIdOf(string method, string path)
    {
        var words = path.Replace("{", "by-", StringComparison.Ordinal)
            .Split(['/', '-', '}', '.', ':'], StringSplitOptions.RemoveEmptyEntries)
            .Where(word => word != "v1");
        return method.ToLowerInvariant()
            + string.Concat(words.Select(word => char.ToUpperInvariant(word[0]) + word[1..]));
    }

    private static void AddAccess(OpenApiOperation operation, IList<object> metadata, OpenApiDocument? document)
    {
        var allowed = metadata.OfType<AllowedRoles>().LastOrDefault()?.Roles ?? [];
        var roles = allowed
            .Prepend(Role.Operator)
            .Select(role => JsonNamingPolicy.CamelCase.ConvertName(role.ToString()))
            .ToList();

        operation.Security =
        [
            new OpenApiSecurityRequirement
            {
                [new OpenApiSecuritySchemeReference(OpenApiDocumentation.SecurityScheme, document)] = [],
            },
        ];
        operation.Description = $"{operation.Description} Roles: {string.Join(", ", roles)}.".Trim();
        operation.AddExtension(
            "x-roles",
            new JsonNodeExtension(new JsonArray([.. roles.Select(role => JsonValue.Create(role))]))
        );
    }

    private static void AddHeaders(OpenApiOperation operation, string method, string path, IList<object> metadata)
    {
        if (HttpMethods.IsPost(method))
            AddParameter(operation, "Idempotency-Key", ParameterLocation.Header, "A repeat gets the first answer.");
        if (path.TrimEnd('/') == "v1/events")
            AddParameter(
                operation,
                "Last-Event-ID",
                ParameterLocation.Header,
                "The cursor to go on after. It takes the place of \"after\"."
            );

        var preferences = "\"handling=strict\" refuses a request that has an unknown field.";
        if (metadata.OfType<SupportsWaiting>().Any())
            preferences += " \"wait=20\" holds the answer back for up to that many seconds, until the plan is made.";
        AddParameter(operation, "Prefer", ParameterLocation.Header, preferences);
    }

    private static void AddPaging(OpenApiOperation operation, IList<object> metadata)
    {
        if (metadata.OfType<PagedRoute>().Any())
        {
            AddParameter(
                operation,
                "limit",
                ParameterLocation.Query,
                $"Up to {ListRequest.MaxLimit}; the default is {ListRequest.DefaultLimit}.",
                JsonSchemaType.Integer
            );
            AddParameter(operation, "cursor", ParameterLocation.Query, "The \"next\" of the page before.");
        }

        if (metadata.OfType<OwnedListRoute>().Any())
        {
            AddParameter(operation, "reference", ParameterLocation.Query, "Only those with this reference.");
            AddParameter(
                operation,
                "changedSince",
                ParameterLocation.Query,
                "Only those changed after the answer that had this \"changeCursor\"."
            );
        }
    }

    private static void AddParameter(
        OpenApiOperation operation,
        string name,
        ParameterLocation location,
        string description,
        JsonSchemaType type = JsonSchemaType.String
    )
    {
        operation.Parameters ??= [];
        operation.Parameters.Add(
            new OpenApiParameter
            {
                Name = name,
                In = location,
                Description = description,
                Schema = new OpenApiSchema { Type = type },
            }
        );
    }

    private static OpenApiRequestBody FileBody() =>
        Body(
            "application/octet-stream",
            new OpenApiSchema { Type = JsonSchemaType.String, Format = "binary" },
            isRequired: true
        );

    /// <summary>An empty body is read as <c>{}</c>, so a body is required just where that would be refused.</summary>
    private static async Task<OpenApiRequestBody> JsonBodyAsync(
        Type type,
        OpenApiOperationTransformerContext context,
        CancellationToken cancellation
    )
    {
        var schema = await context.GetOrCreateSchemaAsync(type, parameterDescription: null, cancellation);
        var name = SchemaNames.Find(type) ?? type.Name;
        context.Document!.AddComponent<IOpenApiSchema>(name, schema);

        var isRequired =
            schema.Required?.Count > 0
            || context.Description.ActionDescriptor.EndpointMetadata.OfType<BodyRequired>().Any();
        return Body("application/json", new OpenApiSchemaReference(name, context.Document), isRequired);
    }

    private static OpenApiRequestBody Body(string mediaType, IOpenApiSchema schema, bool isRequired) =>
        new()
        {
            Required = isRequired,
            Content = new Dictionary<string, OpenApiMediaType> { [mediaType] = new() { Schema = schema } },
        };
}
