using System.Globalization;
using System.Text.RegularExpressions;
using Wayfare.Hosting;

namespace Wayfare.Tours.Sights;

/// <summary>
/// Reads a fee as people write it: <c>7,50 €</c>, <c>Rp 50.000</c>, <c>Free</c>, <c>children 3, adults 12 CHF</c>. It
/// gives an adult's fee in the city's currency, and nothing for an amount in another.
/// </summary>
internal static partial class Fees
{
    private const RegexOptions Options =
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture | RegexOptions.CultureInvariant;
    private const string Number = @"[0-9]+(([.,][0-9]+)|([ '’][0-9]{3}(?![0-9])))*";
    private const string Unit = @"\p{L}{0,3}\p{Sc}|\p{L}+";

    /// <summary>Each sign or word, and the currencies that it can mean.</summary>
    private static readonly Dictionary<string, string> Signs = new (string Signs, string Codes)[]
    {
        ("€ euro euros", "EUR"),
        ("£ pound pounds", "GBP EGP GIP"),
        ("us$ u$s", "USD"),
        ("s$ sg$", "SGD"),
        ("r$ reais", "BRL"),
        ("a$ au$", "AUD"),
        ("c$ ca$", "CAD NIO"),
        ("nz$", "NZD"),
        ("hk$", "HKD"),
        ("nt$", "TWD"),
        ("mx$", "MXN"),
        ("$", "USD AUD CAD NZD SGD HKD TWD BND MXN ARS CLP COP UYU"),
        ("dollar dollars", "USD AUD CAD NZD SGD HKD TWD BND"),
        ("peso pesos", "MXN ARS CLP COP UYU PHP DOP CUP"),
        ("¥", "JPY CNY"),
        ("円 yen", "JPY"),
        ("元 yuan rmb", "CNY TWD"),
        ("kr kroner kronor", "DKK NOK SEK ISK"),
        ("fr sfr francs franken", "CHF XAF XOF XPF"),
        ("rp rupiah", "IDR"),
        ("₹", "INR"),
        ("rs rupees", "INR NPR LKR PKR MUR"),
        ("zł zl", "PLN"),
        ("kč", "CZK"),
        ("ft", "HUF"),
        ("lei", "RON MDL"),
        ("₩ won 원", "KRW"),
        ("฿ baht", "THB"),
        ("₺ tl", "TRY"),
        ("₽ руб", "RUB BYN"),
        ("₴ грн", "UAH"),
        ("₫ đ dong", "VND"),
        ("₪ nis", "ILS"),
        ("₱", "PHP"),
        ("rm", "MYR"),
    }
        .SelectMany(entry => entry.Signs.Split(' ').Select(sign => KeyValuePair.Create(sign, entry.Codes)))
        .ToDictionary(StringComparer.OrdinalIgnoreCase);

    [GeneratedRegex(
        $@"((?<![\p{{L}}])(?<unit>{Unit})\.? ?)?(?<![0-9:])(?<number>(?>{Number}))([.,]-+)?( ?[-–] ?\p{{Sc}}?(?<upper>(?>{Number})))?(?![:%])(?<thousand>k\b)? ?(?<unit>{Unit})?",
        Options,
        matchTimeoutMilliseconds: 10_000
    )]
    private static partial Regex Amount { get; }

    [GeneratedRegex(@"^-?[0-9]+([.,]([0-9]{1,2}|[0-9]{4,}))?$", Options, matchTimeoutMilliseconds: 10_000)]
    private static partial Regex PlainNumber { get; }

    [GeneratedRegex(
        @"\b(free|gratis|gratuite?|gratuito|frei|kostenlos|no (entry |entrance |admission )?(fee|charge)|(by )?donations?)\b|^(no|none)$|無料",
        Options,
        matchTimeoutMilliseconds: 10_000
    )]
    private static partial Regex Free { get; }

    [GeneratedRegex(
        @"child|kid|kind|student|senior|reduced|concession|erm(ä|ae)|enfant|niñ|under|famil|group|member|resident",
        Options,
        matchTimeoutMilliseconds: 10_000
    )]
    private static partial Regex NotForEveryone { get; }

    [GeneratedRegex(@"[;|(]|,\s|\.\s(?=\p{Lu})|\s/\s", Options, matchTimeoutMilliseconds: 10_000)]
    private static partial Regex PartEnd { get; }

