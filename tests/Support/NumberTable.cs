using System.Globalization;

namespace Gomea.Tests;

/// <summary>Reference files that are rows of numbers, separated by commas or white space.</summary>
internal static class NumberTable
{
    /// <summary>The rows of a file under <c>../shared/reference</c>, without blank lines and comments.</summary>
    public static double[][] Read(string relativePath) =>
    [
        .. File.ReadLines(Prerequisite.ReferenceData(relativePath))
            .Where(line => !string.IsNullOrWhiteSpace(line) && !line.StartsWith('#'))
            .Select(line => line.Split([' ', '\t', ','], StringSplitOptions.RemoveEmptyEntries).Select(text => double.Parse(text, CultureInfo.InvariantCulture)).ToArray()),
    ];
}
