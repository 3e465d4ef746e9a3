using System.IO.Compression;

namespace Wayfare.Input.Tests;

public sealed class TableTests
{
    private static readonly Column Name = Column.Required("stop_name", "station");
    private static readonly Column Value = Column.Required("value");

    [Theory]
    [InlineData("stop_name,value\nUlm,1.5\nBonn,2\n")]
    [InlineData("Stop Name ;VALUE (km)\rUlm;1,5\rBonn;2")]
    [InlineData("sep=|\r\nstation|value\r\nUlm|1.5\r\n\r\n|\r\nBonn|2\r\n")]
    [InlineData("A report, of sorts\n\n# Source: \"us\"\nvalue\tx\tstopName\n1.5\t\tUlm\n2\t\tBonn\t\t\n")]
    [InlineData("```csv\n\"stop_name\", \"value\",\n \"Ulm\" , \"1,5\",\nstop_name,value\nBonn,2\n```\n")]
    [InlineData("station   value\nUlm  1.5\nBonn 2\n")]
    public void A_table_reads_the_same_however_it_was_saved(string text) =>
        Assert.Equal([("Ulm", 1.5), ("Bonn", 2)], Read(InputFile.Of("t.csv", text)));

    [Theory]
    [InlineData("", "t.csv: The file is empty")]
    [InlineData("station,price\nUlm,1", "t.csv, line 1: The header has no column \"value\"")]
    [InlineData("Ulm,1", "t.csv, line 1: No row names the columns")]
    [InlineData("station,value,Value\nUlm,1,2", "t.csv, line 1: Two columns")]
    [InlineData(
        "station,value\n\"a\nb\",1\nUlm,n/a",
        "t.csv, line 4: \"n/a\" in the column \"value\" is not a number."
    )]
    [InlineData("station,value\nUlm", "t.csv, line 2: The column \"value\" is empty.")]
    [InlineData("station,value\nUlm,1,5", "t.csv, line 2: The row has 3 cells")]
    [InlineData("station,value\n\"Ulm,1\nBonn,2", "t.csv, line 2: A quote opens")]
    [InlineData("station,value\nUlm,1\nTotal,1\n", "t.csv, line 3: The last row is a row of totals")]
    [InlineData("station;value\nUlm;1,500", "t.csv, line 2: \"1,500\" in the column \"value\" could be 1500 or 1.500")]
    [InlineData("station,value\nUlm,NaN", "t.csv, line 2: \"NaN\"")]
    [InlineData("station,value\nUlm,1e999", "t.csv, line 2: \"1e999\" in the column \"value\" is too large")]
    public void A_fault_is_named_with_its_line(string text, string message) =>
        Assert.StartsWith(
            message,
            Assert.Throws<BadInputException>(() => Read(InputFile.Of("t.csv", text))).Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("1,500", "2,5", 1.5)]
    [InlineData("1,500", "2.5", 1500)]
    [InlineData("1.500", "2,5", 1500)]
    [InlineData("1.500", "2", 1.5)]
    [InlineData("1.234.567,5", "2", 1234567.5)]
    [InlineData("1,234,567", "2", 1234567)]
    [InlineData("1 234,5 €", "2", 1234.5)]
    [InlineData("1'234.5", "2", 1234.5)]
    [InlineData("−1,5e2", "2", -150)]
    [InlineData("($3.25)", "2", -3.25)]
    [InlineData("3.25-", "2", -3.25)]
    [InlineData("１２.５", "2", 12.5)]
    public void A_number_takes_its_decimal_mark_from_the_table(string cell, string later, double expected) =>
        Assert.Equal(expected, Read(InputFile.Of("t.csv", $"station;value\na;{cell}\nb;{later}"))[0].Value);

