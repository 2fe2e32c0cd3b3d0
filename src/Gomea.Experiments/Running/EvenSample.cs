namespace Gomea.Experiments.Running;

internal static class EvenSample
{
    /// <summary>At most <paramref name="count"/> items, evenly spaced, with the first and the last.</summary>
    public static IReadOnlyList<T> Of<T>(IReadOnlyList<T> items, int count) => items.Count <= count ? items
        : [.. Enumerable.Range(0, count).Select(index => items[(int)((long)index * (items.Count - 1) / (count - 1))])];

    /// <summary>A front thinned for drawing, with its ends in the first objective.</summary>
    public static IReadOnlyList<double[]> OfFront(IReadOnlyList<double[]> front, int count) =>
        front.Count <= count ? front : Of([.. front.OrderBy(point => point[0])], count);
}
