using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Gomea.Experiments.Files;

namespace Gomea.Dashboard.Components.Forms;

/// <summary>Seeds as people write them: "1-30, 42". Text that cannot be read goes into the JSON as it is.</summary>
internal static partial class SeedText
{
    public static JsonNode? Read(string? text)
    {
        if (string.IsNullOrWhiteSpace(text))
        {
            return null;
        }

        var seeds = new JsonArray();
        foreach (var part in Dash().Replace(text, "-").Split([',', ';', ' '], StringSplitOptions.RemoveEmptyEntries))
        {
            var ends = part.Split('-').Select(end => long.TryParse(end, NumberStyles.None, CultureInfo.InvariantCulture, out var seed) ? seed : -1).ToArray();
            if (ends.Length > 2 || ends[0] < 0 || ends[^1] < ends[0] || ends[^1] - ends[0] >= ExperimentFile.MostRuns - seeds.Count)
            {
                return text;
            }

            for (var step = 0; step <= ends[^1] - ends[0]; step++)
            {
                seeds.Add((JsonNode)(ends[0] + step));
            }
        }

        return seeds;
    }

    public static string Show(JsonNode? value)
    {
        var seeds = (value as JsonArray)?.Select(seed => long.TryParse(seed?.ToJsonString(), CultureInfo.InvariantCulture, out var number) ? number : -1).ToList();
        if (seeds is null || seeds.Exists(seed => seed < 0))
        {
            return OptionText.Show(value);
        }

        var stretches = new List<(long First, long Last)>();
        foreach (var seed in seeds)
        {
            if (stretches is [.., var last] && last.Last == seed - 1)
            {
                stretches[^1] = (last.First, seed);
            }
            else
            {
                stretches.Add((seed, seed));
            }
        }

        return string.Join(", ", stretches.Select(stretch => stretch.First == stretch.Last ? $"{stretch.First}" : $"{stretch.First}-{stretch.Last}"));
    }

    [GeneratedRegex(@"\s*(-|–|\.\.)\s*")]
    private static partial Regex Dash();
}
