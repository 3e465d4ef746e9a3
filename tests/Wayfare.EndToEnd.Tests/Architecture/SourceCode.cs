using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Wayfare.Testing;

namespace Wayfare.EndToEnd.Tests.Architecture;

/// <summary>The repository's own C#, as the compiler sees it.</summary>
internal static class SourceCode
{
    private const string ImplicitUsings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Threading;
        global using System.Threading.Tasks;
        """;

    public static IEnumerable<string> FilesIn(string folder) =>
        Directory.EnumerateFiles(Repository.PathOf(folder), "*.cs", SearchOption.AllDirectories);

    public static SyntaxTree Parse(string file) => CSharpSyntaxTree.ParseText(File.ReadAllText(file), path: file);

    /// <summary>
    /// One model for each file of a project. Generated code is missing, so its names resolve to nothing.
    /// </summary>
    public static IEnumerable<SemanticModel> ModelsOf(string project)
    {
        var trees = FilesIn(project).Select(Parse).ToList();
        var assemblies = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator);
        var references = assemblies
            .Where(path => Path.GetFileNameWithoutExtension(path) != Path.GetFileName(project))
            .Select(path => MetadataReference.CreateFromFile(path));
        var compilation = CSharpCompilation.Create(
            Path.GetFileName(project),
            [.. trees, CSharpSyntaxTree.ParseText(ImplicitUsings)],
            references
        );
        return trees.Select(tree => compilation.GetSemanticModel(tree));
    }

    public static string PlaceOf(SyntaxNode node) =>
        $"{Path.GetFileName(node.SyntaxTree.FilePath)}:{node.GetLocation().GetLineSpan().StartLinePosition.Line + 1}";
}