    /// <summary>A number that means the same in every currency, as <c>50.000</c> does not.</summary>
    public static bool IsPlainNumber(string text) => PlainNumber.IsMatch(text);

    public static SightFacts Stated(SightFacts sight, string fee) =>
        sight with
        {
            Price = null,
            Charge = Check.Shorten(fee),
            HasFee = true,
        };

    /// <returns>Major units, and whether they are the top of a range; null if the text states no such fee.</returns>
    public static (double Amount, bool IsRange)? Read(string text, string currency)
    {
        var parts = PartEnd.Split(WithPlainDigits(text)).Where(part => !string.IsNullOrWhiteSpace(part)).ToList();
        var general = parts.FindAll(part =>
            !NotForEveryone.IsMatch(part) || part.Contains("adult", StringComparison.OrdinalIgnoreCase)
        );
        var amounts = general.SelectMany(part => Amount.Matches(part)).ToList();
        if (general.Count > 0 && Free.IsMatch(general[0]) && !Amount.IsMatch(general[0]))
            return (0, false);

        // A bare number counts only where no currency is named, since it may be an age or share a neighbour's unit.
        var namesACurrency = parts
            .SelectMany(part => Amount.Matches(part))
            .Any(amount => CurrenciesOf(amount) is not null);
        var own = namesACurrency
            ? amounts.Find(amount => CurrenciesOf(amount)?.Contains(currency, StringComparison.Ordinal) == true)
            : amounts.Find(amount => amount.Groups["unit"].Captures.All(word => IsFiller(word.Value)));
        if (own is null)
            return null;
        var isRange = own.Groups["upper"].Success;
        var value =
            ValueOf(own.Groups[isRange ? "upper" : "number"].Value, currency)
            * (own.Groups["thousand"].Success ? 1000 : 1);
        return value <= SightFacts.MaxPrice ? (value.Value, isRange) : null;
    }

    private static bool IsFiller(string word) =>
        word.ToLowerInvariant() is "adult" or "adults" or "per" or "pp" or "entry" or "admission" or "erwachsene";

    /// <summary>A code says more than a sign: <c>$5 USD</c> is in no other dollar.</summary>
    private static string? CurrenciesOf(Match amount)
    {
        var units = amount.Groups["unit"].Captures.Select(unit => unit.Value).ToList();
        var code = units.Find(unit =>
            unit.Length == 3
            && (
                unit.All(char.IsAsciiLetterUpper)
                || (unit is not ("all" or "All") && Currencies.IsKnown(unit.ToUpperInvariant()))
            )
        );
        if (code is not null)
            return Signs.GetValueOrDefault(code, code.ToUpperInvariant());
        return units.Select(Signs.GetValueOrDefault).FirstOrDefault(codes => codes is not null)
            ?? units.Find(unit => char.GetUnicodeCategory(unit[^1]) == UnicodeCategory.CurrencySymbol);
    }

    /// <summary>Three digits after the only mark are thousands, unless the currency has three decimals.</summary>
    private static double? ValueOf(string number, string currency)
    {
        var digits = string.Concat(number.Where(letter => letter is not (' ' or '\'' or '’')));
        var groups = digits.Split('.', ',');
        var hasBothMarks =
            digits.Contains('.', StringComparison.Ordinal) && digits.Contains(',', StringComparison.Ordinal);
        var mayBeThreeDecimals =
            groups.Length == 2 && (groups[0] == "0" || Currencies.MinorUnitsPerMajor(currency) == 1000);
        var hasFraction = groups.Length > 1 && (hasBothMarks || groups[^1].Length != 3 || mayBeThreeDecimals);
        var whole = hasFraction ? groups[..^1] : groups;
        if (whole.Length > 1 && whole[^1].Length != 3)
            return null;
        return double.Parse($"{string.Concat(whole)}.{(hasFraction ? groups[^1] : "0")}", CultureInfo.InvariantCulture);
    }

    private static string WithPlainDigits(string text) =>
        string.Concat(
            text.Select(letter =>
                letter switch
                {
                    '٫' or '．' => '.',
                    '٬' or '，' => ',',
                    '￥' => '¥',
                    _ when char.IsWhiteSpace(letter) => ' ',
                    _ when char.IsDigit(letter) => (char)('0' + char.GetNumericValue(letter)),
                    _ => letter,
                }
            )
        );
}
