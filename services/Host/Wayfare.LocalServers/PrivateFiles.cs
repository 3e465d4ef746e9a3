using System.Security.Cryptography;

namespace Wayfare.LocalServers;

/// <summary>Files that only their owner may read.</summary>
public static class PrivateFiles
{
    /// <summary>Writes aside and renames, so that a reader sees the old text or the new, whole.</summary>
    public static void Write(string path, string text)
    {
        var options = new FileStreamOptions { Mode = FileMode.Create, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        using (var file = new FileStream($"{path}.new", options))
        {
            file.Write(System.Text.Encoding.UTF8.GetBytes(text));
            file.Flush(flushToDisk: true);
        }

        File.Move($"{path}.new", path, overwrite: true);
    }

    internal static string Secret(string path)
    {
        if (!File.Exists(path))
            Write(path, RandomNumberGenerator.GetHexString(40, lowercase: true));
        return File.ReadAllText(path).Trim();
    }
}
