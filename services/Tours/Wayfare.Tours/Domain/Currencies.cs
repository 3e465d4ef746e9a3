using System.Globalization;

namespace Wayfare.Tours.Domain;

internal static class Currencies
{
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
