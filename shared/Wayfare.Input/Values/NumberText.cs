using System.Text.RegularExpressions;

namespace Wayfare.Input.Values;

/// <summary>The decimal marks that a table's numbers have shown beyond doubt.</summary>
[Flags]
internal enum DecimalMarks
{
    None = 0,
    Point = 1,
    Comma = 2,
}

/// <summary>Respells numbers as people write them in the form that .NET parses.</summary>
internal static partial class NumberText
{
    private const RegexOptions Options = RegexOptions.ExplicitCapture | RegexOptions.CultureInvariant;

    [GeneratedRegex(
        @"\A[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]{1,4})?\z",
        Options,
        matchTimeoutMilliseconds: -1
    )]
    private static partial Regex Plain { get; }

    [GeneratedRegex(@"\A[1-9][0-9]{0,2}[.,][0-9]{3}\z", Options, matchTimeoutMilliseconds: -1)]
    private static partial Regex OneMarkBeforeThreeDigits { get; }

    [GeneratedRegex(
        @"\A[1-9][0-9]{0,2}(?<mark>[.,' ])([0-9]{2,3}\k<mark>)*[0-9]{3}\z",
        Options,
        matchTimeoutMilliseconds: -1
    )]
    private static partial Regex Grouped { get; }

    [GeneratedRegex(@"\A\p{Sc} ?| ?(\p{Sc}|°[CF]?)\z", Options, matchTimeoutMilliseconds: -1)]
    private static partial Regex Unit { get; }

    public static bool IsPlain(ReadOnlySpan<char> text) =>
        text.Length <= InputLimits.ValueCharacters && Plain.IsMatch(text);

    public static bool HasDoubtfulPoint(ReadOnlySpan<char> text) =>
        text.Contains('.') && OneMarkBeforeThreeDigits.IsMatch(text.TrimStart('-'));

    /// <summary>
    /// The decimal mark that this text proves: <c>1,5</c> proves the comma, and <c>1,500</c> nothing.
    /// </summary>
    public static DecimalMarks MarkShownBy(ReadOnlySpan<char> text)
    {
        if (text.Length > InputLimits.ValueCharacters || !text.ContainsAny('.', ','))
            return DecimalMarks.None;
        var digits = Unsigned(text, out _);
        if (OneMarkBeforeThreeDigits.IsMatch(digits) || Grouped.IsMatch(digits))
            return DecimalMarks.None;
        var mark = digits[digits.AsSpan().LastIndexOfAny('.', ',')];
        if (WithDecimalMark(digits, mark) is null)
            return DecimalMarks.None;

        return mark == ',' ? DecimalMarks.Comma : DecimalMarks.Point;
    }

    /// <summary>The plain spelling, or null and the end of a sentence that says why there is none.</summary>
    public static string? Respell(ReadOnlySpan<char> text, DecimalMarks marks, out string fault)
    {
        fault = "is not a number.";
        if (text.Length > InputLimits.ValueCharacters)
            return null;
        var digits = Unsigned(text, out var sign);
        var last = digits.AsSpan().LastIndexOfAny('.', ',');
        var mark = last < 0 ? '.' : digits[last];
        if (OneMarkBeforeThreeDigits.IsMatch(digits))
        {
            if (mark == ',' && marks is not (DecimalMarks.Point or DecimalMarks.Comma))
            {
                fault =
                    $"could be {digits.Replace(",", "", StringComparison.Ordinal)} or {digits.Replace(',', '.')}. Write it one of these ways.";
                return null;
            }

            mark = marks == DecimalMarks.Comma ? ',' : '.';
        }
        else if (Grouped.IsMatch(digits))
        {
            mark = digits.Contains('.', StringComparison.Ordinal) ? ',' : '.';
        }

        return WithDecimalMark(digits, mark) is { } plain ? sign + plain : null;
    }

    /// <summary>Full-width and typographic characters as their ASCII forms.</summary>
    public static string Narrowed(ReadOnlySpan<char> text) =>
        string.Concat(
            text.ToString()
                .Select(letter =>
                    letter switch
                    {
                        >= '！' and <= '～' => (char)(letter - '！' + '!'),
                        '−' or '–' => '-',
                        '’' => '\'',
                        _ => char.IsWhiteSpace(letter) ? ' ' : letter,
                    }
                )
        );

    private static string Unsigned(ReadOnlySpan<char> text, out string sign)
    {
        (sign, var digits) = Unit.Replace(Narrowed(text), "") switch
        {
            ['(', .. var inner, ')'] => ("-", inner),
            ['-', .. var after] => ("-", after),
            [.. var before, '-'] => ("-", before),
            ['+', .. var after] => ("", after),
            var bare => ("", bare),
        };
        return Unit.Replace(digits, "");
    }

    private static string? WithDecimalMark(string digits, char mark)
    {
        var split = digits.IndexOf(mark, StringComparison.Ordinal);
        var (whole, fraction) = split < 0 ? (digits, "") : (digits[..split], "." + digits[(split + 1)..]);
        if (Grouped.IsMatch(whole))
            whole = string.Concat(whole.Where(char.IsAsciiDigit));
        var plain = whole + fraction;
        return plain is not ['-' or '+', ..] && Plain.IsMatch(plain) ? plain : null;
    }
}
