using Wayfare.Input.Decoding;
using Wayfare.Input.Values;

namespace Wayfare.Input.Tables;

/// <summary>
/// A table's header, where each wanted column stands in it (or -1), and the decimal mark of the rows below.
/// </summary>
internal sealed record Header(long Line, string[] Names, int[] Positions, DecimalMarks Marks)
{
    public int Found => Positions.Count(position => position >= 0);
}

/// <summary>Finds the separator or the sheet, and the row, at which the wanted columns are named.</summary>
internal sealed class HeaderSearch(InputFile file, Column[] columns)
{
    private const string Separators = ",;\t| ";
    private const int SampleRows = 1_000;

    private Header? nearest;

    /// <summary>Opens the file and leaves it on its header row.</summary>
    public (RowSource Rows, Header Header) Open()
    {
        var source = file.Open();
        RowSource? rows = null;
        try
        {
            (rows, var header) = OpenByContent(source);
            while (rows.Line < header.Line)
                rows.Next();
            return (rows, header);
        }
        catch
        {
            rows?.Dispose();
            source.Dispose();
            throw;
        }
    }

    private (RowSource, Header) OpenByContent(ByteSource source)
    {
        if (ParquetRows.Recognises(source.Peek()))
            return OpenParquet(source);
        return WorkbookRows.Recognises(source.Peek()) ? OpenWorkbook(source) : OpenText(source);
    }

    private (RowSource, Header) OpenParquet(ByteSource source)
    {
        var rows = new ParquetRows(file, source);
        source.Dispose();
        var header = Search([(rows.Line, rows.ToArray())]) ?? throw NoHeader();
        return (rows, header with { Marks = DecimalMarks.Point });
    }

    private (RowSource, Header) OpenWorkbook(ByteSource source)
    {
        var rows = new WorkbookRows(file, source);
        source.Dispose();
        for (var sheet = 0; sheet < rows.Sheets; sheet++)
        {
            rows.Rewind(sheet);
            if (Search(Sample(rows)) is { } header)
            {
                rows.Rewind(sheet);
                return (rows, header);
            }
        }

        throw NoHeader();
    }

    private (RowSource, Header) OpenText(ByteSource source)
    {
        var text = new DecodingReader(file.Name, source, InputLimits.TableCharacters);
        var buffer = new char[DelimitedRows.HeadCharacters];
        var head = buffer.AsSpan(0, text.ReadBlock(buffer));
        var hint = head.TrimStart('"');
        var candidates =
            hint.Length > 4 && hint.StartsWith("sep=", StringComparison.OrdinalIgnoreCase)
                ? hint[4] + Separators
                : Separators;

        (Header Header, char Separator)? best = null;
        foreach (
            var separator in candidates.Where(mark =>
                mark is not ('\r' or '\n' or '"') && (mark != ' ' || best is null)
            )
        )
        {
            using var trial = new DelimitedRows(file, head, TextReader.Null, separator);
            if (Search(Sample(trial)) is { } header && (best is null || header.Found > best.Value.Header.Found))
                best = (header, separator);
        }

        return best is { } found
            ? (new DelimitedRows(file, head, text, found.Separator), found.Header)
            : throw NoHeader();
    }

    private static List<(long Line, string[] Cells)> Sample(RowSource rows)
    {
        var sample = new List<(long, string[])>();
        try
        {
            while (sample.Count < SampleRows && rows.Next())
            {
                if (rows.FilledCount > 0)
                    sample.Add((rows.Line, rows.ToArray()));
            }
        }
        catch (BadInputException) when (sample.Count > 0 || rows is DelimitedRows)
        {
            // The sample may end inside a quote. A real fault is reported when its row is read.
        }

        return sample;
    }

    private Header? Search(List<(long Line, string[] Cells)> sample)
    {
        for (var row = 0; row < Math.Min(sample.Count, InputLimits.TitleRows + 1); row++)
        {
            var (line, names) = sample[row];
            var keys = Array.ConvertAll(names, Column.Key);
            var keysWithoutUnits = Array.ConvertAll(names, name => Column.Key(name.Split('(', '[', '（')[0]));
            var header = new Header(
                line,
                names,
                Array.ConvertAll(columns, column => Position(column, keys, keysWithoutUnits)),
                DecimalMarks.None
            );
            if (nearest is null || header.Found > nearest.Found)
                nearest = header;
            if (header.Found == 0 || Missing(header).Any())
                continue;

            var present = header.Positions.Where(position => position >= 0).ToArray();
            var twice = present.FirstOrDefault(position => keys.Count(key => key == keys[position]) > 1, -1);
            if (twice >= 0)
                throw file.Error(line, $"Two columns are named {Quoted.Text(names[twice])}. Rename or delete one.");
            var cells = sample
                .Skip(row + 1)
                .SelectMany(data =>
                    present.Where(position => position < data.Cells.Length).Select(position => data.Cells[position])
                );
            return header with
            {
                Marks = cells.Aggregate(DecimalMarks.None, (marks, cell) => marks | NumberText.MarkShownBy(cell)),
            };
        }

        return null;
    }

    private static int Position(Column column, string[] keys, string[] keysWithoutUnits) =>
        column
            .Keys.Select(key => Array.IndexOf(keys, key))
            .Concat(column.Keys.Select(key => Array.IndexOf(keysWithoutUnits, key)))
            .FirstOrDefault(position => position >= 0, -1);

    private IEnumerable<Column> Missing(Header header) =>
        columns.Where((column, index) => column.IsRequired && header.Positions[index] < 0);

    private BadInputException NoHeader()
    {
        var wanted = string.Join(", ", columns.Where(column => column.IsRequired).Select(column => column.Name));
        if (nearest is null)
            return new BadInputException(
                file.Name,
                $"The file is empty or holds no table. It needs a header with the columns {wanted}."
            );
        var missing = string.Join(" or ", Missing(nearest).Select(column => $"\"{column.Name}\""));
        return file.Error(
            nearest.Line,
            nearest.Found == 0
                ? $"No row names the columns {wanted}. The file starts with {Quoted.Text(string.Join(", ", nearest.Names))}; add or mend the header."
                : $"The header has no column {missing}. It needs {wanted}."
        );
    }
}
