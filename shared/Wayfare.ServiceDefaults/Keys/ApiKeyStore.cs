using System.Buffers.Text;
using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using Microsoft.EntityFrameworkCore;
using Wayfare.Data;
using Wayfare.Hosting;

namespace Wayfare.ServiceDefaults;

/// <summary>
/// Looks up keys through a short-lived cache, so that a revocation reaches every copy within seconds.
/// </summary>
public sealed class ApiKeyStore(ServiceDatabase<KeysDb> database)
{
    private static readonly TimeSpan CacheTime = TimeSpan.FromSeconds(5);

    private readonly ConcurrentDictionary<string, CachedKey> cache = new();

    /// <summary>The operator key that this start made, if it made one. It cannot be shown again.</summary>
    public string? FirstKey { get; private set; }

    internal static string NewSecret() => $"wf_{Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(32))}";

    internal static string Hash(string secret) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(secret)));

    /// <summary>Adds the given operator key, or makes one if there is no key at all.</summary>
    internal Task EnsureOperatorKeyAsync(string? given) => database.WriteAsync(Operation.Internal(), async unitOfWork =>
        {
            await unitOfWork.LockAsync("first key");
            var secret = given ?? NewSecret();
            var hash = Hash(secret);

            // An id made from the secret keeps a revoked or rotated key from coming back at the next start.
            var id = $"key_{Hash(hash)[..16]}";
            var keys = unitOfWork.Db.Keys;
            var exists = given is null
                ? await keys.AnyAsync()
                : await keys.AnyAsync(key => key.Id == id || key.Hash == hash);

            FirstKey = exists || given is not null ? null : secret;
            if (!exists)
                keys.Add(
                    new KeyRow
                    {
                        Id = id,
                        Hash = hash,
                        Role = Role.Operator,
                        Name = "first operator",
                        CreatedAt = unitOfWork.Now,
                    }
                );
            return Outcome.Done;
        });

    /// <returns>Null for a key that is unknown or revoked.</returns>
    internal async ValueTask<CallerIdentity?> FindAsync(string secret)
    {
        var now = database.Clock.GetUtcNow();
        if (cache.TryGetValue(secret, out var cached) && cached.TryUse(now))
            return cached.Identity;

        var found = await database.DataSource.QueryAsync(
            "SELECT id, role, fleet, vehicle, requests_per_second FROM keys WHERE hash = $1 AND revoked_at IS NULL",
            ReadIdentity,
            Hash(secret)
        );
        if (found is not [var identity])
        {
            cache.TryRemove(secret, out _);
            return null;
        }

        cache[secret] = new CachedKey(identity, now);
        return identity;
    }

    internal void Evict(string keyId)
    {
        foreach (var entry in cache.Where(entry => entry.Value.Identity.Caller.Owner == keyId))
            cache.TryRemove(entry);
    }

    private static CallerIdentity ReadIdentity(Npgsql.NpgsqlDataReader row)
    {
        var caller = new Caller(
            row.GetString(0),
            Enum.Parse<Role>(row.GetString(1)),
            row.GetStringOrNull(2),
            row.GetStringOrNull(3)
        );
        return new CallerIdentity(caller, row.GetFieldValue<int?>(4));
    }

    private sealed class CachedKey(CallerIdentity identity, DateTimeOffset checkedAt)
    {
        private int lateUses;

        public CallerIdentity Identity => identity;

        /// <summary>
        /// In the last half of an entry's life, one request is sent to renew it while the others go on using it.
        /// </summary>
        public bool TryUse(DateTimeOffset now)
        {
            var age = now - checkedAt;
            if (age < CacheTime / 2)
                return true;

            return age < CacheTime && Interlocked.Increment(ref lateUses) > 1;
        }
    }
}
