namespace Gomea.Brachytherapy.Dosimetry;

/// <summary>
/// Dwell times, or changes of them, for some plans at some dwell positions: the papers' T and ΔT (dissertation 5.2.6).
/// Plans are packed in teams of four, as <see cref="DoseProduct"/> reads them.
/// </summary>
internal sealed class TimeMatrix(int mostPlans, int mostDwells)
{
    public const int TeamSize = 4;

    private readonly float[] seconds = new float[TeamsFor(mostPlans) * TeamSize * mostDwells];
    private readonly int[] dwells = new int[mostDwells];

    public int PlanCount { get; private set; }

    public int DwellCount { get; private set; }

    public int TeamCount => TeamsFor(PlanCount);

    /// <summary>For each column, its row in a block of dose rates.</summary>
    public ReadOnlySpan<int> Dwells => dwells.AsSpan(0, DwellCount);

    public ref float this[int plan, int column] => ref seconds[(plan / TeamSize * DwellCount + column) * TeamSize + plan % TeamSize];

    public static int TeamsFor(int plans) => (plans + TeamSize - 1) / TeamSize;

    public ReadOnlySpan<float> Team(int team) => seconds.AsSpan(team * DwellCount * TeamSize, DwellCount * TeamSize);

    /// <summary>Gives the matrix a new shape, and fills it with zeros.</summary>
    public void Reset(int planCount, ReadOnlySpan<int> columns)
    {
        (PlanCount, DwellCount) = (planCount, columns.Length);
        columns.CopyTo(dwells);
        Array.Clear(seconds, 0, TeamCount * TeamSize * DwellCount);
    }
}
