using System.Diagnostics.CodeAnalysis;

namespace Wayfare.Tours.Engine.Hours;

/// <summary>A stretch of wall-clock time in which a place is open.</summary>
/// <param name="IsCertain">
/// False if any part rests on an open end, a comment, a rule without times, or holidays that are not known.
/// </param>
/// <param name="From">When it opens.</param>
/// <param name="To">When it closes.</param>
public readonly record struct OpenSpan(DateTime From, DateTime To, bool IsCertain);

/// <summary>Where a place is, for the rules that depend on it.</summary>
/// <param name="Holidays">Without them, no day is a public holiday.</param>
/// <param name="Position">
/// Without it and <paramref name="UtcOffset"/>, the sun rises at 06:00 and sets at 18:00.
/// </param>
/// <param name="UtcOffset">How far the wall clock is ahead of UTC at noon on a date.</param>
public sealed record HoursContext(
    PublicHolidays? Holidays = null,
    (double Lat, double Lon)? Position = null,
    Func<DateOnly, TimeSpan>? UtcOffset = null
);

/// <summary>
/// A value of OpenStreetMap's <c>opening_hours</c> tag. Hours that run past midnight belong to the day on which they
/// start, so <c>Sa 22:00-04:00; Su off</c> is open until four, as its writer meant.
/// </summary>
public sealed class OpeningHours
{
    /// <summary>The most characters in a value.</summary>
    public const int MaxLength = 2_000;

    /// <summary>The first year that can be named or asked about.</summary>
    public const int MinYear = 1900;

    /// <summary>The last year that can be named or asked about.</summary>
    public const int MaxYear = 2999;

    private const int Day = 24 * 60;

    private readonly List<Rule> rules;
    private readonly Needs needs;

    /// <summary>Words that were set aside. They may hide a condition, so no time is certain.</summary>
    private readonly IReadOnlyList<string> remarks;

    private OpeningHours(List<Rule> rules, Needs needs, IReadOnlyList<string> remarks)
    {
        this.remarks = remarks;
        this.rules = rules;
        this.needs = needs;
    }

    /// <summary>The quoted comments, in order.</summary>
    public IReadOnlyList<string> Comments =>
        [.. rules.Select(rule => rule.Comment).Concat(remarks).OfType<string>().Distinct()];

    /// <summary>How long before closing the last visitors are let in; 0 if the value does not say.</summary>
    public int LastAdmissionMinutes { get; private init; }

    /// <summary>True for a value such as <c>Mo off</c>, which names closing days and no opening times.</summary>
    public bool NamesOnlyClosingDays => rules.All(rule => rule.State == State.Closed && rule.Days.Count > 0);

    /// <summary>Reads a value, or says where and why it cannot be read.</summary>
    /// <param name="error">Says what could not be read, and where.</param>
    public static bool TryParse(
        string text,
        [NotNullWhen(true)] out OpeningHours? hours,
        [NotNullWhen(false)] out string? error
    )
    {
        try
        {
            hours = Parse(text);
            error = null;
            return true;
        }
        catch (FormatException fault)
        {
            hours = null;
            error = fault.Message;
            return false;
        }
    }

    /// <summary>Reads a value, and throws if it cannot be read.</summary>
    /// <exception cref="FormatException">The value cannot be read.</exception>
    public static OpeningHours Parse(string text)
    {
        if (text.Length > MaxLength)
            throw new FormatException("The value is longer than the limit of 2,000 characters.");
        try
        {
            var tokens = new Tokens(text);
            return new OpeningHours(RuleParser.Parse(tokens), tokens.Needs, []);
        }
        catch (FormatException)
        {
            // If this fails too, the first error stands, since it points into the text as it was written.
            if (ParseProse(text) is { } hours)
                return hours;
            throw;
        }
    }

