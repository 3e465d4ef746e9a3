using Microsoft.AspNetCore.Http;

namespace Wayfare.Hosting.Http;

/// <summary>The <c>Prefer</c> header of RFC 7240.</summary>
public static class Preferences
{
    /// <summary>
    /// The value of the first preference with this name: "" if it has none, and null if it was not sent.
    /// </summary>
    public static string? Find(HttpRequest request, string name)
    {
        foreach (var preference in request.Headers["Prefer"].ToString().Split(',', ';'))
        {
            var parts = preference.Split('=', StringSplitOptions.TrimEntries);
            if (parts[0].Equals(name, StringComparison.OrdinalIgnoreCase))
                return parts.Length > 1 ? parts[1].Trim('"') : "";
        }

        return null;
    }

    public static void MarkApplied(HttpResponse response, string preference) =>
        response.Headers.AppendCommaSeparatedValues("Preference-Applied", preference);
}
