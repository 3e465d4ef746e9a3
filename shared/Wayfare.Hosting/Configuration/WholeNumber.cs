using System.Globalization;

namespace Wayfare.Hosting;

/// <summary>Reads a count from a setting or a query string.</summary>
internal static class WholeNumber
{
    /// <returns>Null if there is no text.</returns>
    public static long? Read(string? text, string field)
    {
        if (string.IsNullOrEmpty(text))
            return null;
        Check.That(
            long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number),
            field,
            "must be a whole number that is not negative."
        );
        return number;
    }
}
