using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.AspNetCore.Routing;
using Microsoft.OpenApi;
using Wayfare.Hosting.Http;

namespace Wayfare.ServiceDefaults;

/// <summary>
/// Marks the fields that an answer always has as required. A type that requests use too keeps its optional fields,
/// since its one schema describes both.
/// </summary>
internal sealed class RequiredAnswerFields(EndpointDataSource endpoints) : IOpenApiSchemaTransformer
{
    private HashSet<Type>? requestTypes;

    public Task TransformAsync(
        OpenApiSchema schema,
        OpenApiSchemaTransformerContext context,
        CancellationToken cancellationToken
    )
    {
        var info = context.JsonTypeInfo;
        requestTypes ??= FindRequestTypes(info);
        if (info.Kind != JsonTypeInfoKind.Object || schema.Properties is null || requestTypes.Contains(info.Type))
            return Task.CompletedTask;

        schema.Required ??= new HashSet<string>();
        schema.Required.UnionWith(info.Properties.Where(IsAlwaysWritten).Select(property => property.Name));
        return Task.CompletedTask;
    }

    private static bool IsAlwaysWritten(JsonPropertyInfo property) =>
        property.AttributeProvider?.IsDefined(typeof(JsonIgnoreAttribute), inherit: true) != true;

    private HashSet<Type> FindRequestTypes(JsonTypeInfo anyType)
    {
        var bodies = endpoints.Endpoints.Select(endpoint => endpoint.Metadata.GetMetadata<RequestBody>()?.JsonType);
        var pending = new Stack<Type>(bodies.OfType<Type>());
        var found = new HashSet<Type>();
        while (pending.TryPop(out var type))
        {
            if (!found.Add(type))
                continue;

            var info = anyType.Options.GetTypeInfo(type);
            if (info.ElementType is { } element)
                pending.Push(element);
            foreach (var property in info.Properties)
                pending.Push(property.PropertyType);
        }

        return found;
    }
}
