using Wayfare.Dispatch.Engine.Travel;

namespace Wayfare.Dispatch.Engine.KTaxi;

/// <summary>
/// Finite distances that obey the triangle inequality. The stated ratios also need them to be the same both ways.
/// </summary>
public interface IMetric<TPoint>
{
    /// <summary>The cost of going from one point to another.</summary>
    double Distance(TPoint from, TPoint to);
}

/// <summary>A passenger to be taken from one point to another.</summary>
/// <param name="Pickup">Where the passenger or the food is fetched.</param>
/// <param name="Dropoff">Where the passenger or the food is taken.</param>
public readonly record struct Trip<TPoint>(TPoint Pickup, TPoint Dropoff);

/// <summary>Great-circle kilometres.</summary>
public sealed class GreatCircles : IMetric<SpherePoint>
{
    /// <inheritdoc/>
    public double Distance(SpherePoint from, SpherePoint to) => from.MetersTo(to) / 1000;
}
