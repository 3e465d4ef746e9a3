namespace Wayfare.Sequencing;

/// <summary>
/// The input is valid, but no known algorithm solves one of its kind and size exactly in reasonable time. The message
/// says why.
/// </summary>
public sealed class TooHardException(string message) : Exception(message);
