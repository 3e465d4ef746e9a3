using Wayfare.Input;
using Wayfare.Tours.Engine;

namespace Wayfare.Tours.Instances;

/// <summary>An orienteering problem from a file.</summary>
/// <param name="TicksPerUnit">The engine counts in whole ticks; this many make one unit of the file's time.</param>
internal sealed record InstanceFile(string Format, Problem Problem, double TicksPerUnit)
{
    /// <summary>Tells the format from the content.</summary>
    /// <param name="routes">In place of the file's own number of routes.</param>
    /// <param name="decimals">In place of the format's own rounding of distances.</param>
    public static InstanceFile Read(InputFile file, int? routes = null, int? decimals = null)
    {
        if (routes is < 1 or > Problem.MaxRoutes)
            throw new BadInputException("--routes", $"Give a number from 1 to {Problem.MaxRoutes}.");
        if (decimals is < 0 or > 6)
            throw new BadInputException("--decimals", "Give a number from 0 to 6.");
        var text = file.ReadText();
        return JsonInput.LooksLikeJson(text)
            ? JsonInstance.Read(InputFile.Of(file.Name, text), routes, decimals)
            : new BenchmarkFormats(file, text, routes, decimals).Read();
    }

    /// <summary>The finest power of ten, up to a million, at which the longest time still fits the engine.</summary>
    public static double FinestTicks(double longestTime) =>
        Math.Pow(10, Math.Min(6, Math.Floor(Math.Log10(Problem.MaxTime / Math.Max(1, longestTime)))));

    /// <summary>The slack forgives the error of binary fractions, so that 0.29 × 100 is 29.</summary>
    public static int RoundDown(double ticks) => (int)Math.Clamp(Math.Floor(ticks + 1e-7), -int.MaxValue, int.MaxValue);

    public static int RoundUp(double ticks) => -RoundDown(-ticks);

    public static double Distance((double X, double Y) from, (double X, double Y) to) =>
        Math.Sqrt(((from.X - to.X) * (from.X - to.X)) + ((from.Y - to.Y) * (from.Y - to.Y)));
}
