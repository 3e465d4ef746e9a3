using Microsoft.AspNetCore.Diagnostics;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using Wayfare.Hosting;
using Wayfare.Hosting.Http;
using Wayfare.Input;

namespace Wayfare.ServiceDefaults;

/// <summary>Turns every exception into a problem with a code.</summary>
internal sealed class ApiExceptionHandler(ILogger<ApiExceptionHandler> log) : IExceptionHandler
{
    public async ValueTask<bool> TryHandleAsync(
        HttpContext httpContext,
        Exception exception,
        CancellationToken cancellationToken
    )
    {
        // A caller that has gone needs no answer.
        if (!httpContext.RequestAborted.IsCancellationRequested)
            await httpContext.WriteProblemAsync(ForExpected(exception) ?? ForUnexpected(httpContext, exception));
        return true;
    }

    private static Problem? ForExpected(Exception exception) =>
        exception switch
        {
            BadInputException bad => Problem.Of(Refusal.Invalid(bad)),
            UnknownFieldException unknown => Problem.Of(unknown.Refusal),
            BadHttpRequestException { StatusCode: StatusCodes.Status413PayloadTooLarge } large => Problem.Of(
                large.StatusCode,
                "too-large",
                large.Message
            ),
            BadHttpRequestException bad => Problem.Of(bad.StatusCode, "invalid-request", bad.Message),
            OverloadedException => Problem.Of(Refusal.Overloaded),
            _ when DatabaseFault.IsBadData(exception) => Problem.Of(
                StatusCodes.Status400BadRequest,
                "invalid-request",
                "A value in the request cannot be stored: it is out of range or not text."
            ),
            _ when DatabaseFault.IsOutage(exception) => Problem.Of(Refusal.DatabaseUnavailable),
            _ => null,
        };

    private Problem ForUnexpected(HttpContext http, Exception exception)
    {
        var route = http.Features.Get<IExceptionHandlerFeature>()?.Endpoint?.DisplayName;
        log.LogError(exception, "{Method} {Route} failed", http.Request.Method, route);
        return Problem.Of(
            StatusCodes.Status500InternalServerError,
            "internal",
            "The request failed on our side. The log has the cause."
        );
    }
}
