using System.Diagnostics;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace Wayfare.Hosting;

/// <summary>OpenTelemetry traces and metrics. They leave the process only when <c>OTEL_EXPORTER_OTLP_ENDPOINT</c> is set.</summary>
public static class Telemetry
{
    public const string Name = "Wayfare";

    private static readonly ActivitySource Source = new(Name);

    internal static Activity? Start(string name, ActivityKind kind, string? traceParent)
    {
        if (!Source.HasListeners())
            return null;
        Activity.Current = null;
        return ActivityContext.TryParse(traceParent, null, isRemote: true, out var parent) ? Source.StartActivity(name, kind, parent) : Source.StartActivity(name, kind);
    }

    internal static void AddTelemetry(this WebApplicationBuilder builder, string process)
    {
        if (string.IsNullOrEmpty(builder.Configuration["OTEL_EXPORTER_OTLP_ENDPOINT"]))
            return;
        builder.Services.AddHostedService<StatusMetrics>().AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService(process))
            .WithTracing(tracing => tracing.AddAspNetCoreInstrumentation().AddSource(Name, "Yarp.ReverseProxy"))
            .WithMetrics(metrics => metrics.AddAspNetCoreInstrumentation().AddMeter(Name, "System.Runtime"))
            .UseOtlpExporter();
    }
}
