using System.Text.Json.Nodes;
using CsCheck;
using Gomea.Dashboard.Components.Forms;
using Gomea.Experiments.Options;

namespace Gomea.Dashboard.Tests.Components;

public sealed class FieldTextTests
{
    [Theory]
    [InlineData(OptionKind.WholeNumber, " 1000 ", "1000")]
    [InlineData(OptionKind.WholeNumber, "100,200,400", "[100,200,400]")]
    [InlineData(OptionKind.WholeNumber, "100,1000", "[100,1000]")]
    [InlineData(OptionKind.WholeNumber, "10; 20 40,", "[10,20,40]")]
    [InlineData(OptionKind.WholeNumber, "1,000, 2,500,000", "[1000,2500000]")]
    [InlineData(OptionKind.Number, "10,000", "10000")]
    [InlineData(OptionKind.Number, "1e-10", "1e-10")]
    [InlineData(OptionKind.Number, ".5", "0.5")]
    [InlineData(OptionKind.Number, "0.1, 0.2", "[0.1,0.2]")]
    [InlineData(OptionKind.Range, "[−115, -100]", "[-115,-100]")]
    [InlineData(OptionKind.List, "[0, 1], [2]", "[[0,1],[2]]")]
    [InlineData(OptionKind.List, "[[0, 1], [2]]", "[[0,1],[2]]")]
    [InlineData(OptionKind.Switch, "true", "true")]
    [InlineData(OptionKind.Text, "12", "\"12\"")]
    public void What_is_typed_becomes_json(OptionKind kind, string text, string json) => Assert.Equal(json, OptionText.Read(kind, text)?.ToJsonString());

    [Theory]
    [InlineData(OptionKind.Number, "0,5")]
    [InlineData(OptionKind.Number, "NaN")]
    [InlineData(OptionKind.Number, "1e999")]
    [InlineData(OptionKind.WholeNumber, "1 000")]
    [InlineData(OptionKind.WholeNumber, "10, many")]
    [InlineData(OptionKind.Map, """{ "a": 1, "a": 2 }""")]
    public void What_is_unclear_stays_text_for_the_check_to_refuse(OptionKind kind, string text) => Assert.Equal(text, (string?)OptionText.Read(kind, text));

    [Fact]
    public void Numbers_come_back_from_their_field_unchanged() => Gen.Double.Where(double.IsFinite).Array[2, 5].Sample(
        numbers => OptionText.Read(OptionKind.Number, OptionText.Show(new JsonArray([.. numbers.Select(number => (JsonNode)number)])))!
            .AsArray().Select(number => (double)number!).SequenceEqual(numbers),
        seed: "0000000000ui");

    [Theory]
    [InlineData("1 - 3, 7;9..10", "[1,2,3,7,9,10]")]
    [InlineData("9223372036854775807", "[9223372036854775807]")]
    [InlineData("3-1", "\"3-1\"")]
    [InlineData("-1", "\"-1\"")]
    [InlineData("0-9223372036854775807", "\"0-9223372036854775807\"")]
    public void Seeds_are_read_as_stretches(string text, string json) => Assert.Equal(json, SeedText.Read(text)?.ToJsonString());

    [Fact]
    public void Seeds_come_back_from_their_field_unchanged() => Gen.Long[0, 6].Array[1, 20].Sample(
        seeds => SeedText.Read(SeedText.Show(new JsonArray([.. seeds.Select(seed => (JsonNode)seed)])))!.AsArray().Select(seed => (long)seed!).SequenceEqual(seeds),
        seed: "0000000000ui");
}
