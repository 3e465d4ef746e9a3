using System.Globalization;
using System.IO.Compression;
using ExcelDataReader;
using Wayfare.Input.Decoding;

namespace Wayfare.Input.Tables;

/// <summary>The rows of one sheet of an Excel workbook, with numbers and dates written out in ISO style.</summary>
internal sealed class WorkbookRows : RowSource
{
    private readonly InputFile file;
    private readonly IExcelDataReader reader;
    private string[] cells = [];

    public WorkbookRows(InputFile file, ByteSource source)
    {
        this.file = file;
        var bytes = source.ReadAll(RefuseIfLarge);

        reader = Guarded(() =>
        {
            if (bytes.GetBuffer()[0] == 'P')
            {
                using var zip = new ZipArchive(bytes, ZipArchiveMode.Read, leaveOpen: true);
                RefuseIfLarge(zip.Entries.Sum(entry => entry.Length));
            }

            bytes.Position = 0;
            return ExcelReaderFactory.CreateReader(
                bytes,
                new ExcelReaderConfiguration { FallbackEncoding = EncodingDetection.Western }
            );
        });
    }

    public int Sheets => reader.ResultsCount;

    public override ReadOnlySpan<char> this[int index] => cells[index].AsSpan().Trim();

    public static bool Recognises(ReadOnlySpan<byte> start) =>
        start is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    public void Rewind(int sheet) =>
        Line = Guarded(() =>
        {
            reader.Reset();
            for (var skipped = 0; skipped < sheet; skipped++)
                reader.NextResult();
            return 0;
        });

    public override bool Next() =>
        Guarded(() =>
        {
            if (!reader.Read())
                return false;
            Line++;
            Count = Math.Min(reader.FieldCount, InputLimits.Columns);
            cells = [.. Enumerable.Range(0, Count).Select(Text)];
            return true;
        });

    public override void Dispose() => reader.Dispose();

    private string Text(int index) =>
        reader.GetValue(index) switch
        {
            null => "",
            DateTime date => date.ToString(
                date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-ddTHH:mm:ss.FFF",
                CultureInfo.InvariantCulture
            ),
            double number => number.ToString("G15", CultureInfo.InvariantCulture),
            var other => (Convert.ToString(other, CultureInfo.InvariantCulture) ?? "").Replace(
                "\0",
                "",
                StringComparison.Ordinal
            ),
        };

    private void RefuseIfLarge(long bytes)
    {
        if (bytes > InputLimits.WorkbookBytes)
            throw new BadInputException(
                file.Name,
                $"The workbook is larger than the limit of {InputLimits.WorkbookBytes >> 20} MiB. Save the sheet as CSV."
            );
    }

    // The library reports a damaged file by whichever exception its parser happens to meet.
    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not BadInputException)
        {
            throw new BadInputException(
                file.Name,
                "This is an archive, or a workbook that is damaged, locked or not Excel's. Save the table as CSV or .xlsx."
            );
        }
    }
}
