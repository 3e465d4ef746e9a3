using Wayfare.Input;

namespace Wayfare.Hosting;

/// <summary>A field or query parameter that Wayfare does not know.</summary>
/// <param name="Path">Where it stands, such as <c>passengers[0].bicyle</c>.</param>
/// <param name="Name">The last part of the path.</param>
/// <param name="KnownNames">The names that are known in its place.</param>
public sealed record UnknownField(string Path, string Name, IReadOnlyCollection<string> KnownNames)
{
    /// <summary>The most that are reported for one request.</summary>
    public const int MaxReported = 100;

    /// <summary>The known name that the fewest edits lead to; null where no name is known.</summary>
    public string? NearestKnownName()
    {
        var wanted = Simplify(Name);
        return KnownNames.MinBy(known => EditDistance(wanted, Simplify(known)));
    }

    public string Describe()
    {
        var advice = NearestKnownName() is { } nearest
            ? $"The nearest known name is \"{nearest}\"."
            : "Nothing is read in its place.";
        return $"{Quoted.Text(Path)} is not a known field. {advice}";
    }

    private static string Simplify(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToUpperInvariant();

    /// <summary>Levenshtein's distance, one row of the table at a time.</summary>
    private static int EditDistance(string from, string to)
    {
        var previous = Enumerable.Range(0, to.Length + 1).ToArray();
        foreach (var letter in from)
        {
            var current = new int[previous.Length];
            current[0] = previous[0] + 1;
            for (var i = 1; i < current.Length; i++)
            {
                var byReplacing = previous[i - 1] + (letter == to[i - 1] ? 0 : 1);
                var byAddingOrRemoving = Math.Min(previous[i], current[i - 1]) + 1;
                current[i] = Math.Min(byReplacing, byAddingOrRemoving);
            }

            previous = current;
        }

        return previous[^1];
    }
}
