using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using Wayfare.Data;

namespace Wayfare.Seats.Signing;

/// <summary>
/// Makes tokens of the form <c>purpose.payload.signature</c>: JSON and an ECDSA P-256 signature over the first two
/// parts, both in base64url.
/// </summary>
internal sealed class SigningKey(ECDsa key)
{
    private readonly Lock gate = new();

    public string PublicKeyPem { get; } = key.ExportSubjectPublicKeyInfoPem();

    public string Sign<T>(string purpose, T payload)
    {
        var signed = $"{purpose}.{Base64Url.EncodeToString(StoredJson.ToBytes(payload))}";
        lock (gate)
        {
            var signature = key.SignData(Encoding.UTF8.GetBytes(signed), HashAlgorithmName.SHA256);
            return $"{signed}.{Base64Url.EncodeToString(signature)}";
        }
    }

    /// <returns>Null unless this key signed the token for this purpose.</returns>
    public T? Verify<T>(string purpose, string token)
        where T : class
    {
        if (token.Trim().Split('.', 4) is not [var givenPurpose, var payload, var signature])
            return null;

        if (givenPurpose != purpose || !Base64Url.IsValid(signature))
            return null;

        var signed = Encoding.UTF8.GetBytes($"{purpose}.{payload}");
        lock (gate)
        {
            if (!key.VerifyData(signed, Base64Url.DecodeFromChars(signature), HashAlgorithmName.SHA256))
                return null;
        }

        return StoredJson.Read<T>(Base64Url.DecodeFromChars(payload));
    }
}
