using Wayfare.Dispatch.Engine.Travel;

namespace Wayfare.Dispatch.Engine.KTaxi;

/// <summary>Finite distances that obey the triangle inequality. The stated ratios also need them to be the same both ways.</summary>
public interface IMetric<TPoint>
{
    double Distance(TPoint from, TPoint to);
}

/// <summary>A passenger to be taken from one point to another.</summary>
public readonly record struct Trip<TPoint>(TPoint Pickup, TPoint Dropoff);

/// <summary>Great-circle kilometres.</summary>
public sealed class GreatCircles : IMetric<SpherePoint>
{
    public double Distance(SpherePoint from, SpherePoint to) => from.MetersTo(to) / 1000;
}
