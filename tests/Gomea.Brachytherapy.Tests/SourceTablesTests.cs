using System.Globalization;
using Gomea.Brachytherapy.Cases;
using Gomea.Brachytherapy.Dosimetry;
using Gomea.Optimization;

namespace Gomea.Brachytherapy.Tests;

public class SourceTablesTests
{
    private static readonly SourceTables Small = new("Ours", "1.1", "3.5", "0.5 0.99\n1 1\n5 1.01", "0.25 1 5\n0 0.6 0.6 0.7\n90 1 1 1\n180 0.5 0.5 0.6");

    [Theory]
    [InlineData("\t", ".", "\r\n")]
    [InlineData("\t", ",", "\n")]
    [InlineData(";", ",", "\n")]
    [InlineData(",", ".", "\r")]
    [InlineData(", ", ".", "\n")]
    [InlineData(" ", ",", "\n")]
    [InlineData("  ", ".", "\n\n")]
    public void A_pasted_source_gives_the_dose_rates_of_the_built_in_one(string separator, string mark, string lineEnd)
    {
        var known = SourceLibrary.Named("flexisource");
        string Line(IEnumerable<double> cells) => string.Join(separator, cells.Select(cell => cell.ToString(CultureInfo.InvariantCulture).Replace(".", mark, StringComparison.Ordinal))) + lineEnd;
        var radial = $"r (cm){separator}gL{lineEnd}" + string.Concat(known.RadialDoseRadiiMm.Zip(known.RadialDose, (mm, value) => Line([mm / 10, value])));
        var anisotropy = $"F(r, θ){lineEnd}θ{separator}" + Line(known.AnisotropyRadiiMm.Select(mm => mm / 10))
            + string.Concat(known.AnisotropyAnglesDegrees.Zip(known.Anisotropy, (angle, row) => Line([angle, .. row])).Reverse());

        var pasted = SourceFile.Parse(new SourceTables("Ours", Line([known.DoseRateConstant]), Line([known.ActiveLengthMm]), radial, anisotropy).ToJson(), "");

        Assert.All(new[] { (0.0, 10.0), (25, 3), (-25, 3), (-3, 1), (70, 70) }, place => Assert.Equal(known.DoseRate(place.Item1, place.Item2), pasted.DoseRate(place.Item1, place.Item2), 1e-9));
    }

    [Fact]
    public void Places_inside_the_capsule_take_the_first_value_outside_it() => Assert.Equal(
        [0.6, 0.6, 0.7], SourceFile.Parse((Small with { Anisotropy = "\t0.25\t1\t5\n0\t\t0.6\t0.7\n90\t1\t1\t1\n180\t-\t0.5\t0.6" }).ToJson(), "").Anisotropy[0]);

    [Theory]
    [InlineData("5 0.99\n10 1\n50 1.01", null, "Radial dose function: line 3: radii are in cm")]
    [InlineData("0.5 0.99 0.98\n1 1 1", null, "Radial dose function: line 1: a row holds a radius and one value")]
    [InlineData("0.5 0.99\n1 one\n5 1.01", null, "Radial dose function: line 2: 'one' is not a finite number")]
    [InlineData("0.5 1.2\n1 1.2\n5 1.2", null, "Ours: 'radialDose.values' and the anisotropy function must be 1")]
    [InlineData("", null, "Radial dose function: it needs two or more rows")]
    [InlineData(null, "0.25 1 5\n0 0.6 0.7\n90 1 1 1", "Anisotropy function: line 2: there are 2 values after the angle, and 3 radii")]
    [InlineData(null, "0.25;1;5\n0;0.6;;0.7\n90;1;1;1", "Anisotropy function: line 2: column 3 is empty")]
    [InlineData(null, "0.25 1 5\n0 0.6 0.6 0.7\n90 1 1 1", "Ours: 'anisotropy.anglesDegrees' must run from 0 to 180")]
    public void A_table_that_cannot_be_right_is_refused(string? radial, string? anisotropy, string message) => Assert.StartsWith(
        message, Assert.Throws<InputException>(() => (Small with { RadialDose = radial ?? Small.RadialDose, Anisotropy = anisotropy ?? Small.Anisotropy }).ToJson()).Message);
}
