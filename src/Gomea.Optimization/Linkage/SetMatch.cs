namespace Gomea.Optimization.Linkage;

/// <summary>The set of an earlier linkage model that is most like a set of the new one.</summary>
internal readonly record struct SetMatch(int Set, bool IsSame)
{
    /// <summary>For each set: of the earlier sets that hold its first variable, the one nearest in size.</summary>
    public static SetMatch[] Between(IndexSets sets, IndexSets earlier, int dimension)
    {
        var holders = earlier.Invert(dimension);
        var matches = new SetMatch[sets.Count];
        for (var set = 0; set < matches.Length; set++)
        {
            var (size, closest) = (sets.SizeOf(set), -1);
            foreach (var holder in holders[sets[set][0]])
            {
                closest = closest < 0 || Math.Abs(earlier.SizeOf(holder) - size) < Math.Abs(earlier.SizeOf(closest) - size) ? holder : closest;
            }

            matches[set] = new SetMatch(closest, sets[set].SequenceEqual(earlier[closest]));
        }

        return matches;
    }
}
