namespace Wayfare.Hosting;

/// <summary>The value of a use case that has nothing to return.</summary>
public readonly record struct Unit;

/// <summary>What a use case returns, whatever the type of its value.</summary>
public abstract record Outcome
{
    public static Outcome<Unit> Done { get; } = default(Unit);

    /// <summary>Null if the use case did what was asked.</summary>
    public Refusal? Refusal { get; init; }

    /// <summary>
    /// What the inbox holds for this request. The door sends it as it is, so that every repeat gets the same bytes.
    /// </summary>
    internal RecordedResponse? Recorded { get; init; }
}

/// <summary>
/// A use case's value or its refusal. Either converts to it, so a use case simply returns the one it has.
/// </summary>
public sealed record Outcome<T> : Outcome
{
    private readonly T? value;
    private readonly bool hasValue;

    private Outcome(T value)
    {
        this.value = value;
        hasValue = true;
    }

    private Outcome() { }

    /// <exception cref="InvalidOperationException">
    /// The request was refused, or it repeats an earlier one and so was not decided again.
    /// </exception>
    public T GetValue() => hasValue ? value! : throw new InvalidOperationException("This outcome has no value.");

    public static implicit operator Outcome<T>(T value) => new(value);

    public static implicit operator Outcome<T>(Refusal refusal) => new() { Refusal = refusal };

    internal static Outcome<T> RepeatOf(RecordedResponse first) => new() { Recorded = first };
}
