namespace Wayfare.Sequencing;

/// <summary>Which result is sought.</summary>
public enum Goal
{
    /// <summary>The greatest.</summary>
    Maximize,

    /// <summary>The least.</summary>
    Minimize,
}

/// <summary>A best order of functions, and what it gives.</summary>
/// <param name="Order">Positions in the input, the first applied first.</param>
/// <param name="Value">
/// The result. For a floating-point type it is an infinity when it lies beyond the type's range.
/// </param>
/// <param name="ValueText">The result in decimal notation, which holds at any magnitude: <c>1.5e+4000</c>.</param>
public sealed record Composition<T>(IReadOnlyList<int> Order, T Value, string ValueText);
