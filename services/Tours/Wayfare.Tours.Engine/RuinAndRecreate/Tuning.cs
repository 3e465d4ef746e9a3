namespace Wayfare.Tours.Engine.RuinAndRecreate;

/// <summary>The one set of parameters for every problem. None depends on the units of time or profit.</summary>
internal static class Tuning
{
    /// <summary>The temperature, in mean profits of a visit, at which a run from scratch starts.</summary>
    public const float Hot = 0.4f;

    /// <summary>The same for a run from a child of two elites.</summary>
    public const float Warm = 0.12f;

    public const float Cold = 0.07f;

    /// <summary>What a unit of travel time costs, as a share of the mean profit per unit of the budget.</summary>
    public const float TravelPrice = 0.15f;

    public const float RunIterationsPerVisit = 4;

    /// <summary>The pool gets one parent for this many iterations of the whole budget per visit.</summary>
    public const float IterationsPerVisitAndParent = 40;

    public const int MinPopulation = 3;

    public const int MaxPopulation = 100;

    /// <summary>Random visits that each route of a run from scratch starts with.</summary>
    public const int FounderVisits = 3;

    /// <summary>Two elites that share more of their legs than this compete for one place in the pool.</summary>
    public const float Likeness = 0.85f;

    public const int MaxString = 4;

    public const int MaxStrings = 3;

    public const float TailSwapShare = 0.15f;

    public const float ReversalShare = 0.05f;

    public const float ForceShare = 0.3f;

    /// <summary>The chance of one more removal far from the rest.</summary>
    public const float ScatterShare = 0.4f;

    /// <summary>A place's appeal is scaled down by up to this share.</summary>
    public const float Noise = 0.95f;

    /// <summary>A gap's cost is scaled up by up to this share.</summary>
    public const float GapNoise = 0.05f;

    /// <summary>Each refill weighs waiting against travel by a random factor up to this.</summary>
    public const float WaitWeight = 1.2f;

    /// <summary>The same for the visit's own duration.</summary>
    public const float DurationWeight = 2;

    /// <summary>Half the refills raise profit to this power.</summary>
    public const float Power = 2.5f;
}
