using System.Text.Json;

namespace Wayfare.Hosting;

/// <summary>
/// Walks a valid JSON document beside a <see cref="JsonShape"/>, and collects the fields that the shape lacks.
/// </summary>
internal sealed class UnknownFieldFinder
{
    // One mistake in each of a thousand list items must not crowd out the others.
    private const int MaxReportedOfOneName = 20;
    private const int MaxNameBytes = 128;

    private readonly List<PathStep> path = [];
    private readonly List<UnknownField> found = [];

    public static IReadOnlyList<UnknownField> Find(Utf8JsonReader reader, JsonShape shape)
    {
        var finder = new UnknownFieldFinder();
        reader.Read();
        finder.VisitValue(ref reader, shape);
        return finder.found;
    }

    private void VisitValue(ref Utf8JsonReader reader, JsonShape shape)
    {
        if (reader.TokenType == JsonTokenType.StartObject && shape.Fields is not null)
            VisitObject(ref reader, shape);
        else if (reader.TokenType == JsonTokenType.StartObject && shape.Items is not null)
            VisitDictionary(ref reader, shape.Items);
        else if (reader.TokenType == JsonTokenType.StartArray && shape.Items is not null)
            VisitList(ref reader, shape.Items);
        else
            reader.Skip();
    }

    private void VisitObject(ref Utf8JsonReader reader, JsonShape shape)
    {
        var fields = shape.Fields!.GetAlternateLookup<ReadOnlySpan<char>>();
        Span<char> buffer = stackalloc char[MaxNameBytes];
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            // Every request passes here, so a known name is looked up without making a string of it.
            var length = reader.ValueSpan.Length <= MaxNameBytes ? reader.CopyString(buffer) : 0;
            if (fields.TryGetValue(buffer[..length], out var name, out var fieldShape))
            {
                reader.Read();
                VisitChild(ref reader, new PathStep(name), fieldShape);
            }
            else
            {
                Add(Check.Shorten(reader.GetString()!), shape);
                reader.Skip();
            }
        }
    }

    private void VisitDictionary(ref Utf8JsonReader reader, JsonShape items)
    {
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var key = Check.Shorten(reader.GetString()!);
            reader.Read();
            VisitChild(ref reader, new PathStep(key), items);
        }
    }

    private void VisitList(ref Utf8JsonReader reader, JsonShape items)
    {
        for (var index = 0; reader.Read() && reader.TokenType != JsonTokenType.EndArray; index++)
            VisitChild(ref reader, new PathStep(Name: null, index), items);
    }

    private void VisitChild(ref Utf8JsonReader reader, PathStep step, JsonShape shape)
    {
        path.Add(step);
        VisitValue(ref reader, shape);
        path.RemoveAt(path.Count - 1);
    }

    private void Add(string name, JsonShape parent)
    {
        if (found.Count == UnknownField.MaxReported || found.Count(field => field.Name == name) == MaxReportedOfOneName)
            return;

        var steps = path.Append(new PathStep(name))
            .Select(step => step.Name is null ? $"[{step.Index}]" : $".{step.Name}");
        var fullPath = string.Concat(steps)[1..];
        if (!found.Exists(field => field.Path == fullPath))
            found.Add(new UnknownField(fullPath, name, parent.ReadNames));
    }

    /// <summary>A field's name, or else a position in a list.</summary>
    private readonly record struct PathStep(string? Name, int Index = 0);
}
