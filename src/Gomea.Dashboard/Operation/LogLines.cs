using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using Gomea.Experiments.Services;
using Gomea.Optimization;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Logging.Console;

namespace Gomea.Dashboard.Operation;

/// <summary>Writes each log entry to standard error as text, or as one flat object of JSON with the fields of its message and its scopes.</summary>
internal sealed partial class LogLines(bool asJson) : ConsoleFormatter(FormatterName)
{
    public const string FormatKey = $"{ServerSettings.Section}:LogFormat";

    private const string FormatterName = "gomea";

    private static readonly string[] RunFields = ["runId", "experimentId", "attempt", "worker"];

    // People name their files after patients.
    [GeneratedRegex(@"(?<=upload-[0-9a-f]{20}[/\\])[^\r\n]*")]
    private static partial Regex UploadedName { get; }

    public static void AddTo(ILoggingBuilder logging, IConfiguration settings)
    {
        var asJson = AreJson(settings);
        logging.AddConsole(console => (console.FormatterName, console.LogToStandardErrorThreshold) = (FormatterName, LogLevel.Trace));
        logging.Services.AddSingleton<ConsoleFormatter>(new LogLines(asJson));

        // A log that a program collects also tells of what went well.
        if (asJson && settings["Logging:LogLevel:Gomea"] is null)
        {
            logging.AddFilter("Gomea", LogLevel.Information);
        }
    }

    /// <summary>Tells the user something on standard error, which stays all JSON where it is read as that.</summary>
    public static async Task TellAsync(IServiceProvider services, TextWriter error, string text)
    {
        if (AreJson(services.GetRequiredService<IConfiguration>()))
        {
            var log = services.GetRequiredService<ILoggerFactory>().CreateLogger("Gomea");
            log.Log(LogLevel.Information, default, text, null, (message, _) => message);
        }
        else
        {
            await error.WriteLineAsync(text);
        }
    }

    public override void Write<TState>(in LogEntry<TState> logEntry, IExternalScopeProvider? scopeProvider, TextWriter textWriter)
    {
        var (time, level) = (DateTime.UtcNow.ToString("yyyy-MM-ddTHH:mm:ss.fffZ", CultureInfo.InvariantCulture), logEntry.LogLevel.ToString().ToLowerInvariant());
        var (message, exception) = (Redact(logEntry.Formatter(logEntry.State, logEntry.Exception)), logEntry.Exception is { } thrown ? Describe(thrown) : null);
        var fields = new Dictionary<string, object> { ["time"] = time, ["level"] = level, ["category"] = logEntry.Category, ["message"] = message };
        AddFields(logEntry.State, fields);
        scopeProvider?.ForEachScope(AddFields, fields);
        if (asJson)
        {
            AddFields(new Dictionary<string, object?> { ["exception"] = exception }, fields);
            textWriter.WriteLine(JsonSerializer.Serialize(fields));
            return;
        }

        // Further lines are indented, so that no text can pass for an entry of its own.
        var run = string.Concat(RunFields.Where(fields.ContainsKey).Select(name => FormattableString.Invariant($" {name}={fields[name]}")));
        textWriter.WriteLine($"{time} {level} {logEntry.Category}{run}: {message}{(exception is null ? "" : "\n" + exception)}".ReplaceLineEndings(textWriter.NewLine + "    "));
    }

    private static bool AreJson(IConfiguration settings) => settings[FormatKey]?.Trim().ToLowerInvariant() switch
    {
        null or "" or "text" => false,
        "json" => true,
        var other => throw new InputException($"The log's format is text or json, not '{other}'."),
    };

    // A refusal quotes the user's input. It is shown to whoever sent that, and stays out of the log.
    private static string Describe(Exception exception) =>
        exception is InputException ? $"The input was refused; the run's page or the request's answer has the cause.\n{exception.StackTrace}" : Redact(exception.ToString());

    private static string Redact(string text) => UploadedName.Replace(text, "...");

    private static void AddFields(object? state, Dictionary<string, object> fields)
    {
        foreach (var (name, value) in state as IEnumerable<KeyValuePair<string, object?>> ?? [])
        {
            if (value is not null && name != "{OriginalFormat}")
            {
                var isPlain = value is int or long or bool || (value is double number && double.IsFinite(number));
                fields.TryAdd(JsonNamingPolicy.CamelCase.ConvertName(name), isPlain ? value : Redact(Convert.ToString(value, CultureInfo.InvariantCulture) ?? ""));
            }
        }
    }
}
