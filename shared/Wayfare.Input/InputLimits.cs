namespace Wayfare.Input;

/// <summary>The sizes past which a file is refused.</summary>
public static class InputLimits
{
    /// <summary>Data rows of a table, unless <see cref="TableOptions.MaxRows"/> says otherwise.</summary>
    public const int Rows = 5_000_000;

    public const int Columns = 2_000;

    public const int CharactersPerRow = 1 << 20;

    /// <summary>Rows that may stand above a table's header.</summary>
    public const int TitleRows = 50;

    /// <summary>Characters of a table, which is streamed. Empty rows count, so they cannot go on for ever.</summary>
    public const long TableCharacters = 4L << 30;

    /// <summary>Characters of a text or a JSON document, which is held in memory.</summary>
    public const int TextCharacters = 64 << 20;

    /// <summary>Bytes of a workbook, zipped or unzipped.</summary>
    public const int WorkbookBytes = 256 << 20;

    /// <summary>Bytes of a Parquet file, and of one of its columns once unpacked.</summary>
    public const int ParquetBytes = 512 << 20;

    /// <summary>Rows of one of a Parquet file's row groups, which is unpacked whole.</summary>
    public const int ParquetGroupRows = 25_000_000;

    public const int JsonDepth = 64;

    /// <summary>Characters of a number or a date.</summary>
    public const int ValueCharacters = 100;
}
