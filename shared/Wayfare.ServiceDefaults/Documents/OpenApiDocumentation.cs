using Microsoft.AspNetCore.OpenApi;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;
using Wayfare.Hosting.Http;
using Wayfare.ServiceDefaults.Documents;

namespace Wayfare.ServiceDefaults;

/// <summary>Sets up the generated OpenAPI document.</summary>
internal static class OpenApiDocumentation
{
    public const string SecurityScheme = "key";

    public static void AddOpenApiDocument(this IServiceCollection services) =>
        services.AddOpenApi(options =>
        {
            options.CreateSchemaReferenceId = type =>
                SchemaNames.Find(type.Type) ?? OpenApiOptions.CreateDefaultSchemaReferenceId(type);
            options.AddSchemaTransformer<RequiredAnswerFields>();
            options.AddOperationTransformer<OperationDocumentation>();
            options.AddDocumentTransformer(DescribeAsync);
        });

    private static Task DescribeAsync(
        OpenApiDocument document,
        OpenApiDocumentTransformerContext context,
        CancellationToken cancellation
    )
    {
        document.Info = new OpenApiInfo
        {
            Title = "Wayfare",
            Version = "1",
            Description = "Train seats, sightseeing plans and taxis, tied together by one booking.",
            License = new OpenApiLicense { Name = "MIT", Identifier = "MIT" },
        };
        document.Servers = [new OpenApiServer { Url = "/" }];
        document.AddComponent<IOpenApiSecurityScheme>(
            SecurityScheme,
            new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" }
        );
        document.AddComponent<IOpenApiSchema>(nameof(Problem), ProblemSchema());
        document.AddComponent<IOpenApiResponse>(
            nameof(Problem),
            new OpenApiResponse
            {
                Description = "An RFC 9457 problem with a stable code.",
                Content = new Dictionary<string, OpenApiMediaType>
                {
                    ["application/problem+json"] = new()
                    {
                        Schema = new OpenApiSchemaReference(nameof(Problem), document),
                    },
                },
            }
        );
        document.AddComponent<IOpenApiHeader>(
            IgnoredFields.Header,
            new OpenApiHeader
            {
                Description = "The request's fields and query parameters that are not known, separated by commas.",
                Schema = new OpenApiSchema { Type = JsonSchemaType.String },
            }
        );
        return Task.CompletedTask;
    }

    /// <summary>
    /// Written out, because the framework's problem details call every field optional, and ours always have five.
    /// </summary>
    private static OpenApiSchema ProblemSchema()
    {
        static OpenApiSchema Text(string? description = null) =>
            new() { Type = JsonSchemaType.String, Description = description };

        return new OpenApiSchema
        {
            Type = JsonSchemaType.Object,
            Required = new HashSet<string> { "type", "title", "status", "code", "detail" },
            Properties = new Dictionary<string, IOpenApiSchema>
            {
                ["type"] = Text(),
                ["title"] = Text(),
                ["status"] = new OpenApiSchema { Type = JsonSchemaType.Integer, Format = "int32" },
                ["code"] = Text("Stable, for programs to switch on."),
                ["detail"] = Text("A sentence for people."),
                ["field"] = Text("With invalid-request and unknown-field: the field, or the file and line, at fault."),
                ["nearest"] = new OpenApiSchema
                {
                    Type = JsonSchemaType.String | JsonSchemaType.Null,
                    Description = "With unknown-field: the nearest known name.",
                },
            },
        };
    }
}
