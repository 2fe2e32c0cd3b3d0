using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using Gomea.Experiments.Results;
using Gomea.Experiments.Services;

namespace Gomea.Dashboard.Api;

/// <summary>Writes an update's JSON once however many clients get it: printing a front's numbers is most of what a client costs.</summary>
internal sealed class SharedUpdateConverter : JsonConverter<RunUpdate>
{
    private readonly ConditionalWeakTable<RunUpdate, Lazy<byte[]>> written = [];

    public override RunUpdate? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => JsonSerializer.Deserialize<RunUpdate>(ref reader, ResultJson.Compact);

    public override void Write(Utf8JsonWriter writer, RunUpdate value, JsonSerializerOptions options) =>
        writer.WriteRawValue(written.GetValue(value, update => new(() => JsonSerializer.SerializeToUtf8Bytes(update, ResultJson.Compact))).Value, skipInputValidation: true);
}
