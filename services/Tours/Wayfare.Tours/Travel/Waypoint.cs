using Wayfare.Contracts;

namespace Wayfare.Tours.Travel;

/// <summary>A sight, or a place where a day starts or ends.</summary>
/// <param name="Id">Its name in users' own travel times.</param>
/// <param name="Sight">Its index among the city's sights; -1 if it is none.</param>
internal sealed record Waypoint(Position Position, string? Id, int Sight = -1);
