namespace Wayfare.Testing;

/// <summary>Finds the checkout's own files, and the public data sets that may lie beside it.</summary>
public static class Repository
{
    public const string NoPublicData = "The public data sets are not in ../shared/data.";

    public static string Root { get; } = FindRoot();

    public static bool HasPublicData => Directory.Exists(PublicData(""));

    public static string PathOf(string relativePath) => Path.Combine(Root, relativePath);

    public static string PublicData(string relativePath) =>
        Path.GetFullPath(Path.Combine(Root, "..", "shared", "data", relativePath));

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Platform.sln")))
            folder = folder.Parent ?? throw new InvalidOperationException("Tests must run from inside the checkout.");
        return folder.FullName;
    }
}
