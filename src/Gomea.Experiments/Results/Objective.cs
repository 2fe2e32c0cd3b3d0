namespace Gomea.Experiments.Results;

/// <summary>An objective as it is shown. The optimizer minimizes the negative of one that is maximized.</summary>
public sealed record Objective(string Name, string? Unit = null, bool Maximize = false)
{
    /// <summary>Turns shown values into minimized ones, and back.</summary>
    internal static double[] Flip(IReadOnlyList<Objective> objectives, double[] values)
    {
        var flipped = values;
        for (var i = 0; i < objectives.Count; i++)
        {
            if (objectives[i].Maximize)
            {
                flipped = flipped == values ? [.. values] : flipped;
                flipped[i] = 0 - values[i];
            }
        }

        return flipped;
    }
}

/// <summary>A further column of a front.</summary>
public sealed record Measure(string Name, string? Unit = null);
