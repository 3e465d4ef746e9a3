using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace Wayfare.Hosting;

/// <summary>One service, as a host adds it to a process.</summary>
public interface IServiceModule
{
    void AddTo(IServiceCollection services) { }

    /// <summary>Maps the service's routes on the <c>/v1</c> group.</summary>
    void MapRoutes(IEndpointRouteBuilder v1) { }

    /// <summary>Maps what lies outside <c>/v1</c>, and so needs no key.</summary>
    void MapPages(IEndpointRouteBuilder app) { }
}
