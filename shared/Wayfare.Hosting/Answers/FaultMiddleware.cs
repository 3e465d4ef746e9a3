using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using Wayfare.Input;

namespace Wayfare.Hosting;

/// <summary>Makes every failure a problem with a code, whoever raised it.</summary>
internal sealed class FaultMiddleware(RequestDelegate next, ILogger<FaultMiddleware> log)
{
    public async Task InvokeAsync(HttpContext http)
    {
        try
        {
            Check.That(http.Request.QueryString.Value?.Contains("%00", StringComparison.Ordinal) != true, "query", "must not contain the character U+0000.");
            await next(http);
            if (http.Response is { HasStarted: false, StatusCode: >= 400, ContentType: null })
                await ForStatus(http).ExecuteAsync(http);
        }
        catch (Exception) when (http.RequestAborted.IsCancellationRequested)
        {
            // The caller has gone, so there is nobody to answer.
        }
        catch (Exception error) when (!http.Response.HasStarted)
        {
            await ForFault(error, http).ExecuteAsync(http);
        }
    }

    private static Answer ForStatus(HttpContext http) => http.Response.StatusCode switch
    {
        StatusCodes.Status404NotFound => Problem.NotFound("route", http.Request.Path),
        StatusCodes.Status405MethodNotAllowed => Problem.Of(405, "method-not-allowed", $"This route takes {http.Response.Headers.Allow}, not {Check.Shorten(http.Request.Method)}."),
        var status => Problem.Of(status, status < 500 ? "invalid-request" : "unavailable", "The request could not be served."),
    };

    private Answer ForFault(Exception error, HttpContext http)
    {
        switch (error)
        {
            case BadInputException bad:
                return Problem.Invalid(bad);
            case BadHttpRequestException { StatusCode: StatusCodes.Status413PayloadTooLarge } large:
                return Problem.Of(large.StatusCode, "too-large", large.Message);
            case BadHttpRequestException bad:
                return Problem.Of(bad.StatusCode, "invalid-request", bad.Message);
            case OverloadedException:
                return Problem.Overloaded;
            case var _ when DatabaseFault.IsBadData(error):
                return Problem.Of(400, "invalid-request", "A value in the request cannot be stored: it is out of range or not text.");
            case var _ when DatabaseFault.IsOutage(error):
                return Problem.Unavailable;
            default:
                log.LogError(error, "{Method} {Route} failed", http.Request.Method, http.GetEndpoint()?.DisplayName);
                return Problem.Of(500, "internal", "The request failed on our side. The log has the cause.");
        }
    }
}