    [Fact]
    public void A_point_before_three_digits_is_not_guessed_where_thousands_are_likely()
    {
        using var table = Table.Open(InputFile.Of("t.csv", "station;value\nＵｌｍ.;1.000"), Name, Value);
        Assert.True(table.Read());
        Assert.Equal("Ulm", table.Label(Name));
        Assert.Contains(
            "thousands point",
            Assert.Throws<BadInputException>(() => table.WholeNumber(Value)).Cause,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Limits_and_ragged_rows_follow_the_options()
    {
        var file = InputFile.Of("t.txt", "station,value\na,1,extra\nb,2\n");
        Assert.Equal(2, Read(file, new TableOptions { IsMachineWritten = true }).Count);
        Assert.Contains(
            "limit of 1 rows",
            Assert
                .Throws<BadInputException>(() => Read(file, new TableOptions { IsMachineWritten = true, MaxRows = 1 }))
                .Message,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "longer than",
            Assert
                .Throws<BadInputException>(() => Read(InputFile.Of("t", "station,value\n" + new string('x', 2 << 20))))
                .Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void What_the_writer_writes_is_read_back_and_starts_no_formula()
    {
        var names = Enumerable.Range(0, 30_000).Select(index => $"a \"{index}\",\nü").ToList();
        using var text = new StringWriter();
        var writer = new CsvWriter(text);
        writer.WriteRow("station", "value");
        names.ForEach(name => writer.WriteRow(name, -1.5));
        writer.WriteRow(" =1+1", 2);
        Assert.Equal(
            [.. names.Select(name => (name, -1.5)), ("' =1+1", 2)],
            Read(InputFile.Of("t.csv", text.ToString()))
        );
    }

    [Fact]
    public void A_workbook_is_a_table() => Assert.Equal([("Ulm", 1.5)], Read(InputFile.Of("t.xlsx", Workbook())));

    [Fact]
    public void Damaged_files_give_a_result_or_a_clear_error()
    {
        var random = new Random(1);
        byte[][] samples = ["station;value\n\"Köln\";1.234,5\nUlm;(2)\n"u8.ToArray(), Workbook()];
        var refused = 0;
        for (var round = 0; round < 3_000; round++)
        {
            var bytes = samples[round % 10 == 0 ? 1 : 0].ToArray();
            for (var damage = random.Next(1, 4); damage > 0; damage--)
                bytes[random.Next(bytes.Length)] =
                    random.Next(2) == 0 ? (byte)random.Next(256) : "\";,.\n-e0 "u8[random.Next(9)];
            var error = Record.Exception(() => Read(InputFile.Of("t", bytes)));
            Assert.True(error is null or BadInputException, error?.ToString());
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 1, 2_999);
    }

    private static List<(string Name, double Value)> Read(InputFile file, TableOptions? options = null)
    {
        using var table = Table.Open(file, options ?? new TableOptions(), Name, Value);
        var rows = new List<(string, double)>();
        while (table.Read())
            rows.Add((table.Text(Name), table.Number(Value)));
        return rows;
    }

    private static byte[] Workbook()
    {
        const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
        const string Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        static string Text(string text) => $"<c t='inlineStr'><is><t>{text}</t></is></c>";
        (string Path, string Xml)[] parts =
        [
            (
                "xl/workbook.xml",
                $"<workbook xmlns='{Main}' xmlns:r='{Links}'><sheets><sheet name='S' sheetId='1' r:id='r1'/></sheets></workbook>"
            ),
            (
                "xl/_rels/workbook.xml.rels",
                $"<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'><Relationship Id='r1' Type='{Links}/worksheet' Target='worksheets/s.xml'/></Relationships>"
            ),
            (
                "xl/worksheets/s.xml",
                $"<worksheet xmlns='{Main}'><sheetData><row>{Text("Title")}</row><row>{Text("Station")}{Text("Value")}</row><row>{Text("Ulm")}<c><v>1.5</v></c></row></sheetData></worksheet>"
            ),
        ];
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (path, xml) in parts)
            {
                using var entry = new StreamWriter(zip.CreateEntry(path).Open());
                entry.Write(xml);
            }
        }

        return bytes.ToArray();
    }
}
