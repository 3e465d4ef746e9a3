using System.Globalization;
using System.Text.RegularExpressions;

namespace Wayfare.Tours.Engine.Hours;

/// <summary>
/// Hours as a leaflet prints them in English, split into rules that the parser reads, last admissions, and remarks. Of
/// several venues the first counts. Words that might shut the place are never set aside.
/// </summary>
internal sealed partial class ProseHours
{
    private const RegexOptions Options =
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture | RegexOptions.CultureInvariant;
    private const int TimeoutMilliseconds = 10_000;
    private const int DayMinutes = 24 * 60;
    private const int LongestLeadMinutes = 4 * 60;
    private const string Clock = @"\d{1,2}([:.]\d\d)?\s?[ap]\.?m\b|\d{1,2}:\d\d";
    private const string Weekday = @"(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(days?)?\b";
    private const string ClosingDay = $@"({Weekday}(\s?(-|–|to)\s?{Weekday})?|(public )?holidays?\b)";

    private readonly List<int> lastAdmissions = [];
    private int statedLeadMinutes;

    public string Rules { get; private set; } = "";

    public List<string> Remarks { get; } = [];

    [GeneratedRegex(
        $@"\(?\b(last|final) (admissions?|entry|entries|entrance|tickets?( sales?)?)( is| at|:)*\s?((?<time>{Clock})|(?<count>\d{{1,3}}|an|one) ?(min\w*|(?<hours>h\w*)) (before|prior to) clos\w+( time)?)\)?",
        Options,
        TimeoutMilliseconds
    )]
    private static partial Regex LastAdmission { get; }

    [GeneratedRegex(
        $@"((galleries|museum) )?closed( on| every)? (?<days>{ClosingDay}((, ?| and | & ){ClosingDay}(?![ ,:]*\d|\s?(-|–|to)))*)",
        Options,
        TimeoutMilliseconds
    )]
    private static partial Regex ClosingDays { get; }

    /// <summary>Exceptions that only add open times. Leaving them out is safe.</summary>
    [GeneratedRegex(
        @"\(except (on |when it falls on a (designated )?)?(public )?holidays?\)|\bopen on public holidays?(?![ ,:]*\d|\w)",
        Options,
        TimeoutMilliseconds
    )]
    private static partial Regex HolidayOpening { get; }

    [GeneratedRegex(
        @"\b(clos(ed|es|ure)|shut|appointment|arrangement|except|excluding|only|not|no|expected|renovation|seasons?|summer|winter|spring|autumn|fall|ramadan|office|ferm\w+|chiuso|cerrado|gesloten|geschlossen|lukket)\b",
        Options,
        TimeoutMilliseconds
    )]
    private static partial Regex Restriction { get; }

    [GeneratedRegex($@"{Clock}|24/7|24 hours", Options, TimeoutMilliseconds)]
    private static partial Regex AnyTime { get; }

    /// <summary>A venue's name before its days, or before a colon.</summary>
    [GeneratedRegex(
        $@"^(?<label>((?!{Clock}).)*?)(\b(?=daily|{Weekday}|24/7)|(?<=\w \w+):)",
        Options,
        TimeoutMilliseconds
    )]
    private static partial Regex Label { get; }

    [GeneratedRegex(@"\p{L}{2,}|\*|\b(?![ap]\.m)\p{L}\b", Options, TimeoutMilliseconds)]
    private static partial Regex Word { get; }

    /// <summary>Null if something that matters would be lost.</summary>
    public static ProseHours? Read(string text)
    {
        var prose = new ProseHours();
        var rest = prose.WithoutLabel(Respell(text));
        if (rest is null || !AnyTime.IsMatch(rest))
            return null;

        // Clauses that are understood are blanked, so that the first unknown word ends the first venue.
        var known = new[] { LastAdmission, HolidayOpening, ClosingDays }.Aggregate(rest, (blanked, clause) =>
            clause.Replace(blanked, match => ";".PadRight(match.Length))
        );
        var end = Word.Matches(known).FirstOrDefault(word => !IsKnown(word.Value))?.Index ?? rest.Length;
        end = StartOfSentence(known, end);
        if (!prose.SetAside(rest[..end], rest[end..]))
            return null;

        var closed = ClosingDays.Matches(rest[..end]).Select(match => $"; {match.Groups["days"].Value} off");
        foreach (var match in LastAdmission.Matches(rest[..end]).AsEnumerable())
            prose.AddLastAdmission(match);
        var clauses = known[..end].Split(';').Select(clause => clause.Trim(' ', ',', '.', '(', ':'));
        prose.Rules = string.Join("; ", clauses) + string.Concat(closed);
        return prose;
    }

