namespace Wayfare.Contracts;

/// <summary>The answer of a health probe.</summary>
/// <param name="Status"><c>live</c> or <c>ready</c>.</param>
public sealed record ServiceHealth(string Status);
