namespace Wayfare.Input;

public sealed record TableOptions
{
    public int MaxRows { get; init; } = InputLimits.Rows;

    /// <summary>
    /// For tables that programs write, such as GTFS: cells beyond the header are ignored, and a last row
    /// named "Total" is data. Otherwise both are refused, as signs of a shifted row and of a spreadsheet's sum.
    /// </summary>
    public bool IsMachineWritten { get; init; }
}
