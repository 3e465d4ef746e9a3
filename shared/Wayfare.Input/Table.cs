using System.Globalization;
using Wayfare.Input.Tables;
using Wayfare.Input.Values;

namespace Wayfare.Input;

/// <summary>
/// Streams the rows of a CSV file or a workbook, however it was saved. Every fault is a
/// <see cref="BadInputException"/> that names the file, the line and the cause.
/// </summary>
/// <example><code>
/// Column name = Column.Required("name"), score = Column.Optional("score", "rating");
/// using var table = Table.Open(InputFile.At(path), name, score);
/// while (table.Read())
///     sights.Add(new(table.Text(name), table.IsEmpty(score) ? 1 : table.Number(score)));
/// </code></example>
public sealed class Table : IDisposable
{
    private static readonly string[] TotalWords =
    [
        "total",
        "totals",
        "total:",
        "grand total",
        "sum",
        "summe",
        "gesamt",
    ];

    private readonly Column[] columns;
    private readonly TableOptions options;
    private readonly RowSource rows;
    private readonly Header header;
    private DecimalMarks marks;
    private int rowsRead;
    private long totalsLine;

    private Table(InputFile file, TableOptions options, Column[] columns)
    {
        File = file;
        this.options = options;
        this.columns = columns;
        (rows, header) = new HeaderSearch(file, columns).Open();
        marks = header.Marks;
    }

    public InputFile File { get; }

    /// <summary>The line on which the current row starts, from 1.</summary>
    public long Line => rows.Line;

    /// <summary>
    /// Every name in the header, as written, for readers that also take columns they did not ask for.
    /// </summary>
    public IReadOnlyList<string> Names => header.Names;

    public static Table Open(InputFile file, params Column[] columns) => new(file, new TableOptions(), columns);

    public static Table Open(InputFile file, TableOptions options, params Column[] columns) =>
        new(file, options, columns);

    public bool Has(Column column) => PositionOf(column) >= 0;

    /// <summary>Moves to the next row that holds data.</summary>
    public bool Read()
    {
        while (rows.Next())
        {
            var filled = rows.FilledCount;
            if (filled == 0 || (filled == 1 && rows[0] is "```" or "\u001a") || RepeatsHeader(filled))
                continue;
            if (++rowsRead > options.MaxRows)
                throw Error(
                    string.Create(
                        CultureInfo.InvariantCulture,
                        $"The table has more than the limit of {options.MaxRows:N0} rows."
                    )
                );
            if (!options.IsMachineWritten)
                CheckShape(filled);
            return true;
        }

        return totalsLine == 0 ? false : throw File.Error(totalsLine, "The last row is a row of totals. Delete it.");
    }

    /// <summary>
    /// The trimmed cell, without allocating. It is empty where the row is short, and valid until the next row.
    /// </summary>
    public ReadOnlySpan<char> Cell(Column column) => CellAt(PositionOf(column));

    /// <summary>The cell under the name at this position of <see cref="Names"/>.</summary>
    public ReadOnlySpan<char> CellAt(int position) => (uint)position < (uint)rows.Count ? rows[position] : default;

    public bool IsEmpty(Column column) => Cell(column).IsEmpty;

    /// <summary>The text of a cell that must not be empty.</summary>
    public string Text(Column column) => Filled(column).ToString();

    /// <summary>
    /// A name that other cells refer to, without the full-width letters or the final period that would keep them from
    /// matching.
    /// </summary>
    public string Label(Column column) => NumberText.Narrowed(Filled(column)).TrimEnd('.');

    public string? TextOrNull(Column column) => IsEmpty(column) ? null : Text(column);

    /// <summary>A finite number, in any common spelling.</summary>
    public double Number(Column column)
    {
        var number = double.Parse(PlainNumber(column), NumberStyles.Float, CultureInfo.InvariantCulture);
        return double.IsFinite(number) ? number : throw Error(column, "is too large.");
    }

    /// <summary>
    /// A number that is often in the thousands, so that <c>2.825</c> is refused unless other numbers show what the
    /// point means.
    /// </summary>
    public double LargeNumber(Column column) =>
        marks == DecimalMarks.None && NumberText.HasDoubtfulPoint(Cell(column))
            ? throw Error(
                column,
                "could have a decimal point or a thousands point. Leave out thousands marks, or write one more decimal."
            )
            : Number(column);

    /// <summary>A whole number within the bounds. <c>12.0</c> counts as whole.</summary>
    public int WholeNumber(Column column, int min = int.MinValue, int max = int.MaxValue)
    {
        var number = int.TryParse(Cell(column), NumberStyles.None, CultureInfo.InvariantCulture, out var whole)
            ? whole
            : LargeNumber(column);
        if (!double.IsInteger(number))
            throw Error(column, "is not a whole number.");
        return number >= min && number <= max
            ? (int)number
            : throw Error(column, string.Create(CultureInfo.InvariantCulture, $"is not between {min} and {max}."));
    }

    /// <summary>
    /// A number respelt as <c>-1234.5</c> or <c>1.2e3</c> with every digit kept, for exact number types to parse.
    /// </summary>
    public ReadOnlySpan<char> PlainNumber(Column column)
    {
        var cell = Filled(column);
        if (marks == DecimalMarks.None)
            marks = NumberText.MarkShownBy(cell);
        if (marks != DecimalMarks.Comma && NumberText.IsPlain(cell))
            return cell;
        return NumberText.Respell(cell, marks, out var fault) ?? throw Error(column, fault);
    }

    /// <summary>An error at the current row.</summary>
    public BadInputException Error(string cause) => File.Error(Line, cause);

    /// <summary>
    /// An error that quotes a cell and goes on with the cause: <c>"x" in the column lat</c> <c>is not a number.</c>
    /// </summary>
    public BadInputException Error(Column column, string cause) =>
        Error($"{Quoted.Text(Cell(column))} in the column {NameOf(column)} {cause}");

    public void Dispose() => rows.Dispose();

    private string NameOf(Column column) =>
        Has(column) ? Quoted.Text(header.Names[PositionOf(column)]) : $"\"{column.Name}\"";

    private ReadOnlySpan<char> Filled(Column column) =>
        Cell(column) is { IsEmpty: false } cell ? cell : throw Error($"The column {NameOf(column)} is empty.");

    private int PositionOf(Column column)
    {
        for (var index = 0; index < columns.Length; index++)
        {
            if (ReferenceEquals(columns[index], column))
                return header.Positions[index];
        }

        throw new ArgumentException($"The table was not opened with the column {column.Name}.", nameof(column));
    }

    // Files that were joined end to end repeat their header.
    private bool RepeatsHeader(int filled)
    {
        var same = 0;
        while (
            filled == header.Names.Length
            && same < filled
            && rows[same].TrimStart('\uFEFF').SequenceEqual(header.Names[same])
        )
            same++;
        return same == filled;
    }

    private void CheckShape(int filled)
    {
        if (filled > header.Names.Length && rows is DelimitedRows)
            throw Error(
                $"The row has {filled} cells and the header has {header.Names.Length}. Put quotes around a value that holds the separator."
            );
        totalsLine = 0;
        var first = rows[0];
        if (first.IsEmpty || !char.IsAsciiLetter(first[0]))
            return;
        foreach (var word in TotalWords)
            totalsLine = first.Equals(word, StringComparison.OrdinalIgnoreCase) ? Line : totalsLine;
    }
}
