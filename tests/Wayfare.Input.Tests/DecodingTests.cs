using System.Text;

namespace Wayfare.Input.Tests;

public sealed class DecodingTests
{
    public DecodingTests() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-8", false)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("utf-32BE", true)]
    [InlineData("windows-1252", false)]
    public void Text_reads_the_same_in_every_encoding(string name, bool hasMark)
    {
        const string Text = "name\nMünchen Süßenbrunn, Besançon – 5 €\n";
        var encoding = Encoding.GetEncoding(name);
        Assert.Equal(
            Text,
            InputFile.Of("f", [.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Text)]).ReadText()
        );
    }

    [Theory]
    [InlineData(1251, "Москва Ленинградский вокзал, Нижний Новгород, станция Тверь, поезд отправляется вечером")]
    [InlineData(932, "東京駅から新大阪駅まで、のぞみの指定席を予約しました。")]
    [InlineData(1250, "Łódź Fabryczna, Wrocław Główny")]
    [InlineData(1253, "Αθήνα")]
    public void Another_code_page_is_read_rightly_or_refused(int codePage, string text)
    {
        var file = InputFile.Of("f", Encoding.GetEncoding(codePage).GetBytes(text));
        string? read = null;
        var error = Record.Exception(() => read = file.ReadText());
        Assert.True(
            read == text
                || error is BadInputException { Cause: var cause } && cause.Contains("UTF-8", StringComparison.Ordinal),
            read
        );
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("windows-1252")]
    public void The_first_accent_may_come_at_any_depth(string encoding)
    {
        foreach (var depth in new[] { 32_769, 65_534, 65_535, 65_536, 200_000 })
        {
            var text = new string('x', depth) + "ü€ end";
            Assert.Equal(text, InputFile.Of("f", Encoding.GetEncoding(encoding).GetBytes(text)).ReadText());
        }
    }

    [Fact]
    public void A_stray_western_byte_in_utf8_is_its_letter() =>
        Assert.Equal("Köln Zoë x", InputFile.Of("f", [.. "Köln Zo"u8, 0xEB, .. " x"u8]).ReadText());

    [Fact]
    public void Binary_data_and_overlong_text_are_refused()
    {
        Assert.Contains(
            "not a text file",
            Assert.Throws<BadInputException>(() => InputFile.Of("f", [1, 2, 3, 0, 5]).ReadText()).Message,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "limit of 3",
            Assert.Throws<BadInputException>(() => InputFile.Of("f", "four").ReadText(3)).Message,
            StringComparison.Ordinal
        );
    }
}
