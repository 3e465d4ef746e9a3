namespace Wayfare.Dispatch.Engine.Deliveries;

/// <summary>The measure of fairness, which is applied to couriers' orders per hour on shift.</summary>
public static class Spread
{
    /// <summary>The population standard deviation, or zero for no values.</summary>
    public static double Of(IEnumerable<double> values)
    {
        var all = values.DefaultIfEmpty().ToList();
        var mean = all.Average();
        return Math.Sqrt(all.Average(value => (value - mean) * (value - mean)));
    }
}
