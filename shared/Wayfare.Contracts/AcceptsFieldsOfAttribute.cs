namespace Wayfare.Contracts;

/// <summary>
/// Names the answers that callers send back as this request. Their fields are not read, and are not reported as
/// unknown.
/// </summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class AcceptsFieldsOfAttribute(params Type[] answers) : Attribute
{
    public IReadOnlyList<Type> Answers { get; } = answers;
}
