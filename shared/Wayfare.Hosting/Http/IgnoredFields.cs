using System.Text;
using Microsoft.AspNetCore.Http;

namespace Wayfare.Hosting.Http;

/// <summary>Tells an HTTP caller of the fields and query parameters that Wayfare does not know.</summary>
internal sealed class IgnoredFields
{
    public const string Header = "Wayfare-Ignored-Fields";

    // A default nginx takes 4 KiB of response headers in all.
    private const int MaxHeaderCharacters = 2_000;

    private readonly List<string> paths = [];

    /// <summary>
    /// Names the fields in the response's header or, under <c>Prefer: handling=strict</c>, refuses the request.
    /// </summary>
    public static void Report(HttpContext http, IReadOnlyList<UnknownField> fields)
    {
        if (fields.Count == 0)
            return;

        if (string.Equals(Preferences.Find(http.Request, "handling"), "strict", StringComparison.OrdinalIgnoreCase))
            throw new UnknownFieldException(fields[0]);

        var ignored = http.Features.Get<IgnoredFields>() ?? AttachTo(http);
        ignored.paths.AddRange(fields.Select(field => Escape(field.Path)));
    }

    private static IgnoredFields AttachTo(HttpContext http)
    {
        var ignored = new IgnoredFields();
        http.Features.Set(ignored);

        // Set at the last moment, because the exception handler clears the headers of a refused request.
        http.Response.OnStarting(() =>
        {
            http.Response.Headers[Header] = ignored.HeaderValue();
            return Task.CompletedTask;
        });
        return ignored;
    }

    /// <summary>
    /// A name is the caller's text. What a header cannot carry, or what would split the list, is percent-encoded.
    /// </summary>
    private static string Escape(string path)
    {
        var escaped = new StringBuilder();
        foreach (var octet in Encoding.UTF8.GetBytes(path))
        {
            var character = (char)octet;
            if (character is > ' ' and <= '~' and not (',' or '%' or '"'))
                escaped.Append(character);
            else
                escaped.Append(provider: null, $"%{octet:X2}");
        }

        return escaped.Length == 0 ? "\"\"" : escaped.ToString();
    }

    private string HeaderValue()
    {
        var value = new StringBuilder();
        foreach (var path in paths.Distinct())
        {
            if (value.Length + path.Length > MaxHeaderCharacters)
                return value.Append("...").ToString();
            value.Append(path).Append(',');
        }

        return value.ToString().TrimEnd(',');
    }
}

/// <summary>
/// Ends a strict request while its parameters are bound, where a handler cannot yet return a refusal.
/// </summary>
internal sealed class UnknownFieldException(UnknownField unknown) : Exception(unknown.Path)
{
    public Refusal Refusal => new UnknownFieldRefusal(unknown.Path, unknown.NearestKnownName(), unknown.Describe());

    private sealed record UnknownFieldRefusal(string Field, string? Nearest, string Detail)
        : Refusal(RefusalKind.Invalid, "unknown-field", Detail);
}
