using System.Text.Json;
using System.Text.Json.Serialization;

namespace Gomea.Dashboard.Components.Charts;

/// <summary>Writes null for the values that JSON has no number for.</summary>
internal sealed class CoordinatesConverter : JsonConverter<IReadOnlyList<double>>
{
    public override IReadOnlyList<double> Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        [.. JsonSerializer.Deserialize<double?[]>(ref reader, options)!.Select(value => value ?? double.NaN)];

    public override void Write(Utf8JsonWriter writer, IReadOnlyList<double> value, JsonSerializerOptions options)
    {
        writer.WriteStartArray();
        foreach (var coordinate in value)
        {
            if (double.IsFinite(coordinate))
            {
                writer.WriteNumberValue(coordinate);
            }
            else
            {
                writer.WriteNullValue();
            }
        }

        writer.WriteEndArray();
    }
}
