using Wayfare.Contracts;
using Wayfare.Hosting;

namespace Wayfare.Tours.Sights;

/// <summary>One entry of a file: a sight, or the reason why it gives none.</summary>
internal readonly record struct SightEntry(SightFacts? Sight, DroppedEntry? Dropped)
{
    public static implicit operator SightEntry(SightFacts sight) => new(sight, null);

    public static SightEntry Incomplete(string place, string? name) =>
        new(
            null,
            new DroppedEntry(
                place,
                name is null ? null : Check.Shorten(name),
                name is null ? "It has no name." : "It has no position."
            )
        );
}
