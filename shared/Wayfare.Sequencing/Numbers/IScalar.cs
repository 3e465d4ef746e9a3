namespace Wayfare.Sequencing.Numbers;

/// <summary>The arithmetic that the composition algorithms need. None of them divides.</summary>
internal interface IScalar<T>
    where T : struct, IScalar<T>
{
    static abstract T Zero { get; }

    static abstract T One { get; }

    /// <summary>Whether arithmetic never rounds, so that near ties are worth settling.</summary>
    static abstract bool IsExact { get; }

    static abstract T operator +(T left, T right);

    static abstract T operator *(T left, T right);

    static abstract T operator -(T value);

    static abstract bool operator >(T left, T right);

    static abstract bool operator <(T left, T right);

    double Approximate();
}
