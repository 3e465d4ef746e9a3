using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.StaticFiles;
using Scalar.AspNetCore;
using Wayfare.Hosting;
using Wayfare.Hosting.Http;

namespace Wayfare.Cli.Serving;

/// <summary>
/// The console and the API reference, from files inside the program. Neither may load anything from another host.
/// </summary>
/// <param name="servesKeptOpenApi">
/// The gateway has no service's routes of its own to describe, so it serves the document that the tests keep current.
/// </param>
internal sealed class ConsoleModule(bool servesKeptOpenApi = false) : IServiceModule
{
    private const string Policy =
        "default-src 'none'; script-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
    private static readonly FileExtensionContentTypeProvider ContentTypes = new();

    public void MapPages(IEndpointRouteBuilder app)
    {
        var tileUrl = Settings.Variable("WAYFARE_TILE_URL");
        var policy = $"{Policy}; style-src 'self'; img-src 'self' data: {OriginOf(tileUrl)}";
        var pages = app.MapGroup("").ExcludeFromDescription();
        pages.MapGet("/", (HttpContext http) => Serve(http, "console/index.html", policy));
        pages.MapGet("/console/settings.json", () => ApiResponse.Ok(new { tileUrl }));
        pages.MapGet("/console/{**file}", (HttpContext http, string file) => Serve(http, $"console/{file}", policy));

        // Scalar writes its styles into the page, so that page alone allows it.
        pages.MapGet("/reference", (HttpContext http) =>
            Serve(http, "console/reference.html", $"{Policy}; style-src 'self' 'unsafe-inline'; img-src 'self' data:")
        );
        app.MapScalarApiReference(options => options.DisableDefaultFonts().DisableTelemetry().DisableAgent());
        if (servesKeptOpenApi)
            pages.MapGet("/openapi/v1.json", (HttpContext http) => Serve(http, "openapi.json", Policy));
    }

    /// <summary>A tile URL's origin as a content security policy names it, with * for the subdomain {s}.</summary>
    private static string OriginOf(string? tileUrl)
    {
        if (tileUrl?.Split('/') is not [var scheme, "", var host, ..] || scheme is not ("http:" or "https:"))
            return "";

        return $"{scheme}//{host.Replace("{s}", "*", StringComparison.Ordinal)}";
    }

    private static IResult Serve(HttpContext http, string name, string policy)
    {
        if (
            !ContentTypes.TryGetContentType(name, out var type)
            || typeof(ConsoleModule).Assembly.GetManifestResourceStream(name) is not { } contents
        )
            return ApiResponse.Refused(Refusal.NotFound("file", name));
        http.Response.Headers.ContentSecurityPolicy = policy;
        http.Response.Headers.CacheControl = "no-cache";
        return Results.Stream(contents, $"{type}; charset=utf-8");
    }
}
