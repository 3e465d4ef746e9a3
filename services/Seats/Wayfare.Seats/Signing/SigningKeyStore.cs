using System.Security.Cryptography;
using Wayfare.Data;
using Wayfare.Hosting;

namespace Wayfare.Seats.Signing;

/// <summary>The installation's signing key. The first copy to need it makes it.</summary>
internal sealed class SigningKeyStore(ServiceDatabase<SeatsDb> database)
{
    private SigningKey? key;

    public async ValueTask<SigningKey> GetAsync()
    {
        key ??= await LoadOrCreateAsync();
        return key;
    }

    private async Task<SigningKey> LoadOrCreateAsync()
    {
        using var candidate = ECDsa.Create(ECCurve.NamedCurves.nistP256);

        // The update changes nothing. It makes the statement return the key that another copy has stored.
        var stored = await database.DataSource.QueryAsync(
            """
            INSERT INTO signing_keys (id, private_key) VALUES (1, $1)
            ON CONFLICT (id) DO UPDATE SET id = 1 RETURNING private_key
            """,
            row => row.GetFieldValue<byte[]>(0),
            candidate.ExportPkcs8PrivateKey()
        );

        var shared = ECDsa.Create();
        shared.ImportPkcs8PrivateKey(stored[0], out _);
        return new SigningKey(shared);
    }
}