    /// <summary>What the value depends on and the context does not give.</summary>
    public IReadOnlyList<string> Warnings(HoursContext context)
    {
        var warnings = new List<string>();
        if (needs.HasFlag(Needs.PublicHolidays) && context.Holidays is null)
            warnings.Add("Public holidays are not known here, so rules for them are not applied.");
        if (needs.HasFlag(Needs.SchoolHolidays))
            warnings.Add("School holidays are not known, so rules for them are not applied.");
        if (needs.HasFlag(Needs.Sun) && (context.Position is null || context.UtcOffset is null))
            warnings.Add("Without a position and a time zone, the sun rises at 06:00 and sets at 18:00.");
        return warnings;
    }

    /// <summary>The open times from the start of one date to the start of another, merged.</summary>
    public IReadOnlyList<OpenSpan> Between(DateOnly from, DateOnly to, HoursContext context)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(from.Year, MinYear, nameof(from));
        ArgumentOutOfRangeException.ThrowIfGreaterThan(to.Year, MaxYear, nameof(to));
        var spans = new List<OpenSpan>();
        var isKnown = Warnings(context).Count == 0 && remarks.Count == 0;
        Span<State> minutes = stackalloc State[2 * Day];
        Span<State> overnight = stackalloc State[Day];
        for (var date = from.AddDays(-1); date < to; date = date.AddDays(1))
        {
            minutes[Day..].CopyTo(overnight);
            Paint(date, context, minutes, overnight);
            if (date >= from)
                Collect(date.ToDateTime(TimeOnly.MinValue), minutes[..Day], isKnown, spans);
        }

        return spans;
    }

    private static OpeningHours? ParseProse(string text)
    {
        try
        {
            if (ProseHours.Read(text) is not { } prose)
                return null;
            var tokens = new Tokens(prose.Rules);
            var rules = RuleParser.Parse(tokens);
            return new OpeningHours(rules, tokens.Needs, prose.Remarks)
            {
                LastAdmissionMinutes = prose.LastAdmissionMinutes(rules),
            };
        }
        catch (FormatException)
        {
            return null;
        }
    }

    private static void Collect(DateTime midnight, ReadOnlySpan<State> minutes, bool isKnown, List<OpenSpan> spans)
    {
        for (int start = 0, end; start < minutes.Length; start = end)
        {
            for (end = start; end < minutes.Length && minutes[end] == minutes[start]; )
                end++;
            if (minutes[start] < State.Likely)
                continue;
            var span = new OpenSpan(
                midnight.AddMinutes(start),
                midnight.AddMinutes(end),
                isKnown && minutes[start] == State.Open
            );
            if (spans.Count > 0 && spans[^1].To == span.From)
                spans[^1] = new OpenSpan(spans[^1].From, span.To, spans[^1].IsCertain && span.IsCertain);
            else
                spans.Add(span);
        }
    }

    /// <summary>
    /// Applies the rules in order to the 48 hours from this midnight, then adds what is left of last night.
    /// </summary>
    private void Paint(DateOnly date, HoursContext context, Span<State> minutes, Span<State> overnight)
    {
        minutes.Clear();
        foreach (var rule in rules.Where(rule => rule.Days.All(matches => matches(date, context))))
        {
            var replacesTheDay = rule.Joint == Joint.Replaces && rule.Days.Count > 0 && rule.State != State.Closed;
            if (replacesTheDay || (rule.State == State.Closed && rule.Times.Count == 0 && rule.Joint != Joint.Fallback))
                minutes.Clear();
            foreach (var (start, end, state) in rule.Ranges(date, context))
            {
                for (var minute = start; minute < end; minute++)
                    minutes[minute] =
                        rule.Joint == Joint.Fallback && minutes[minute] != State.Unstated ? minutes[minute] : state;
                if (state == State.Closed && rule.Times.Count > 0 && rule.Joint != Joint.Fallback && start < Day)
                    overnight[start..Math.Min(end, Day)].Clear();
            }
        }

        for (var minute = 0; minute < Day; minute++)
            minutes[minute] = overnight[minute] > minutes[minute] ? overnight[minute] : minutes[minute];
    }
}
