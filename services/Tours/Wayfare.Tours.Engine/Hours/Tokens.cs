using System.Globalization;
using System.Text.RegularExpressions;

namespace Wayfare.Tours.Engine.Hours;

internal enum Kind
{
    End,
    Number,
    Year,
    Time,
    HalfOfDay,
    AllDay,
    Weekday,
    Month,
    PublicHoliday,
    SchoolHoliday,
    Easter,
    Week,
    Days,
    Sun,
    State,
    Comment,
    Dash,
    Plus,
    Comma,
    Semicolon,
    Bars,
    Colon,
    Slash,
    OpenBracket,
    CloseBracket,
    OpenParenthesis,
    CloseParenthesis,
}

internal readonly record struct Token(Kind Kind, int Value = 0, string Text = "", int At = 0);

/// <summary>The words, numbers and marks of a value, and the parser's place among them.</summary>
internal sealed partial class Tokens
{
    private readonly List<Token> tokens = [];

    public Tokens(string text)
    {
        for (var match = Lexeme.Match(text); match.Success; match = match.NextMatch())
            tokens.AddRange(Read(match).Select(token => token with { Text = match.Value, At = match.Index }));
        foreach (var token in tokens)
            Needs |= token.Kind switch
            {
                Kind.PublicHoliday => Needs.PublicHolidays,
                Kind.SchoolHoliday => Needs.SchoolHolidays,
                Kind.Sun => Needs.Sun,
                _ => Needs.None,
            };
    }

    public Needs Needs { get; }

    /// <summary>Whether it is written as people speak, with am and pm, and not in OpenStreetMap's syntax.</summary>
    public bool IsColloquial => tokens.Exists(token => token.Kind == Kind.HalfOfDay);

    public int Position { get; set; }

    [GeneratedRegex(
        """
            ["“„](?<comment>[^"“”]*)["“”]
            | (?<allDay>24\s*/\s*7(?![0-9]) | (?<![-–]\s*)24\s*(h|hrs|hours|stunden)\b(?!\s*[-–]))
            | (?<day>[0-3]?[0-9])\.(?<month>1[0-2]|0?[1-9])\.(?![0-9])
            | (?<hour>[0-9]{1,2}) (:(?<minute>[0-9]{1,2})(:00(?![0-9:]))? | [.h](?<minute>[0-9]{2})) (?![0-9]|:[0-9])
            | (?<number>[0-9]+)
            | (?<half>[ap])\.m\.?
            | (?<word>\p{L}+)
            | \|\| | \r?\n | [^\s.]
            """,
        RegexOptions.IgnorePatternWhitespace
            | RegexOptions.ExplicitCapture
            | RegexOptions.IgnoreCase
            | RegexOptions.CultureInvariant,
        matchTimeoutMilliseconds: 10_000
    )]
    private static partial Regex Lexeme { get; }

    public Token Peek(int ahead = 0) => Position + ahead < tokens.Count ? tokens[Position + ahead] : default;

    public bool Are(params ReadOnlySpan<Kind> kinds)
    {
        for (var ahead = 0; ahead < kinds.Length; ahead++)
        {
            if (Peek(ahead).Kind != kinds[ahead])
                return false;
        }

        return true;
    }

    public Token Take() => tokens[Position++];

    public bool Skip(Kind kind)
    {
        var isThere = Are(kind);
        Position += isThere ? 1 : 0;
        return isThere;
    }

    public int Expect(Kind kind, string what, int min = 0, int max = int.MaxValue) =>
        Are(kind) && Peek().Value >= min && Peek().Value <= max ? Take().Value : throw Error($"Expected {what}");

    /// <summary>Reads items for as long as a comma is followed by another of the same kind.</summary>
    public List<T> List<T>(Func<Tokens, bool> startsItem, Func<Tokens, T> readItem)
    {
        var items = new List<T>();
        for (var afterLast = Position; ; afterLast = Position)
        {
            if ((items.Count > 0 && !Skip(Kind.Comma)) || !startsItem(this))
            {
                Position = afterLast;
                return items;
            }

            items.Add(readItem(this));
        }
    }

    public FormatException Error(string cause) =>
        Are(Kind.End) ? new($"{cause} at the end.") : Fault(cause, Peek().Text, Peek().At);

    private static FormatException Fault(string cause, string text, int at)
    {
        var shown = text.Take(30).Select(letter => char.IsControl(letter) || char.IsSurrogate(letter) ? '?' : letter);
        return new(
            string.Create(CultureInfo.InvariantCulture, $"{cause} at character {at + 1} (\"{string.Concat(shown)}\").")
        );
    }

    private static Token[] Read(Match match)
    {
        int Number(string group) => int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture);
        Token[] Time(int hour, int minute) =>
            hour <= 48 && minute < 60
                ? [new(Kind.Time, (hour * 60) + minute)]
                : throw Fault("No such time", match.Value, match.Index);

        if (match.Groups["comment"].Success)
            return [new(Kind.Comment)];
        if (match.Groups["allDay"].Success)
            return [new(Kind.AllDay)];
        if (match.Groups["day"].Success)
            return [new(Kind.Month, Number("month")), new(Kind.Number, Number("day"))];
        if (match.Groups["hour"].Success)
            return match.Groups["minute"] is { Length: 1, Value: not "0" }
                ? throw Fault("Minutes need two digits", match.Value, match.Index)
                : Time(Number("hour"), Number("minute"));
        if (match.Groups["half"].Success)
            return Vocabulary.Words[match.Groups["half"].Value + "m"];
        if (match.Groups["word"].Success)
            return Vocabulary.Words.GetValueOrDefault(match.Value)
                ?? throw Fault("Unknown word", match.Value, match.Index);
        if (!match.Groups["number"].Success)
            return [new(Mark(match))];
        return match.Length switch
        {
            < 4 => [new(Kind.Number, Number("number"))],
            4 when Number("number") is >= 1990 and <= OpeningHours.MaxYear => [new(Kind.Year, Number("number"))],
            4 => Time(Number("number") / 100, Number("number") % 100),
            _ => throw Fault("No such number", match.Value, match.Index),
        };
    }

    private static Kind Mark(Match match) =>
        match.Value switch
        {
            "-" or "–" or "—" or "−" or "‐" or "‑" or "~" => Kind.Dash,
            "+" => Kind.Plus,
            "," or "&" => Kind.Comma,
            ";" or "\n" or "\r\n" => Kind.Semicolon,
            "||" => Kind.Bars,
            ":" => Kind.Colon,
            "/" => Kind.Slash,
            "[" => Kind.OpenBracket,
            "]" => Kind.CloseBracket,
            "(" => Kind.OpenParenthesis,
            ")" => Kind.CloseParenthesis,
            _ => throw Fault("Unexpected mark", match.Value, match.Index),
        };
}
