using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;
using Wayfare.Hosting;

namespace Wayfare.ServiceDefaults;

internal static class TelemetryExport
{
    public static void AddTelemetry(this WebApplicationBuilder builder, string process)
    {
        if (string.IsNullOrEmpty(builder.Configuration["OTEL_EXPORTER_OTLP_ENDPOINT"]))
            return;

        builder
            .Services.AddHostedService<StatusMetrics>()
            .AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService(process))
            .WithTracing(tracing =>
                tracing.AddAspNetCoreInstrumentation().AddSource(Telemetry.Name, "Yarp.ReverseProxy")
            )
            .WithMetrics(metrics => metrics.AddAspNetCoreInstrumentation().AddMeter(Telemetry.Name, "System.Runtime"))
            .UseOtlpExporter();
    }
}
