using System.Text.Json;
using System.Text.Json.Nodes;
using Gomea.Experiments.Catalog.Expensive;
using Gomea.Experiments.Data;
using Gomea.Experiments.Files;
using Gomea.Experiments.Options;
using Gomea.Optimization;

namespace Gomea.Experiments.Catalog.External;

/// <summary>A program that the machine's owner offers as a problem.</summary>
internal sealed record ExternalProgram
{
    [Option("The program and its arguments, as a list. No shell reads them.")]
    public required IReadOnlyList<string> Command { get; init; }

    [Option("The number of variables.", Min = 1, Max = 100_000)]
    public required int Dimension { get; init; }

    [Option("The names of the objectives, which are minimized.")]
    public IReadOnlyList<string> Objectives { get; init; } = ["f"];

    [Option("Whether each answer ends with a constraint violation.")]
    public bool Constrained { get; init; }

    [Option(OwnProblem.BoundsHelp)]
    public IReadOnlyList<Interval>? Bounds { get; init; }

    [Option(OwnProblem.InitialHelp)]
    public IReadOnlyList<Interval>? InitialRange { get; init; }

    [Option("The most time for one evaluation.", Min = 0.01, Max = 2_000_000)]
    public double TimeoutSeconds { get; init; } = 3600;

    [Option("How many copies run at once.", Min = 1, Max = 64)]
    public int? Parallel { get; init; }

    [Option("Where the program runs, from the folder of the file that declares it.")]
    public string Folder { get; init; } = ".";

    [Option("Any text. With another one, stored evaluations are no longer used.")]
    public string Version { get; init; } = "";

    [Option("A sentence for the form.")]
    public string? Description { get; init; }
}

/// <summary>Reads the programs that the owner has declared.</summary>
internal static class ExternalPrograms
{
    private const int MostObjectives = 15;

    private static readonly OptionDescriptor ByName = OptionRecord.Describe(new Declared())[0];

    public static IReadOnlyDictionary<string, ExternalProgram> Read(MachineSettings machine)
    {
        SortedDictionary<string, ExternalProgram> programs = new(StringComparer.Ordinal);
        string?[] settings = [machine.SettingsFile, machine.DataFolder is { } data ? Path.Combine(data, MachineSettings.FileName) : null];
        foreach (var path in settings.Where(File.Exists).Append(machine.ProgramsFile).OfType<string>())
        {
            var text = JsonInput.ReadFile(path);
            foreach (var (name, program) in InputErrors.At(path, () => Parse(text, Path.GetDirectoryName(Path.GetFullPath(path))!, isRequired: path == machine.ProgramsFile)))
            {
                programs[name] = program;
            }
        }

        return programs;
    }

    private static Dictionary<string, ExternalProgram> Parse(string text, string folder, bool isRequired)
    {
        var root = JsonInput.Parse(text);
        if (Member(Member(root, "gomea") ?? root, ByName.Key) is not { } json)
        {
            return isRequired ? throw new InputException("Expected { \"programs\": { \"NAME\": { \"command\": […], \"dimension\": … } } }.") : [];
        }

        InputErrors errors = new();
        var canonical = new OptionReader(errors).Read(json, ByName, ByName.Key);
        errors.ThrowIfAny();
        using var noData = new FolderLocator(folder);
        var declared = new OptionBinder(noData, errors).Fill(new Declared(), [ByName], new JsonObject { [ByName.Key] = canonical }, "");
        return declared.Programs!.ToDictionary(each => each.Key, each => InputErrors.At($"programs.{each.Key}", () => Checked(each.Value, folder)));
    }

    private static ExternalProgram Checked(ExternalProgram program, string folder)
    {
        if (program.Command is [] or ["", ..] || program.Command.Append(program.Folder).Any(text => text.Contains('\0', StringComparison.Ordinal)))
        {
            throw new InputException("'command' lists the program and its arguments, such as [\"python3\", \"simulate.py\"].");
        }

        if (program.Objectives.Count is 0 or > MostObjectives || program.Objectives.Distinct().Count() < program.Objectives.Count
            || program.Objectives.Any(name => name.All(char.IsAsciiDigit)))
        {
            throw new InputException($"'objectives' lists 1 to {MostObjectives} different names, such as [\"cost\", \"mass\"].");
        }

        OwnProblem.Ranges(program.Dimension, program.Bounds, program.InitialRange);
        return program with { Folder = Path.GetFullPath(program.Folder, folder) };
    }

    private static JsonElement? Member(JsonElement json, string key) => json.ValueKind == JsonValueKind.Object
        && json.EnumerateObject().FirstOrDefault(member => member.Name.Equals(key, StringComparison.OrdinalIgnoreCase)).Value is { ValueKind: not JsonValueKind.Undefined } value ? value : null;

    private sealed record Declared
    {
        [Option("The programs by name.")]
        public IReadOnlyDictionary<string, ExternalProgram>? Programs { get; init; }
    }
}
