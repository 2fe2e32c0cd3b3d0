namespace Gomea.Optimization.Archive;

/// <summary>A solution in the elitist archive. Members are reused, so hold one only until the archive next changes.</summary>
internal sealed class ArchiveMember(int dimension, int objectiveCount, int totalCount)
{
    public double[] Variables { get; } = new double[dimension];

    public double[] Objectives { get; } = new double[objectiveCount];

    public double[] Totals { get; } = new double[totalCount];

    /// <summary>The number of the population that found it.</summary>
    public int Origin { get; set; }

    /// <summary>Whether the objectives come from a full evaluation.</summary>
    public bool IsConfirmed { get; set; }

    /// <summary>Its place in the archive's list.</summary>
    public int Index { get; set; }

    public long Cell { get; set; }

    /// <summary>A copy of the objectives that snapshots share.</summary>
    public double[]? Published { get; set; }
}
