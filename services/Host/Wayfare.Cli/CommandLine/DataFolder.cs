using System.CommandLine;
using System.Text.Json;
using Wayfare.Hosting;
using Wayfare.Input;
using Wayfare.LocalServers;

namespace Wayfare.Cli.CommandLine;

internal sealed record Endpoints(string Http, string Postgres, string? Amqp);

/// <summary>
/// The folder in which <c>wayfare up</c> keeps its servers' data, and from which other commands learn where it serves.
/// </summary>
internal sealed class DataFolder(string path)
{
    public string FullName { get; } = Path.GetFullPath(path);

    public Endpoints? Endpoints
    {
        get =>
            Read("endpoints.json") is { } json
                ? JsonSerializer.Deserialize<Endpoints>(json, JsonSerializerOptions.Web)
                : null;
        set =>
            Write("endpoints.json", value is null ? null : JsonSerializer.Serialize(value, JsonSerializerOptions.Web));
    }

    /// <summary>
    /// The key that the first start made. One given in <c>WAYFARE_OPERATOR_KEY</c> is never written here.
    /// </summary>
    public string? OperatorKey
    {
        get => Read("operator-key")?.Trim();
        set => Write("operator-key", value);
    }

    public static Option<string> NewOption() =>
        new("--data")
        {
            Description = "The data folder of \"wayfare up\".",
            DefaultValueFactory = _ => Settings.Variable("WAYFARE_DATA") ?? ".wayfare",
        };

    public string PathOf(string name) => Path.Combine(FullName, name);

    /// <summary>
    /// Creates the folder, for its owner only, and keeps any other start out of it until this process ends.
    /// </summary>
    public IDisposable Claim()
    {
        if (File.Exists(FullName))
            throw new BadInputException("--data", $"{FullName} is a file, not a folder.");
        if (OperatingSystem.IsWindows())
            Directory.CreateDirectory(FullName);
        else
            Directory.CreateDirectory(
                FullName,
                UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute
            );
        try
        {
            return new FileStream(PathOf("lock"), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException error)
        {
            throw new InvalidOperationException(
                $"Another Wayfare is running on {FullName}. Stop it, or choose another folder with --data.",
                error
            );
        }
    }

    private string? Read(string name) => File.Exists(PathOf(name)) ? File.ReadAllText(PathOf(name)) : null;

    private void Write(string name, string? text)
    {
        if (text is null)
            File.Delete(PathOf(name));
        else
            PrivateFiles.Write(PathOf(name), text + "\n");
    }
}
