namespace Gomea.Experiments.Running;

/// <summary>A run's linkage model at one moment, cut down for drawing.</summary>
/// <param name="Variables">How many of the problem's first variables the frame describes.</param>
/// <param name="SetCount">The sets in the whole model. <see cref="Sets"/> may hold fewer.</param>
internal sealed record LinkageFrame(long Generations, double Evaluations, string Model, int Variables, int SetCount, int LargestSet)
{
    /// <summary>Each set as ranges of variables: the first and the last of one range, then those of the next.</summary>
    public IReadOnlyList<int[]> Sets { get; init; } = [];

    /// <summary>The strongest pairs, each as two variables and their dependency from 0 to 1. Null where the model used none.</summary>
    public IReadOnlyList<float[]>? Pairs { get; init; }

    /// <summary>False where <see cref="Pairs"/> only tells which variables interact.</summary>
    public bool IsMeasured { get; init; }

    /// <summary>Whether sets or weak pairs among the frame's variables were left out.</summary>
    public bool IsThinned { get; init; }
}
