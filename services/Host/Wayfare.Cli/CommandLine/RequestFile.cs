using Wayfare.Hosting;
using Wayfare.Input;

namespace Wayfare.Cli.CommandLine;

/// <summary>
/// A request in a JSON file. It is decoded as leniently as any file, and then read as strictly as over HTTP.
/// </summary>
internal sealed class RequestFile
{
    private readonly string name;
    private readonly RequestJson json;

    public RequestFile(string path)
    {
        var file = InputFile.At(path);
        name = file.Name;
        json = NamingTheFile(() => RequestJson.Parse(file));
    }

    public static T ReadWithWarnings<T>(string path)
    {
        var file = new RequestFile(path);
        file.WarnOfUnknownFields(typeof(T));
        return file.Read<T>();
    }

    public T Read<T>() => NamingTheFile(json.Read<T>);

    /// <summary>Names on standard error each field that none of these types has.</summary>
    public void WarnOfUnknownFields(params Type[] knownTypes)
    {
        var known = knownTypes.Select(JsonShape.Of).Aggregate((first, second) => first.Union(second));
        foreach (var field in json.FindUnknownFields(known))
            Console.Error.WriteLine($"{name}: {field.Describe()}");
    }

    private T NamingTheFile<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (BadInputException error) when (!error.Place.StartsWith(name, StringComparison.Ordinal))
        {
            throw new BadInputException($"{name}, {error.Place}", error.Cause);
        }
    }
}