    /// <summary>The longest time from a last admission to the closing time that follows it.</summary>
    public int LastAdmissionMinutes(List<Rule> rules)
    {
        var closings = rules.SelectMany(rule => rule.Times).Select(range => range.End?.Minutes).OfType<int>().ToList();
        var leads = lastAdmissions.Select(admission =>
            closings.Select(closing => (closing - admission + DayMinutes) % DayMinutes).Append(DayMinutes).Min()
        );
        var longest = leads.Append(statedLeadMinutes).Max();
        return longest <= LongestLeadMinutes ? longest : throw new FormatException("The last admission fits no day.");
    }

    /// <summary>A remark that follows an understood clause may open with words that the parser knows.</summary>
    private static int StartOfSentence(string known, int unknownWord)
    {
        var clause = known[..unknownWord].LastIndexOf(';');
        if (unknownWord == known.Length || clause < 0 || AnyTime.IsMatch(known[clause..unknownWord]))
            return unknownWord;
        return unknownWord - known[clause..unknownWord].TrimStart(';', ' ', '.', ',').Length;
    }

    private static bool IsKnown(string word) => Vocabulary.Words.ContainsKey(word) || word is "hours" or "hrs";

    private static string Respell(string text)
    {
        (string Pattern, string Replacement)[] spellings =
        [
            (@"<br\s?/?>|\n", "; "),
            (@"\s+", " "),
            (@"\ball day\b|\b(always open|open 24 hours)\b", "24/7"),
            (@"\b12 ?(noon|midnight)\b", "$1"),
            (@"\b(every ?day|7 days a week)\b", "daily"),
            (@"\bschool and public holidays\b", "SH,PH"),
            (@"\bschool holidays?\b", "SH"),
            (@"\beves? of public holidays?\b", "PH -1 day"),
            (@", ?and\b", ","),
            (@"\bdaily at (\d{1,2}([:.]\d\d)?\s?[ap]m)(?! ?(-|–|to))", "daily $1+"),
            (@"^(opening hours|hours|open)\b:?", ""),
        ];
        return spellings.Aggregate(text, (respelt, spelling) =>
            Regex.Replace(
                respelt,
                spelling.Pattern,
                spelling.Replacement,
                RegexOptions.IgnoreCase | RegexOptions.CultureInvariant,
                TimeSpan.FromMilliseconds(TimeoutMilliseconds)
            )
        );
    }

    private string? WithoutLabel(string text)
    {
        var match = Label.Match(text);
        var label = match.Groups["label"].Value;
        if (Word.Matches(label).All(word => IsKnown(word.Value)))
            return text;
        if (Restriction.IsMatch(label))
            return null;
        Remarks.Add(label.Trim(' ', ',', ':', '-'));
        return text[match.Length..].TrimStart(' ', ':');
    }

    /// <summary>
    /// A remark starts a sentence. A restriction in it is harmless only after another venue's own times.
    /// </summary>
    private bool SetAside(string before, string remark)
    {
        if (remark.Length == 0)
            return true;
        var restriction = Restriction.Match(remark);
        var times = AnyTime.Match(remark);
        var isAnotherVenues = times.Success && times.Index < restriction.Index;
        var startsASentence = char.IsAsciiLetterUpper(remark[0]) || before.TrimEnd().EndsWith('(');
        Remarks.Add(remark.Trim());
        return startsASentence && AnyTime.IsMatch(before) && (!restriction.Success || isAnotherVenues);
    }

    private void AddLastAdmission(Match match)
    {
        if (match.Groups["time"].Success)
        {
            var range = TimeParser.Read(new Tokens($"{match.Groups["time"].Value}+"));
            lastAdmissions.AddRange(range.Select(time => time.Start.Minutes));
            return;
        }
        var count = int.TryParse(match.Groups["count"].Value, CultureInfo.InvariantCulture, out var given) ? given : 1;
        statedLeadMinutes = Math.Max(statedLeadMinutes, count * (match.Groups["hours"].Success ? 60 : 1));
    }
}
