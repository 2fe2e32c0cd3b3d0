using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Gomea.Experiments.Results;

/// <summary>The one JSON dialect of files, the store, the API and the hub. NaN and the infinities are written as texts.</summary>
internal static class ResultJson
{
    public static JsonSerializerOptions Compact { get; } = Configure(new JsonSerializerOptions(JsonSerializerDefaults.Web));

    /// <summary>For files and terminals, where accents and quotes need no escape.</summary>
    public static JsonSerializerOptions Readable { get; } = new(Compact) { WriteIndented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>For files that come from elsewhere: what must be there may be neither missing nor null.</summary>
    public static JsonSerializerOptions Strict { get; } = new(Compact) { RespectNullableAnnotations = true, RespectRequiredConstructorParameters = true, AllowDuplicateProperties = false };

    public static JsonSerializerOptions Configure(JsonSerializerOptions options)
    {
        options.NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals;
        options.DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull;
        options.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.CamelCase));
        return options;
    }
}
