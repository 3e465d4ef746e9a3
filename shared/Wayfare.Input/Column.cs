using System.Text;

namespace Wayfare.Input;

/// <summary>
/// A column that a reader wants. Its names match a header whatever the case, spacing and punctuation.
/// </summary>
public sealed class Column
{
    private Column(bool isRequired, string name, string[] aliases)
    {
        IsRequired = isRequired;
        Name = name;
        Keys = [Key(name), .. aliases.Select(Key)];
    }

    public string Name { get; }

    public bool IsRequired { get; }

    internal string[] Keys { get; }

    /// <summary>A column that the header must have. Where several names are present, the earliest wins.</summary>
    public static Column Required(string name, params string[] aliases) => new(isRequired: true, name, aliases);

    /// <summary>A column whose cells read as empty when the header lacks it.</summary>
    public static Column Optional(string name, params string[] aliases) => new(isRequired: false, name, aliases);

    /// <summary>
    /// Only the letters and digits, in lower case: <c>Visit Minutes</c> and <c>visit_minutes</c> give the same key.
    /// </summary>
    public static string Key(string name) =>
        string.Concat(
            string.Concat(name.EnumerateRunes().Where(Rune.IsLetterOrDigit))
                .Normalize(NormalizationForm.FormKC)
                .Select(char.ToLowerInvariant)
        );
}
