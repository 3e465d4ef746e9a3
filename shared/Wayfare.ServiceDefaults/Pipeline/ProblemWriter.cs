using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Wayfare.Hosting;
using Wayfare.Hosting.Http;

namespace Wayfare.ServiceDefaults;

/// <summary>
/// Writes every problem as JSON with a code. The framework's own writer gives up on a caller that does not accept JSON.
/// </summary>
internal sealed class ProblemWriter : IProblemDetailsWriter
{
    public bool CanWrite(ProblemDetailsContext context) => true;

    public async ValueTask WriteAsync(ProblemDetailsContext context)
    {
        var problem = context.ProblemDetails as Problem ?? ForBareStatus(context.HttpContext);
        await ApiResponse.Refused(problem).ExecuteAsync(context.HttpContext);
    }

    /// <summary>For a response that has a status and no body, as routing leaves it.</summary>
    private static Problem ForBareStatus(HttpContext http)
    {
        const string NotServed = "The request could not be served.";
        var status = http.Response.StatusCode;
        return status switch
        {
            StatusCodes.Status404NotFound => Problem.Of(Refusal.NotFound("route", http.Request.Path)),
            StatusCodes.Status405MethodNotAllowed => Problem.Of(
                status,
                "method-not-allowed",
                $"This route takes {http.Response.Headers.Allow}, not {Check.Shorten(http.Request.Method)}."
            ),
            < StatusCodes.Status500InternalServerError => Problem.Of(status, "invalid-request", NotServed),
            _ => Problem.Of(status, "unavailable", NotServed),
        };
    }
}

internal static class ProblemResponses
{
    public static Task WriteProblemAsync(this HttpContext http, Problem problem)
    {
        var problems = http.RequestServices.GetRequiredService<IProblemDetailsService>();
        return problems.WriteAsync(new ProblemDetailsContext { HttpContext = http, ProblemDetails = problem }).AsTask();
    }
}
