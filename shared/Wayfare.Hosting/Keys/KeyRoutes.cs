using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.EntityFrameworkCore;
using Wayfare.Contracts;

namespace Wayfare.Hosting;

internal static class KeyRoutes
{
    private const int DefaultRequestsPerSecond = 2000;

    public static void Map(IEndpointRouteBuilder v1)
    {
        var keys = v1.MapGroup("/keys").WithTags("Keys");
        keys.MapPost("", CreateAsync).WithSummary("Make a key").Produces<ApiKey>(201);
        keys.MapGet("", ListAsync).WithSummary("List keys").Produces<Page<ApiKey>>();
        keys.MapPost("/{id}/rotate", RotateAsync).WithSummary("Give a key a new secret; it keeps what it owns").Produces<ApiKey>();
        keys.MapPost("/{id}/revoke", RevokeAsync).WithSummary("Revoke a key").Produces<ApiKey>();
        keys.MapDelete("/{id}", RevokeAsync).WithSummary("Revoke a key").Produces<ApiKey>();
    }

    private static Task<Answer> CreateAsync(Posted<CreateKey> request, Store<KeysDb> store, HttpContext http)
    {
        var wanted = request.Body;
        Check.That(!string.IsNullOrWhiteSpace(wanted.Name), "name", "must not be empty.");
        Check.Text(wanted.Name, "name");
        Check.Text(wanted.Fleet, "fleet");
        Check.Text(wanted.Vehicle, "vehicle");
        Check.Range(wanted.RequestsPerSecond, "requestsPerSecond", 1, 1_000_000);
        Check.That((wanted.Fleet is null) == (wanted.Vehicle is null), "vehicle", "goes together with fleet.");
        return WriteSecretAsync(store, request.Operation, http, work =>
        {
            var secret = Keys.NewSecret();
            var key = new KeyRow
            {
                Id = $"key_{RandomNumberGenerator.GetHexString(16, lowercase: true)}",
                Hash = Keys.Hash(secret),
                Role = Enum.Parse<Role>(wanted.Role.ToString()),
                Name = wanted.Name,
                Fleet = wanted.Fleet,
                Vehicle = wanted.Vehicle,
                RequestsPerSecond = wanted.RequestsPerSecond ?? (wanted.Role == KeyRole.Operator ? null : DefaultRequestsPerSecond),
                CreatedAt = work.Now,
            };
            work.Db.Add(key);
            return Task.FromResult(Answer.Created($"/v1/keys/{key.Id}", View(key, secret)));
        });
    }

    private static async Task<Answer> ListAsync(ListRequest list, Store<KeysDb> store)
    {
        await using var db = store.Read();
        return Answer.Ok(list.PageOf((await db.Keys.ToListAsync()).Select(key => View(key)), key => key.Id));
    }

    private static async Task<Answer> RotateAsync(string id, Posted request, Store<KeysDb> store, Keys keys, HttpContext http)
    {
        var answer = await WriteSecretAsync(store, request.Operation, http, async work =>
        {
            if (await work.Db.Keys.FindAsync(id) is not { } key)
                return Problem.NotFound("key", id);
            if (key.RevokedAt is not null)
                return Problem.Conflict("key-revoked", "A revoked key cannot be rotated. Make a new one.");
            var secret = Keys.NewSecret();
            key.Hash = Keys.Hash(secret);
            return Answer.Ok(View(key, secret));
        });
        keys.Forget(id);
        return answer;
    }

    private static async Task<Answer> RevokeAsync(string id, Posted request, Store<KeysDb> store, Keys keys)
    {
        var answer = await store.WriteAsync(request.Operation, async work =>
        {
            await work.LockAsync("revocation");
            if (await work.Db.Keys.FindAsync(id) is not { } key)
                return Problem.NotFound("key", id);
            if (!await work.Db.Keys.AnyAsync(other => other.Id != id && other.Role == Role.Operator && other.RevokedAt == null))
                return Problem.Conflict("last-operator-key", "This is the last operator key. Make another first, or rotate this one.");
            key.RevokedAt ??= work.Now;
            return Answer.Ok(View(key));
        });
        keys.Forget(id);
        return answer;
    }

    /// <summary>The inbox keeps an answer for repeats. One that holds a secret is kept encrypted with the caller's own secret.</summary>
    private static async Task<Answer> WriteSecretAsync(Store<KeysDb> store, Operation operation, HttpContext http, Func<Work<KeysDb>, Task<Answer>> useCase)
    {
        const int NonceBytes = 12, TagBytes = 16;
        using var cipher = new AesGcm(SHA256.HashData(Encoding.UTF8.GetBytes($"answer\n{AccessMiddleware.SecretOf(http)}")), TagBytes);
        var stored = await store.WriteAsync(operation, async work =>
        {
            var answer = await useCase(work);
            if (answer.IsRefusal)
                return answer;
            byte[] box = [.. RandomNumberGenerator.GetBytes(NonceBytes), .. new byte[TagBytes + answer.Body.Length]];
            cipher.Encrypt(box.AsSpan(0, NonceBytes), answer.Body, box.AsSpan(NonceBytes + TagBytes), box.AsSpan(NonceBytes, TagBytes));
            return answer with { Body = box };
        });
        if (stored.IsRefusal)
            return stored;
        try
        {
            var body = new byte[stored.Body.Length - NonceBytes - TagBytes];
            cipher.Decrypt(stored.Body.AsSpan(0, NonceBytes), stored.Body.AsSpan(NonceBytes + TagBytes), stored.Body.AsSpan(NonceBytes, TagBytes), body);
            return stored with { Body = body };
        }
        catch (AuthenticationTagMismatchException)
        {
            return Problem.KeyReused;
        }
    }

    private static ApiKey View(KeyRow key, string? secret = null) => new(key.Id, secret, Enum.Parse<KeyRole>(key.Role.ToString()), key.Name, key.Fleet, key.Vehicle, key.RequestsPerSecond, key.CreatedAt, key.RevokedAt);
}
