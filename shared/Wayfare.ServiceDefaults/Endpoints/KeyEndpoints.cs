using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Wayfare.Contracts;
using Wayfare.Hosting;
using Wayfare.Hosting.Http;

namespace Wayfare.ServiceDefaults;

internal static class KeyEndpoints
{
    private const int NonceBytes = 12;
    private const int TagBytes = 16;

    public static void Map(IEndpointRouteBuilder v1)
    {
        var keys = v1.MapGroup("/keys").WithTags("Keys");
        keys.MapPost("", CreateAsync).WithSummary("Make a key").Produces<ApiKey>(201);
        keys.MapGet("", ListAsync).WithSummary("List keys").Produces<Page<ApiKey>>();
        keys.MapPost("/{id}/rotate", RotateAsync)
            .WithSummary("Give a key a new secret; it keeps what it owns")
            .Produces<ApiKey>();
        keys.MapPost("/{id}/revoke", RevokeAsync).WithSummary("Revoke a key").Produces<ApiKey>();
        keys.MapDelete("/{id}", RevokeAsync).WithSummary("Revoke a key").Produces<ApiKey>();
    }

    private static Task<ApiResponse> CreateAsync(
        JsonRequest<CreateKey> request,
        ApiKeyService keys,
        HttpContext http
    ) =>
        RespondWithSecretAsync(
            request,
            http,
            operation => keys.CreateAsync(operation, request.Body),
            key => ApiResponse.Created($"/v1/keys/{key.Id}", key)
        );

    private static Task<ApiResponse> ListAsync(ListRequest list, ApiKeyService keys) =>
        ApiResponse.ForAsync(keys.ListAsync(list));

    private static Task<ApiResponse> RotateAsync(
        string id,
        EmptyRequest request,
        ApiKeyService keys,
        HttpContext http
    ) => RespondWithSecretAsync(request, http, operation => keys.RotateAsync(operation, id), ApiResponse.Ok);

    private static Task<ApiResponse> RevokeAsync(string id, EmptyRequest request, ApiKeyService keys) =>
        request.OkAsync(operation => keys.RevokeAsync(operation, id));

    /// <summary>
    /// The inbox keeps a response for repeats. One that holds a secret is kept encrypted with the caller's own secret.
    /// </summary>
    private static async Task<ApiResponse> RespondWithSecretAsync(
        ApiRequest request,
        HttpContext http,
        Func<Operation, Task<Outcome<ApiKey>>> useCase,
        Func<ApiKey, ApiResponse> onSuccess
    )
    {
        var callerSecret = ApiKeyAuthenticationHandler.SecretOf(http);
        using var cipher = new AesGcm(SHA256.HashData(Encoding.UTF8.GetBytes($"answer\n{callerSecret}")), TagBytes);
        var response = await request.RespondAsync(useCase, key => Encrypt(cipher, onSuccess(key)));
        return response.IsRefusal ? response : Decrypt(cipher, response);
    }

    /// <summary>The stored body is the nonce, the tag and the cipher text.</summary>
    private static ApiResponse Encrypt(AesGcm cipher, ApiResponse response)
    {
        var nonce = RandomNumberGenerator.GetBytes(NonceBytes);
        var tag = new byte[TagBytes];
        var cipherText = new byte[response.Body.Length];
        cipher.Encrypt(nonce, response.Body, cipherText, tag);
        return response with { Body = [.. nonce, .. tag, .. cipherText] };
    }

    private static ApiResponse Decrypt(AesGcm cipher, ApiResponse response)
    {
        var nonce = response.Body.AsSpan(0, NonceBytes);
        var tag = response.Body.AsSpan(NonceBytes, TagBytes);
        var cipherText = response.Body.AsSpan(NonceBytes + TagBytes);
        var body = new byte[cipherText.Length];
        try
        {
            cipher.Decrypt(nonce, cipherText, tag, body);
            return response with { Body = body };
        }
        catch (AuthenticationTagMismatchException)
        {
            // The caller's own key was rotated since the first request.
            return ApiResponse.Refused(Refusal.IdempotencyKeyReused);
        }
    }
}
