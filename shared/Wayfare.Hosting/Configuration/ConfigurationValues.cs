using Microsoft.Extensions.Configuration;

namespace Wayfare.Hosting;

public static class ConfigurationValues
{
    /// <summary>A time that the operator has set, in whole seconds, as the environment variable of this name.</summary>
    public static TimeSpan? GetSeconds(this IConfiguration configuration, string variable) =>
        WholeNumber.Read(configuration[variable], variable) is { } seconds
            ? TimeSpan.FromSeconds(Math.Min(seconds, int.MaxValue))
            : null;
}
