namespace Wayfare.Input.Tables;

/// <summary>Rows of trimmed cells, one row at a time.</summary>
internal abstract class RowSource : IDisposable
{
    /// <summary>Where the current row starts, from 1.</summary>
    public long Line { get; protected set; }

    public int Count { get; protected set; }

    /// <summary>The count without the empty cells at the row's end.</summary>
    public int FilledCount
    {
        get
        {
            var count = Count;
            while (count > 0 && this[count - 1].IsEmpty)
                count--;
            return count;
        }
    }

    public abstract ReadOnlySpan<char> this[int index] { get; }

    public abstract bool Next();

    public abstract void Dispose();

    public string[] ToArray() => [.. Enumerable.Range(0, FilledCount).Select(index => this[index].ToString())];
}
