using Gomea.Brachytherapy.Dosimetry;

namespace Gomea.Brachytherapy.Planning;

/// <summary>
/// The doses of a population's plans, and their indices under changes of dwell times (dissertation 5.2.6). All work that
/// grows with the number of points is here: changes of times go in, and a few indices for each plan come out.
/// </summary>
internal interface IPopulationDoses
{
    /// <summary>Gives the slots the doses of these times, and measures them.</summary>
    void Replace(TimeMatrix seconds, ReadOnlySpan<int> planSlots);

    /// <summary>Measures the doses that the slots would have after these changes.</summary>
    void Try(TimeMatrix changes, ReadOnlySpan<int> planSlots);

    /// <summary>Adds the changes' doses to those of the slots.</summary>
    void Keep(TimeMatrix changes, ReadOnlySpan<int> planSlots);

    /// <summary>The last measured index of a slot, in cc or Gy.</summary>
    double Amount(int slot, int goal);

    /// <summary>Returns false, having done nothing, if one of the two is on a device and the other is not.</summary>
    bool CopyFrom(IPopulationDoses other, int from, int to);
}
