namespace Wayfare.Tours.Engine.Hours;

/// <summary>Reads a value as rules: each has dates, weekdays, times, a state and a comment, all optional.</summary>
internal static class RuleParser
{
    public static List<Rule> Parse(Tokens tokens)
    {
        var rules = new List<Rule>();
        var waitingForABody = 0;
        for (var joint = Joint.Replaces; ; )
        {
            while (tokens.Skip(Kind.Semicolon))
                joint = Joint.Replaces;
            if (tokens.Are(Kind.End))
                return rules.Count > 0 ? rules : throw new FormatException("The value is empty.");
            var (rule, hasBody) = ReadRule(tokens, joint);

            // In "Dec 24,PH off", the "off" holds for both Dec 24 and PH.
            for (; hasBody && waitingForABody > 0; waitingForABody--)
            {
                rule = rule with
                {
                    Joint = rules[^waitingForABody].Joint == Joint.Replaces ? Joint.Replaces : rule.Joint,
                };
                rules[^waitingForABody] = rule with { Days = rules[^waitingForABody].Days };
            }

            // In "Daily 10am-6pm, Friday 10am-4pm", Friday has other hours, not more.
            if (tokens.IsColloquial && rule is { Joint: Joint.Adds, Days.Count: > 0 } && Overlap(rules[^1], rule))
                rule = rule with { Joint = Joint.Replaces };

            rules.Add(rule);
            joint = ReadJoint(tokens);
            waitingForABody = !hasBody && joint == Joint.Adds ? waitingForABody + 1 : 0;
            var forgotTheSemicolon =
                hasBody && (WeekdayParser.Starts(tokens) || DateParser.Starts(tokens) || StartsClosingDays(tokens));
            if (
                joint == Joint.Replaces
                && !forgotTheSemicolon
                && tokens.Peek().Kind is not (Kind.Semicolon or Kind.End)
            )
                throw tokens.Error("Expected a semicolon");
        }
    }

    private static (Rule Rule, bool HasBody) ReadRule(Tokens tokens, Joint joint)
    {
        var start = tokens.Position;
        State? state =
            tokens.Are(Kind.State) && tokens.Peek(1).Kind != Kind.Comment ? (State)tokens.Take().Value : null;
        var isUnderAComment = tokens.Are(Kind.Comment, Kind.Colon);
        var comment = isUnderAComment ? tokens.Take().Text[1..^1] : null;
        var days = ReadDays(tokens);
        if (days.Count > 0 && state != State.Closed)
            SkipCommaBeforeTimes(tokens);
        var times = TimeParser.Read(tokens);
        if (state == State.Closed && days.Count > 0 && times.Count > 0 && tokens.IsColloquial)
            throw tokens.Error("Cannot tell which of the days are closed");
        if (days.Count == 0 && times.Count > 0)
            days = ReadTrailingDays(tokens);
        if (state is null && tokens.Are(Kind.State) && !(times.Count > 0 && StartsClosingDays(tokens)))
            state = (State)tokens.Take().Value;
        comment = tokens.Are(Kind.Comment) ? tokens.Take().Text[1..^1] : comment;
        if (tokens.Position == start)
            throw tokens.Error("Expected days or times");

        // A comment may hide a condition, and days alone do not say when; neither is certain.
        var implied = (HasTimes: times.Count > 0, HasComment: comment is not null) switch
        {
            (HasTimes: true, HasComment: false) => State.Open,
            (HasTimes: false, HasComment: true) => State.Unknown,
            _ => State.Likely,
        };
        return (
            new Rule(joint, days, times, state ?? implied, comment),
            times.Count > 0 || state is not null || comment is not null
        );
    }

    private static List<DaySelector> ReadDays(Tokens tokens)
    {
        var days = DateParser.Read(tokens);
        tokens.Skip(Kind.Colon);
        days.AddRange(WeekdayParser.Read(tokens));
        tokens.Skip(Kind.Colon);
        return days;
    }

    /// <summary>The days of "10:00-18:00 Mo-Fr", unless they open the next rule.</summary>
    private static List<DaySelector> ReadTrailingDays(Tokens tokens)
    {
        var start = tokens.Position;
        var days = ReadDays(tokens);
        if (tokens.Peek().Kind is Kind.End or Kind.Semicolon or Kind.Comma)
            return days;
        tokens.Position = start;
        return [];
    }

    private static Joint ReadJoint(Tokens tokens)
    {
        if (tokens.Skip(Kind.Comma))
            return Joint.Adds;

        return tokens.Skip(Kind.Bars) ? Joint.Fallback : Joint.Replaces;
    }

    private static bool Overlap(Rule one, Rule other) =>
        one.Times.Any(first =>
            other.Times.Any(second =>
                first.Start.Minutes < second.End?.Minutes && second.Start.Minutes < first.End?.Minutes
            )
        );

    /// <summary>The comma of "Tuesday to Sunday, 10am-5pm" starts no new rule.</summary>
    private static void SkipCommaBeforeTimes(Tokens tokens)
    {
        var start = tokens.Position;
        if (!tokens.Skip(Kind.Comma) || !TimeParser.Starts(tokens))
            tokens.Position = start;
    }

    /// <summary>
    /// The "closed Mondays" of "10:00-17:00 closed Mondays", which does not close the times before it.
    /// </summary>
    private static bool StartsClosingDays(Tokens tokens)
    {
        if (tokens.Peek() is not { Kind: Kind.State, Value: (int)State.Closed })
            return false;
        var start = tokens.Position;
        tokens.Take();
        var areDaysAlone = ReadDays(tokens).Count > 0 && !TimeParser.Starts(tokens) && !tokens.Are(Kind.State);
        tokens.Position = start;
        return areDaysAlone;
    }
}
