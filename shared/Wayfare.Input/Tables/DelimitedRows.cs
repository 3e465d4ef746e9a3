using System.Globalization;

namespace Wayfare.Input.Tables;

/// <summary>
/// Splits text into rows and cells as RFC 4180 does, and also takes spaces around quotes and any line end.
/// </summary>
internal sealed class DelimitedRows(InputFile file, ReadOnlySpan<char> head, TextReader rest, char separator)
    : RowSource
{
    public const int HeadCharacters = 1 << 17;

    private const int EndOfFile = -1;

    private readonly char[] input = Widened(head);
    private readonly int[] ends = new int[InputLimits.Columns + 1];
    private char[] cells = new char[1024];
    private int length = head.Length;
    private int position;
    private int written;
    private long nextLine = 1;

    public override ReadOnlySpan<char> this[int index] => cells.AsSpan(ends[index]..ends[index + 1]).Trim();

    public override bool Next()
    {
        Count = 0;
        written = 0;
        Line = nextLine;
        if (Peek() == EndOfFile)
            return false;

        int stop;
        do
        {
            if (Count == InputLimits.Columns)
                throw file.Error(
                    Line,
                    string.Create(
                        CultureInfo.InvariantCulture,
                        $"The row has more than the limit of {InputLimits.Columns:N0} columns."
                    )
                );
            while (Peek() == ' ')
                position++;
            if (Peek() == '"')
                CopyQuoted();
            stop = CopyUntil(separator);
            ends[++Count] = written;
        } while (stop == separator);

        if (stop == '\r' && Peek() == '\n')
            position++;
        nextLine++;
        return true;
    }

    public override void Dispose() => rest.Dispose();

    private static char[] Widened(ReadOnlySpan<char> head)
    {
        var buffer = new char[Math.Max(head.Length, 4096)];
        head.CopyTo(buffer);
        return buffer;
    }

    private void CopyQuoted()
    {
        position++;
        while (true)
        {
            var stop = CopyUntil('"');
            if (stop == EndOfFile)
                throw file.Error(Line, "A quote opens in this row and never closes.");
            if (stop == '"' && Peek() != '"')
                return;
            if (stop == '"' || (stop == '\r' && Peek() == '\n'))
                position++;
            nextLine += stop == '"' ? 0 : 1;
            Append(stop == '"' ? "\"" : "\n");
        }
    }

    /// <summary>Copies up to the mark or a line end, which it consumes and returns.</summary>
    private int CopyUntil(char mark)
    {
        while (Peek() != EndOfFile)
        {
            var window = input.AsSpan(position..length);
            var found = window.IndexOfAny(mark, '\n', '\r');
            Append(found < 0 ? window : window[..found]);
            position += found < 0 ? window.Length : found + 1;
            if (found >= 0)
                return window[found];
        }

        return EndOfFile;
    }

    private void Append(ReadOnlySpan<char> text)
    {
        var needed = written + text.Length;
        if (needed > InputLimits.CharactersPerRow)
            throw file.Error(
                Line,
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"The row is longer than the limit of {InputLimits.CharactersPerRow:N0} characters. Is a closing quote missing?"
                )
            );
        if (needed > cells.Length)
            Array.Resize(ref cells, 2 * needed);
        text.CopyTo(cells.AsSpan(written));
        written = needed;
    }

    private int Peek()
    {
        if (position == length)
        {
            position = 0;
            length = rest.Read(input);
        }
        return position < length ? input[position] : EndOfFile;
    }
}
