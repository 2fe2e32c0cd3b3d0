namespace Gomea.Brachytherapy.Dosimetry;

/// <summary>Reads a source's TG-43 data from our JSON format, and refuses tables that cannot be right.</summary>
internal static class SourceFile
{
    private const double NormalisationTolerance = 0.02;

    public static SourceModel Read(string path) => Parse(JsonFields.ReadText(path), Path.GetFileName(path));

    public static SourceModel Parse(string json, string fileName)
    {
        var root = JsonFields.Parse(
            json, fileName, "name", "title", "citation", "treatment", "namesInPlans", "halfLifeDays", "doseRateConstant", "activeLengthMm", "radialDose", "anisotropy");
        var radial = root.Object("radialDose", "radiiMm", "values");
        var anisotropy = root.Object("anisotropy", "radiiMm", "anglesDegrees", "values");
        var source = new SourceModel
        {
            Name = root.Text("name"),
            Title = root.OptionalText("title") ?? root.Text("name"),
            Citation = root.OptionalText("citation"),
            Treatment = root.OptionalText("treatment")?.ToUpperInvariant(),
            NamesInPlans = root.OptionalTexts("namesInPlans"),
            HalfLifeDays = root.OptionalNumber("halfLifeDays"),
            DoseRateConstant = Within(root, "doseRateConstant", 0.1, 10),
            ActiveLengthMm = Within(root, "activeLengthMm", 0.01, 20),
            RadialDoseRadiiMm = Radii(radial),
            RadialDose = radial.Numbers("values"),
            AnisotropyRadiiMm = Radii(anisotropy),
            AnisotropyAnglesDegrees = Axis(anisotropy, "anglesDegrees"),
            Anisotropy = anisotropy.Table("values"),
        };
        CheckTables(source, radial, anisotropy);
        return Math.Abs(source.DoseRate(0, 10) / source.DoseRateConstant - 1) < NormalisationTolerance
            ? source
            : throw radial.Error("values", "and the anisotropy function must be 1 at 10 mm and 90 degrees");
    }

    private static void CheckTables(SourceModel source, JsonFields radial, JsonFields anisotropy)
    {
        if (source.RadialDose.Length != source.RadialDoseRadiiMm.Length || !source.RadialDose.All(IsFactor))
        {
            throw radial.Error("values", "must hold a number above 0 and below 10 for each radius");
        }

        if (source.AnisotropyAnglesDegrees is not [0, .., 180])
        {
            throw anisotropy.Error("anglesDegrees", "must run from 0 to 180");
        }

        if (source.Anisotropy.Length != source.AnisotropyAnglesDegrees.Length
            || source.Anisotropy.Any(row => row.Length != source.AnisotropyRadiiMm.Length || !row.All(IsFactor)))
        {
            throw anisotropy.Error("values", "must hold a row for each angle, with a number above 0 and below 10 for each radius");
        }
    }

    private static bool IsFactor(double value) => value is > 0 and < 10;

    private static double Within(JsonFields fields, string key, double low, double high) =>
        fields.Number(key) is var value && value >= low && value <= high ? value : throw fields.Error(key, FormattableString.Invariant($"must lie between {low} and {high}"));

    private static double[] Radii(JsonFields table) =>
        Axis(table, "radiiMm") is [.., >= 30] radii ? radii : throw table.Error("radiiMm", "must reach 30 mm or more; published tables are in cm");

    private static double[] Axis(JsonFields table, string key) =>
        table.Numbers(key) is [>= 0, _, ..] values && values.Zip(values.Skip(1)).All(pair => pair.First < pair.Second)
            ? values
            : throw table.Error(key, "must hold two or more rising numbers, none below 0");
}
