using System.Buffers;
using System.Globalization;

namespace Wayfare.Input;

/// <summary>Writes RFC 4180 rows in which no text can start a spreadsheet formula.</summary>
public sealed class CsvWriter(TextWriter output)
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");
    private static readonly SearchValues<char> StartFormulas = SearchValues.Create("=+-@＝＋－＠");

    /// <summary>
    /// Numbers are written as they are, instants in ISO 8601, and text that looks like a formula after an apostrophe.
    /// </summary>
    public void WriteRow(params ReadOnlySpan<object?> cells)
    {
        for (var index = 0; index < cells.Length; index++)
        {
            if (index > 0)
                output.Write(',');
            output.Write(
                cells[index] switch
                {
                    DateTimeOffset instant => instant.ToString("yyyy-MM-ddTHH:mm:ssK", CultureInfo.InvariantCulture),
                    DateOnly day => day.ToString("O", CultureInfo.InvariantCulture),
                    int or long or double or decimal => Convert.ToString(cells[index], CultureInfo.InvariantCulture),
                    var other => Escaped(Convert.ToString(other, CultureInfo.InvariantCulture) ?? ""),
                }
            );
        }

        output.Write("\r\n");
    }

    private static string Escaped(string text)
    {
        if (
            text is ['\t' or '\r' or '\n', ..]
            || (text.AsSpan().TrimStart() is [var first, ..] && StartFormulas.Contains(first))
        )
            text = "'" + text;
        return text.AsSpan().ContainsAny(NeedQuotes)
            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text;
    }
}
