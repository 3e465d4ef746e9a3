using System.Globalization;

namespace Wayfare.Tours.Sights;

internal static class Currencies
{
    /// <summary>
    /// Roughly how many units make a euro, to within a factor of two. It only sizes guesses, and never converts a fee.
    /// </summary>
    private static readonly (double Units, string Codes)[] Sizes =
    [
        (0.4, "BHD KWD OMR"),
        (1, "EUR USD GBP CHF JOD PAB BSD BMD KYD GIP"),
        (1.5, "AUD CAD NZD SGD BND"),
        (2, "AZN BAM BGN BBD BZD FJD"),
        (4, "AED BYN GEL ILS MYR PEN PLN QAR RON SAR TND TMT XCD LYD"),
        (7, "BOB BRL CNY DKK GTQ HKD MOP TTD"),
        (10, "GHS MAD NOK SEK TJS"),
        (20, "BWP CZK HNL MDL MVR MXN NAD SCR ZAR ZMW CUP"),
        (40, "EGP MUR NIO THB TRY TWD UAH UYU"),
        (60, "DOP MKD MZN PHP AFN"),
        (100, "ALL BDT BTN CVE INR KGS RSD RUB XPF VUV"),
        (150, "DZD ETB ISK JMD JPY KES NPR DJF"),
        (400, "AMD HUF LKR PKR YER"),
        (600, "CRC KZT XAF XOF KMF"),
        (1_000, "AOA ARS CLP"),
        (1_500, "IQD KRW NGN RWF MWK"),
        (4_000, "COP KHR MGA MMK MNT TZS UGX BIF CDF"),
        (10_000, "PYG UZS GNF"),
        (15_000, "IDR"),
        (25_000, "LAK VND"),
        (100_000, "IRR LBP"),
    ];

    private static readonly Dictionary<string, double> UnitsPerEuro = Sizes
        .SelectMany(size => size.Codes.Split(' ').Select(code => KeyValuePair.Create(code, size.Units)))
        .ToDictionary();

    public static bool IsKnown(string code) => UnitsPerEuro.ContainsKey(code);

    /// <summary>A guess in euro cents, as minor units of about that worth.</summary>
    public static long FromEuroCents(int cents, string currency) =>
        ToMinorUnits(cents / 100.0 * UnitsPerEuro.GetValueOrDefault(currency, 1), currency);

    public static long ToMinorUnits(double amount, string currency) =>
        (long)Math.Min(int.MaxValue, Math.Round(amount * MinorUnitsPerMajor(currency)));

    public static string Of(string country)
    {
        try
        {
            return new RegionInfo(country).ISOCurrencySymbol is { Length: 3 } code ? code : "EUR";
        }
        catch (ArgumentException)
        {
            // The machine has no data for this region.
            return "EUR";
        }
    }

    public static int MinorUnitsPerMajor(string currency) =>
        currency switch
        {
            "JPY" or "KRW" or "ISK" or "VND" or "CLP" or "PYG" or "UGX" or "RWF" or "XAF" or "XOF" or "XPF" => 1,
            "BIF" or "DJF" or "GNF" or "KMF" or "VUV" => 1,
            "BHD" or "IQD" or "JOD" or "KWD" or "LYD" or "OMR" or "TND" => 1000,
            _ => 100,
        };

    public static string Text(Contracts.Money money)
    {
        var minorUnits = MinorUnitsPerMajor(money.Currency);
        var decimals = (int)Math.Round(Math.Log10(minorUnits));
        var amount = (decimal)money.Amount / minorUnits;
        return $"{amount.ToString($"F{decimals}", CultureInfo.InvariantCulture)} {money.Currency}";
    }
}
