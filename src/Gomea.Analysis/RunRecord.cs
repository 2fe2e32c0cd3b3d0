namespace Gomea.Analysis;

/// <summary>What the effort of a run is counted in.</summary>
internal enum Cost
{
    Evaluations,
    Seconds,
}

/// <summary>An objective or an indicator, with its direction.</summary>
internal sealed record Goal(string Name, bool Maximize = false)
{
    /// <summary>Turns a value into one that is better when lower, and back.</summary>
    public double Flip(double value) => Maximize ? 0 - value : value;

    public static double[] Flip(IReadOnlyList<Goal> goals, double[] point) => [.. goals.Select((goal, index) => goal.Flip(point[index]))];
}

/// <summary>A value, which holds until the next point.</summary>
internal readonly record struct CurvePoint(double Evaluations, double Seconds, double Value)
{
    public double Spent(Cost cost) => cost == Cost.Seconds ? Seconds : Evaluations;
}

internal sealed record TimedFront(double Evaluations, double Seconds, IReadOnlyList<double[]> Points);

/// <summary>A run that has ended, whichever program made it. Values are in their own direction.</summary>
internal sealed record RunRecord
{
    public long Id { get; init; }

    public required string Problem { get; init; }

    public required int Dimension { get; init; }

    /// <summary>The label of the algorithm's configuration.</summary>
    public required string Algorithm { get; init; }

    /// <summary>The seed, or the instance of a benchmarking suite.</summary>
    public long Seed { get; init; }

    /// <summary>All else that describes the run, under the keys that <see cref="Setting"/> explains.</summary>
    public IReadOnlyDictionary<string, string> Settings { get; init; } = new Dictionary<string, string>();

    public required IReadOnlyList<Goal> Objectives { get; init; }

    public double Evaluations { get; init; }

    /// <summary>Null where no times were recorded.</summary>
    public double? Seconds { get; init; }

    /// <summary>What the times were measured on.</summary>
    public string? Machine { get; init; }

    public double? Target { get; init; }

    /// <summary>Whether it failed or was cancelled, and so did not use its budget.</summary>
    public bool BrokeOff { get; init; }

    /// <summary>The best feasible value so far; for several objectives, the IGD to the optimal front where that is known.</summary>
    public IReadOnlyList<CurvePoint> Values { get; init; } = [];

    /// <summary>The hypervolume up to <see cref="ReferencePoint"/>.</summary>
    public IReadOnlyList<CurvePoint> Volumes { get; init; } = [];

    public double[]? ReferencePoint { get; init; }

    /// <summary>The last front. Fronts are large, so they are read only when they are needed.</summary>
    public Lazy<IReadOnlyList<double[]>> Front { get; init; } = new([]);

    public Lazy<IReadOnlyList<TimedFront>> EarlierFronts { get; init; } = new([]);

    public Lazy<IReadOnlyList<double[]>?> OptimalFront { get; init; } = new(() => null);

    /// <summary>What a reader of any comparison with this run should know.</summary>
    public string? Caveat { get; init; }

    public double Spent(Cost cost) => cost == Cost.Seconds ? Seconds ?? double.NaN : Evaluations;
}
