using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Authorization.Policy;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Wayfare.Hosting;

namespace Wayfare.ServiceDefaults;

/// <summary>
/// Sets up authentication and authorization: everything under <c>/v1</c> needs a key, and an operator's unless its
/// route allows more.
/// </summary>
internal static class ApiAccess
{
    public static bool IsApiRequest(HttpContext http) =>
        http.Request.Path.StartsWithSegments("/v1", StringComparison.OrdinalIgnoreCase);

    public static void AddApiAccess(this IServiceCollection services)
    {
        // AddAuthentication would also start Data Protection, which writes a key ring that nothing here uses.
        services.AddAuthenticationCore(options =>
            options.AddScheme<ApiKeyAuthenticationHandler>(CallerIdentity.Scheme, displayName: null)
        );

        // These hold no state, yet by default each request gets its own.
        services.AddSingleton<IAuthorizationService, DefaultAuthorizationService>();
        services.AddSingleton<IPolicyEvaluator, PolicyEvaluator>();
        services.AddSingleton<IAuthorizationMiddlewareResultHandler, AuthorizationMiddlewareResultHandler>();

        services
            .AddAuthorizationBuilder()
            .SetFallbackPolicy(new AuthorizationPolicyBuilder().RequireAssertion(IsAllowedByDefault).Build());
    }

    private static bool IsAllowedByDefault(AuthorizationHandlerContext context)
    {
        var http = (HttpContext)context.Resource!;
        if (!IsApiRequest(http))
            return true;

        // Any key may learn that a route or a method does not exist.
        var isRoute = http.GetEndpoint() is RouteEndpoint;
        return context.User.Identity is CallerIdentity identity && (identity.Caller.IsOperator || !isRoute);
    }
}
