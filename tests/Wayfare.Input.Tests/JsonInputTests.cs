using System.Text;
using System.Text.Json;

namespace Wayfare.Input.Tests;

public sealed class JsonInputTests
{
    [Fact]
    public void A_fenced_utf16_document_with_comments_is_read()
    {
        var file = InputFile.Of(
            "r.json",
            Encoding.Unicode.GetBytes("```json\r\n{\"days\": [1, 2,], // two\r\n}\r\n```\r\n")
        );
        using var document = JsonInput.Parse(file);
        Assert.Equal(2, document.RootElement.GetProperty("days").GetArrayLength());
        Assert.Equal([1, 2], JsonInput.Read<Request>(file, JsonSerializerOptions.Web).Days);
    }

    [Theory]
    [InlineData(" ", "r.json: The file is empty.")]
    [InlineData("{\n\"days\": [1\n2]}", "r.json, line 3: This is not valid JSON.")]
    [InlineData("{\n\"days\": [1, \"x\"]}", "r.json, line 2: The field \"days[1]\" has the wrong type")]
    [InlineData("{\n\"name\": \"\\ud800\"}", "r.json, line 2: A string holds an escape")]
    public void A_fault_is_named_with_its_line(string text, string message) =>
        Assert.StartsWith(
            message,
            Assert
                .Throws<BadInputException>(() =>
                    JsonInput.Read<Request>(InputFile.Of("r.json", text), JsonSerializerOptions.Web)
                )
                .Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void A_whole_number_may_have_a_point_and_zeros()
    {
        Assert.Equal(
            [60, -10, 100],
            JsonInput
                .Read<Request>(InputFile.Of("r.json", """{"days": [60.0, -10.00, 100]}"""), JsonSerializerOptions.Web)
                .Days
        );
        Assert.Equal(
            """["1.0",2  ,2.05,1.0e10]"""u8,
            JsonBytes.WithoutZeroFractions("""["1.0",2.0,2.05,1.0e10]"""u8, default)
        );
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("latin1")]
    public void A_request_in_another_encoding_gives_the_same_bytes(string name)
    {
        var encoding = Encoding.GetEncoding(name);
        Assert.Equal(
            """{"to": "München"}"""u8,
            JsonBytes.AsUtf8("body", [.. encoding.Preamble, .. encoding.GetBytes("""{"to": "München"}""")])
        );
    }

    [Fact]
    public void Deep_nesting_is_refused() =>
        Assert.Contains(
            "64",
            Assert
                .Throws<BadInputException>(() => JsonInput.Parse(InputFile.Of("r.json", new string('[', 100_000))))
                .Cause,
            StringComparison.Ordinal
        );

    private sealed record Request(int[] Days);
}
