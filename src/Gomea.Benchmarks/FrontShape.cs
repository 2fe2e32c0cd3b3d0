namespace Gomea.Benchmarks;

/// <summary>The shapes that DTLZ and WFG share: objective m is a product of <paramref name="Along"/> over the first positions, times one <paramref name="Across"/>.</summary>
internal sealed record FrontShape(Func<double, double> Along, Func<double, double> Across)
{
    public static FrontShape Linear { get; } = new(p => p, p => 1 - p);

    public static FrontShape Convex { get; } = new(p => 1 - double.CosPi(p / 2), p => 1 - double.SinPi(p / 2));

    public static FrontShape Concave { get; } = new(p => double.SinPi(p / 2), p => double.CosPi(p / 2));

    public static FrontShape Spherical { get; } = new(Concave.Across, Concave.Along);

    /// <summary>There is one position fewer than there are objectives.</summary>
    public void Place(ReadOnlySpan<double> positions, double scale, Span<double> objectives)
    {
        for (var i = 0; i < positions.Length; i++)
        {
            objectives[^(i + 1)] = scale * Across(positions[i]);
            scale *= Along(positions[i]);
        }

        objectives[0] = scale;
    }
}
