using Wayfare.Contracts;

namespace Wayfare.Tours.Storage;

/// <summary>An item of the JSON list in a city's part <see cref="CityPart.SightChanges"/>.</summary>
internal sealed record StoredSightChange(string SightId, SightChange Change);
