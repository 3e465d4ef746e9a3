using System.CommandLine;

namespace Wayfare.Cli.Sequence;

internal static class SequenceCommand
{
    public static Command Create() => new("sequence", "Composition order and interval subsequences.");
}
