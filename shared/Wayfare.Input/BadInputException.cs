namespace Wayfare.Input;

/// <summary>
/// Input that its sender must mend. The message names the place and the cause; the command line
/// answers with exit status 2 and HTTP with 400.
/// </summary>
/// <param name="place">The file and line, or the field: <c>tickets.csv, line 12</c>, <c>days[0].date</c>.</param>
/// <param name="cause">A sentence that the sender can act on.</param>
public sealed class BadInputException(string place, string cause) : Exception($"{place}: {cause}")
{
    public string Place { get; } = place;

    public string Cause { get; } = cause;
}
