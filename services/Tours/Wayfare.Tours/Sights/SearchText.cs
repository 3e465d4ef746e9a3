using System.Globalization;
using System.Text;

namespace Wayfare.Tours.Sights;

/// <summary>A name as a search compares it: without case, accents, spaces or punctuation.</summary>
internal static class SearchText
{
    public static string Of(string name)
    {
        var text = new StringBuilder();

        // Going through runes replaces what Normalize refuses.
        var valid = string.Concat(name.EnumerateRunes().Where(rune => Rune.IsLetterOrDigit(rune) || IsMark(rune)));
        foreach (var rune in valid.Normalize(NormalizationForm.FormKD).ToLowerInvariant().EnumerateRunes())
            text.Append(Plain(rune));
        return text.ToString();
    }

    private static bool IsMark(Rune rune) =>
        Rune.GetUnicodeCategory(rune) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;

    /// <summary>
    /// Some letters have their stroke built in. Marks of other scripts are vowels, not accents, and stay.
    /// </summary>
    private static string Plain(Rune rune) =>
        rune.Value switch
        {
            >= 0x300 and <= 0x36f => "",
            'ß' => "ss",
            'æ' => "ae",
            'œ' => "oe",
            'þ' => "th",
            'ø' => "o",
            'ł' => "l",
            'đ' or 'ð' => "d",
            'ħ' => "h",
            'ı' => "i",
            'ς' => "σ",
            _ => rune.ToString(),
        };
}
