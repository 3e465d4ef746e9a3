using System.Diagnostics;

namespace Wayfare.Hosting;

/// <summary>
/// OpenTelemetry traces and metrics. They leave the process only when <c>OTEL_EXPORTER_OTLP_ENDPOINT</c> is set.
/// </summary>
public static class Telemetry
{
    public const string Name = "Wayfare";

    private static readonly ActivitySource Source = new(Name);

    internal static Activity? Start(string name, ActivityKind kind, string? traceParent)
    {
        if (!Source.HasListeners())
            return null;
        Activity.Current = null;
        return ActivityContext.TryParse(traceParent, null, isRemote: true, out var parent)
            ? Source.StartActivity(name, kind, parent)
            : Source.StartActivity(name, kind);
    }
}
