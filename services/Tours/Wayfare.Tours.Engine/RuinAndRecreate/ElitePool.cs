using System.Runtime.CompilerServices;
using Wayfare.Tours.Engine.Routing;

namespace Wayfare.Tours.Engine.RuinAndRecreate;

/// <summary>Good schedules that differ from each other, and children made of their parts.</summary>
internal sealed class ElitePool(Instance instance, int capacity)
{
    private readonly List<Schedule> members = [];

    /// <summary>
    /// A newcomer competes with the member most like it if there is a close one, and otherwise with the worst.
    /// </summary>
    public void Add(Schedule schedule)
    {
        var closest = members.MaxBy(member => Likeness(member, schedule));
        var weakestIfFull = members.Count < capacity ? null : members.MinBy(member => member.Weight);
        var rival = closest is not null && Likeness(closest, schedule) > Tuning.Likeness ? closest : weakestIfFull;
        if (rival is null)
            members.Add(schedule.Clone());
        else if (schedule.IsBetterThan(rival))
            rival.CopyFrom(schedule);
    }

    /// <summary>The best of a few crossings of two members, each refilled.</summary>
    public Schedule Breed(SeededRandom rng, Annealer annealer)
    {
        var one = members[rng.Below(members.Count)];
        var two = members[rng.Below(members.Count)];
        var mother = one.IsBetterThan(two) ? one : two;
        if (members.Count == 1)
            return mother.Clone();
        var father = members[(members.IndexOf(mother) + 1 + rng.Below(members.Count - 1)) % members.Count];
        Schedule? best = null;
        for (var tries = 0; tries < 6; tries++)
        {
            var child = mother.Clone();
            if (instance.RouteCount > 1 && rng.Below(2) == 0)
                GraftRoute(child, father, rng);
            else
                GraftHours(child, father, rng);
            annealer.Fill(child);
            if (best is null || (child.IsBetterThan(best) && Likeness(child, mother) < 0.95))
                best = child;
        }

        return best!;
    }

    /// <summary>The share of one schedule's legs that the other has too, in either direction.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Likeness(Schedule one, Schedule other)
    {
        var shared = 0;
        for (var place = 0; place < instance.PlaceCount; place++)
        {
            if (one.RouteOf[place] == Schedule.Unvisited || other.RouteOf[place] == Schedule.Unvisited)
                continue;
            var next = instance.PointOf[one.Next[place]];
            shared +=
                next == instance.PointOf[other.Next[place]] || next == instance.PointOf[other.Previous[place]] ? 1 : 0;
        }

        return (double)shared / Math.Max(1, one.VisitCount);
    }

    /// <summary>
    /// The child's route that has most in common with these visits; the donor's own where routes differ.
    /// </summary>
    private int Counterpart(Schedule child, int donorRoute, int[] visits) =>
        !instance.RoutesAreAlike
            ? donorRoute
            : Enumerable
                .Range(0, instance.RouteCount)
                .MaxBy(route => visits.Count(place => child.RouteOf[place] == route));

    private void GraftRoute(Schedule child, Schedule donor, SeededRandom rng)
    {
        var donorRoute = rng.Below(instance.RouteCount);
        var visits = donor.VisitsOf(donorRoute);
        Graft(child, Counterpart(child, donorRoute, visits), visits);
    }

    /// <summary>One route takes the donor's visits before or after a random moment.</summary>
    private void GraftHours(Schedule child, Schedule donor, SeededRandom rng)
    {
        var donorRoute = rng.Below(instance.RouteCount);
        var cut =
            instance.Routes[donorRoute].StartTime + (int)(instance.BudgetOf(donorRoute) * (0.2 + (0.6 * rng.Unit())));
        var takesEarly = rng.Below(2) == 0;
        var given = donor.VisitsOf(donorRoute).Where(place => (donor.Leave[place] <= cut) == takesEarly).ToArray();
        var route = Counterpart(child, donorRoute, given);
        var own = child.VisitsOf(route).Where(place => (child.Leave[place] <= cut) != takesEarly).Except(given);
        Graft(child, route, takesEarly ? [.. given, .. own] : [.. own, .. given]);
    }

    private void Graft(Schedule child, int route, int[] visits)
    {
        foreach (var place in visits.Where(place => child.RouteOf[place] != Schedule.Unvisited))
            child.Unlink(place);
        child.Assign(route, visits);
        for (var other = 0; other < instance.RouteCount; other++)
            child.Retime(other);
    }
}
