using System.Globalization;
using Wayfare.Input;

namespace Wayfare.Tours.Instances;

/// <summary>One line of a benchmark file: fields between spaces, tabs, semicolons or commas.</summary>
internal sealed class NumberLine(InputFile file, int number, string[] fields)
{
    private const double MaxMagnitude = 1e9;

    public int Count => fields.Length;

    /// <summary>The lines that hold anything but a comment.</summary>
    public static List<NumberLine> Split(InputFile file, string text, int maxLines)
    {
        var lines = new List<NumberLine>();
        var number = 0;
        foreach (var line in text.AsSpan().EnumerateLines())
        {
            number++;
            if (line.Trim() is [] or ['#', ..] or "```" or "\u001a")
                continue;
            if (line.Length > 10_000)
                throw file.Error(number, "The line is longer than the limit of 10,000 characters.");

            // A comma between digits is a decimal mark wherever something else parts the fields.
            var tidy = line.Trim()
                .ToString()
                .Replace(", ", " ", StringComparison.Ordinal)
                .Replace('\u00a0', ' ')
                .Replace('\u2212', '-');
            tidy = tidy.Replace(',', tidy.AsSpan().ContainsAny(" \t;") ? '.' : ' ');
            if (tidy.Split([' ', '\t', ';', '"'], StringSplitOptions.RemoveEmptyEntries) is { Length: > 0 } fields)
                lines.Add(new NumberLine(file, number, fields));
            if (lines.Count > maxLines)
                throw file.Error(number, $"The file has more than the limit of {Engine.Problem.MaxPlaces} places.");
        }

        return lines;
    }

    public double this[Index index] =>
        double.TryParse(fields[index], NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
        && Math.Abs(value) <= MaxMagnitude
            ? value
            : throw Error($"{Quoted.Text(fields[index])} is not a number between -1e9 and 1e9.");

    public bool StartsWith(string word) => fields[0].Equals(word, StringComparison.OrdinalIgnoreCase);

    public bool StartsWithNumber() =>
        double.TryParse(fields[0], NumberStyles.Float, CultureInfo.InvariantCulture, out _);

    public int Whole(Index index, string what, int min, int max)
    {
        var value = this[index];
        return double.IsInteger(value) && value >= min && value <= max
            ? (int)value
            : throw Error(
                FormattableString.Invariant(
                    $"The {what} must be a whole number from {min} to {max}, not {Quoted.Text(fields[index])}."
                )
            );
    }

    public double NotNegative(Index index, string what) =>
        this[index] >= 0 ? this[index] : throw Error($"The {what} is negative.");

    public NumberLine Needs(int count, string layout) =>
        Count >= count
            ? this
            : throw Error(FormattableString.Invariant($"Expected \"{layout}\", but the line has only {Count} fields."));

    public BadInputException Error(string cause) => file.Error(number, cause);
}
