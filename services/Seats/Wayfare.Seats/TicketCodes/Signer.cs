using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;

namespace Wayfare.Seats.TicketCodes;

/// <summary>The installation's signing key. The first copy to need it makes it.</summary>
internal sealed class Signer(Store<SeatsDb> store)
{
    private SigningKey? key;

    public async ValueTask<SigningKey> KeyAsync()
    {
        if (key is not null)
            return key;
        using var fresh = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var stored = await store.Database.QueryAsync(
            "INSERT INTO signing_keys (id, private_key) VALUES (1, $1) ON CONFLICT (id) DO UPDATE SET id = 1 RETURNING private_key",
            row => row.GetFieldValue<byte[]>(0),
            fresh.ExportPkcs8PrivateKey());
        var shared = ECDsa.Create();
        shared.ImportPkcs8PrivateKey(stored[0], out _);
        return key = new SigningKey(shared);
    }
}

/// <summary>Makes tokens of the form <c>purpose.payload.signature</c>: JSON and an ECDSA P-256 signature over the first two parts, both in base64url.</summary>
internal sealed class SigningKey(ECDsa key)
{
    private readonly Lock gate = new();

    public string PublicKeyPem { get; } = key.ExportSubjectPublicKeyInfoPem();

    public string Sign<T>(string purpose, T payload)
    {
        var signed = $"{purpose}.{Base64Url.EncodeToString(Document.Of(payload))}";
        lock (gate)
            return $"{signed}.{Base64Url.EncodeToString(key.SignData(Encoding.UTF8.GetBytes(signed), HashAlgorithmName.SHA256))}";
    }

    public T? Verify<T>(string purpose, string token)
        where T : class
    {
        if (token.Trim().Split('.', 4) is not [var given, var payload, var signature] || given != purpose || !Base64Url.IsValid(signature))
            return null;
        lock (gate)
        {
            return key.VerifyData(Encoding.UTF8.GetBytes($"{purpose}.{payload}"), Base64Url.DecodeFromChars(signature), HashAlgorithmName.SHA256)
                ? Document.Read<T>(Base64Url.DecodeFromChars(payload))
                : null;
        }
    }
}
