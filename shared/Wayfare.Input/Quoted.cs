namespace Wayfare.Input;

/// <summary>Shows a user's text inside an error message.</summary>
public static class Quoted
{
    private const int MaxCharacters = 60;

    /// <summary>
    /// The text in quotes, cut short, and without the control characters that would steer a terminal.
    /// </summary>
    public static string Text(ReadOnlySpan<char> text)
    {
        var isLong = text.Length > MaxCharacters;
        var wouldSplitAPair = isLong && char.IsHighSurrogate(text[MaxCharacters - 1]);
        var keptLength = wouldSplitAPair ? MaxCharacters - 1 : MaxCharacters;
        var kept = isLong ? text[..keptLength] : text;
        var shown = string.Concat(kept.ToString().Select(letter => char.IsControl(letter) ? ' ' : letter));
        return $"\"{shown}{(isLong ? "…" : "")}\"";
    }
}
