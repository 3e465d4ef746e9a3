using System.Buffers.Text;
using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using Microsoft.EntityFrameworkCore;
using Wayfare.Messaging;

namespace Wayfare.Hosting;

/// <summary>Looks up keys through a short-lived cache, so that a revocation reaches every copy within seconds.</summary>
public sealed class Keys(Store<KeysDb> store)
{
    public const string Database = "keys";
    private static readonly TimeSpan CacheTime = TimeSpan.FromSeconds(5);

    private readonly ConcurrentDictionary<string, KnownKey> cache = new();

    /// <summary>The operator key that this start made, if it made one. It cannot be shown again.</summary>
    public string? FirstKey { get; private set; }

    internal static string NewSecret() => $"wf_{Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(32))}";

    internal static string Hash(string secret) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(secret)));

    /// <summary>Adds the given operator key, or makes one if there is no key at all.</summary>
    internal Task EnsureOperatorKeyAsync(string? given) => store.WriteAsync(Operation.Internal(), async work =>
    {
        await work.LockAsync("first key");
        var secret = given ?? NewSecret();

        // An id made from the secret keeps a revoked or rotated key from coming back at the next start.
        var hash = Hash(secret);
        var id = $"key_{Hash(hash)[..16]}";
        var exists = given is null ? await work.Db.Keys.AnyAsync() : await work.Db.Keys.AnyAsync(key => key.Id == id || key.Hash == hash);
        FirstKey = exists || given is not null ? null : secret;
        if (!exists)
            work.Db.Add(new KeyRow { Id = id, Hash = hash, Role = Role.Operator, Name = "first operator", CreatedAt = work.Now });
        return Answer.Done;
    });

    internal async ValueTask<KnownKey?> FindAsync(string secret)
    {
        var now = store.Clock.GetUtcNow();

        // For the last half of its life an entry is renewed by one request while the others use it.
        if (cache.TryGetValue(secret, out var known) && now - known.CheckedAt < CacheTime && (now - known.CheckedAt < CacheTime / 2 || !known.ClaimRenewal()))
            return known;
        var found = await store.Database.QueryAsync(
            "SELECT id, role, fleet, vehicle, requests_per_second FROM keys WHERE hash = $1 AND revoked_at IS NULL",
            row => new KnownKey(
                new Caller(row.GetString(0), Enum.Parse<Role>(row.GetString(1)), row.GetStringOrNull(2), row.GetStringOrNull(3)),
                known?.Allowance ?? (row.IsDBNull(4) ? null : new Allowance(row.GetInt32(4))),
                now),
            Hash(secret));
        if (found.Count > 0)
            return cache[secret] = found[0];
        cache.TryRemove(secret, out _);
        return null;
    }

    internal void Forget(string keyId)
    {
        foreach (var entry in cache.Where(entry => entry.Value.Caller.Owner == keyId))
            cache.TryRemove(entry);
    }
}

internal sealed record KnownKey(Caller Caller, Allowance? Allowance, DateTimeOffset CheckedAt)
{
    private int renewals;

    public bool ClaimRenewal() => Interlocked.Increment(ref renewals) == 1;
}

/// <summary>A token bucket that holds one second's worth of requests.</summary>
internal sealed class Allowance(int requestsPerSecond)
{
    private readonly Lock gate = new();
    private double tokens;
    private DateTimeOffset filledAt;

    public int RequestsPerSecond => requestsPerSecond;

    public bool TryTake(DateTimeOffset now)
    {
        lock (gate)
        {
            tokens = Math.Min(requestsPerSecond, tokens + (Math.Max(0, (now - filledAt).TotalSeconds) * requestsPerSecond));
            filledAt = now;
            if (tokens < 1)
                return false;
            tokens--;
            return true;
        }
    }
}
