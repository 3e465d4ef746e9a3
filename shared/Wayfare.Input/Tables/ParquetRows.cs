using System.Globalization;
using Parquet;
using Parquet.Schema;
using Wayfare.Input.Decoding;

namespace Wayfare.Input.Tables;

/// <summary>
/// The rows of a Parquet file below a header of its column names, with numbers and dates written out in ISO style.
/// A column is unpacked only when one of its cells is asked for.
/// </summary>
internal sealed class ParquetRows : RowSource
{
    private readonly InputFile file;
    private readonly ParquetReader reader;
    private readonly DataField[] fields;
    private readonly Func<int, string>?[] unpacked;
    private readonly (long Line, string Text)[] cells;
    private int group = -1;
    private int rowsInGroup;
    private int row = -1;

    public ParquetRows(InputFile file, ByteSource source)
    {
        this.file = file;
        var bytes = source.ReadAll(RefuseIfLarge);
        try
        {
            reader = ParquetReader.CreateAsync(bytes).GetAwaiter().GetResult();
            fields =
            [
                .. reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray).Take(InputLimits.Columns),
            ];
        }
        catch (Exception)
        {
            throw Damaged();
        }
        Count = fields.Length;
        unpacked = new Func<int, string>?[Count];
        cells = [.. fields.Select(field => (1L, field.Name))];
        Line = 1;
    }

    public override ReadOnlySpan<char> this[int index]
    {
        get
        {
            if (cells[index].Line != Line)
            {
                unpacked[index] ??= Unpack(fields[index]);
                cells[index] = (Line, unpacked[index]!(row));
            }
            return cells[index].Text.AsSpan().Trim();
        }
    }

    public static bool Recognises(ReadOnlySpan<byte> start) =>
        start.StartsWith("PAR1"u8) && start is [_, _, _, _, < 0x20, ..];

    public override bool Next()
    {
        for (row++; row >= rowsInGroup; row = 0)
        {
            if (++group >= reader.RowGroupCount)
                return false;
            var rows = reader.RowGroups[group].RowCount;
            if (rows is < 0 or > InputLimits.ParquetGroupRows)
                throw new BadInputException(
                    file.Name,
                    $"A row group has more than the limit of {InputLimits.ParquetGroupRows / 1_000_000} million rows, or the file is damaged."
                );
            rowsInGroup = (int)rows;
            Array.Clear(unpacked);
        }
        Line++;
        return true;
    }

    public override void Dispose() => reader.DisposeAsync().AsTask().GetAwaiter().GetResult();

    private static string Text<T>(T value)
        where T : struct =>
        value switch
        {
            DateTime time => time.ToString("yyyy-MM-ddTHH:mm:ss.FFF", CultureInfo.InvariantCulture),
            DateOnly day => day.ToString("O", CultureInfo.InvariantCulture),
            double.NaN or float.NaN => "",
            _ => string.Create(CultureInfo.InvariantCulture, $"{value}"),
        };

    private Func<int, string> Unpack(DataField field)
    {
        try
        {
            using var rows = reader.OpenRowGroupReader(group);
            RefuseIfLarge(rows.GetMetadata(field)?.MetaData?.TotalUncompressedSize ?? 0);
            return Type.GetTypeCode(field.ClrType) switch
            {
                TypeCode.Double => Values<double>(rows, field),
                TypeCode.Single => Values<float>(rows, field),
                TypeCode.Decimal => Values<decimal>(rows, field),
                TypeCode.Int64 => Values<long>(rows, field),
                TypeCode.Int32 => Values<int>(rows, field),
                TypeCode.Int16 => Values<short>(rows, field),
                TypeCode.SByte => Values<sbyte>(rows, field),
                TypeCode.UInt64 => Values<ulong>(rows, field),
                TypeCode.UInt32 => Values<uint>(rows, field),
                TypeCode.UInt16 => Values<ushort>(rows, field),
                TypeCode.Byte => Values<byte>(rows, field),
                TypeCode.Boolean => Values<bool>(rows, field),
                TypeCode.DateTime => Values<DateTime>(rows, field),
                _ when field.ClrType == typeof(DateOnly) => Values<DateOnly>(rows, field),
                _ when field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>) => Texts(
                    rows,
                    field
                ),
                _ => _ => "(binary)",
            };
        }
        catch (Exception error) when (error is not BadInputException)
        {
            // The library reports a damaged file by whichever exception its parser happens to meet.
            throw Damaged();
        }
    }

    private Func<int, string> Values<T>(ParquetRowGroupReader rows, DataField field)
        where T : struct
    {
        if (!field.IsNullable)
        {
            var required = new T[rowsInGroup];
            rows.ReadAsync(field, required.AsMemory()).AsTask().GetAwaiter().GetResult();
            return index => Text(required[index]);
        }
        var optional = new T?[rowsInGroup];
        rows.ReadAsync(field, optional.AsMemory()).AsTask().GetAwaiter().GetResult();
        return index => optional[index] is { } value ? Text(value) : "";
    }

    private Func<int, string> Texts(ParquetRowGroupReader rows, DataField field)
    {
        var texts = new string?[rowsInGroup];
        rows.ReadAsync(field, texts.AsMemory()).AsTask().GetAwaiter().GetResult();
        return index => texts[index]?.Replace("\0", "", StringComparison.Ordinal) ?? "";
    }

    private void RefuseIfLarge(long bytes)
    {
        if (bytes > InputLimits.ParquetBytes)
            throw new BadInputException(
                file.Name,
                $"The Parquet file, or one of its columns, is larger than the limit of {InputLimits.ParquetBytes >> 20} MiB."
            );
    }

    private BadInputException Damaged() =>
        new(file.Name, "The Parquet file is damaged, cut short or encrypted. Download it again, or save it as CSV.");
}
