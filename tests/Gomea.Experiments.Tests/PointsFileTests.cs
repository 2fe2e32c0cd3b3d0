using CsCheck;
using Gomea.Experiments.Files;
using Gomea.Experiments.Results;
using Gomea.Optimization;

namespace Gomea.Experiments.Tests;

public sealed class PointsFileTests
{
    [Theory]
    [InlineData("1.5,-2\n3,4e1")]
    [InlineData("1.5, -2,\r\n\r\n3 , 40,\r\n,,\r\n")]
    [InlineData("  1.5   -2\n3\t40\n")]
    [InlineData("# mine\nx0,x1\n1.5,\u22122\n+3,40")]
    [InlineData("My points, run 3\nx 0,x 1\n1.5,-2\n3,40")]
    [InlineData("sep=;\nx0;x1\n1,5;-2\n3;40")]
    [InlineData("\"1.5\",\"-2\"\n\"3\",\"40\"")]
    public void Rows_are_read_as_people_and_spreadsheets_write_them(string text) => Assert.Equal([[1.5, -2], [3, 40]], Read(text));

    [Theory]
    [InlineData("1,2\n3,x", "p.csv, line 2, value 2: 'x' is not a number.")]
    [InlineData("1,x\n3,4", "p.csv, line 1, value 2: 'x' is not a number.")]
    [InlineData("#N/A,2\n3,4", "p.csv, line 1, value 1: '#N/A' is not a number.")]
    [InlineData("1,,2", "p.csv, line 1, value 2: The value is missing.")]
    [InlineData("1,5 2,5", "p.csv, line 1, value 2: '5 2' is not a number. Part the values by")]
    [InlineData("x 2 3\n1 2 3", "p.csv, line 1, value 1: 'x' is not a number.")]
    [InlineData("\"1,5\",\"2,5\"", "p.csv, line 1, value 1:")]
    [InlineData("x0,x1\n", "p.csv: The file holds no row of numbers.")]
    public void What_could_be_misread_is_refused(string text, string message) =>
        Assert.StartsWith(message, Assert.Throws<InputException>(() => Read(text)).Message, StringComparison.Ordinal);

    [Fact]
    public void Any_number_survives_our_own_csv() => Gen.OneOf(Gen.Double, Gen.Double.Special).Array[1, 8].Sample(
        row =>
        {
            using var text = new StringWriter();
            new CsvOutput(text).Row(row);
            Assert.Equal(row, Read(text.ToString()).Single());
        },
        seed: "0000000000000");

    [Fact]
    public void A_name_stays_text_in_a_spreadsheet()
    {
        using var text = new StringWriter();
        new CsvOutput(text).Row(["=1+1", "a,\"b\""]);

        Assert.Equal("'=1+1,\"a,\"\"b\"\"\"\n", text.ToString());
    }

    private static double[][] Read(string text) => [.. PointsFile.Read(new StringReader(text), "p.csv").Select(row => row.Values)];
}
