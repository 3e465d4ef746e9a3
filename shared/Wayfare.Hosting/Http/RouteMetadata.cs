namespace Wayfare.Hosting.Http;

/// <summary>Endpoint metadata: the body must hold something, although none of its fields is needed by itself.</summary>
public sealed record BodyRequired;

/// <summary>Endpoint metadata: the route understands <c>Prefer: wait</c>.</summary>
public sealed record SupportsWaiting;
