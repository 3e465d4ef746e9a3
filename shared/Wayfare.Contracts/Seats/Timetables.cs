namespace Wayfare.Contracts;

/// <param name="FirstDate">With <paramref name="LastDate"/>, the service days covered, after the shift.</param>
/// <param name="Skipped">The first thousand broken trips.</param>
public sealed record TimetableSummary(string Id, long Version, int Stops, int Trips, DateOnly FirstDate, DateOnly LastDate, int ShiftDays, int SkippedCount, IReadOnlyList<SkippedTrip> Skipped);

public sealed record SkippedTrip(string Trip, string Reason);

/// <summary>The train that a timetable's runs get when they are first sold.</summary>
public sealed record TimetableTrain(IReadOnlyList<Coach> Coaches, string? Tariff = null, int? ChartMinutesBefore = null);

public sealed record Station(string Id, string Name, Position? Position);

/// <param name="Delayed">The runs whose times changed.</param>
/// <param name="Ignored">Updates that could not be applied.</param>
public sealed record TripUpdatesApplied(IReadOnlyList<string> Delayed, IReadOnlyList<SkippedTrip> Ignored);
