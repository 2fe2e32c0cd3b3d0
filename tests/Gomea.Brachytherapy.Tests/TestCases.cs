using System.Globalization;
using Gomea.Brachytherapy.Cases;
using Gomea.Brachytherapy.Dosimetry;
using Gomea.Brachytherapy.Samples;
using Gomea.Imaging.Dicom;

namespace Gomea.Brachytherapy.Tests;

internal static class TestCases
{
    private static readonly Lazy<byte[][]> SampleFiles = new(() => [.. SampleCases.Files(hard: false, seed: 1).Select(file => DicomWriter.Write(file))]);
    private static readonly Lazy<PlanningCase> SampleCase = new(() => new PlanningCase(SampleCases.Open(SampleCases.Easy), new CaseSettings()));

    public static PlanningCase Sample => SampleCase.Value;

    /// <summary>The sample's files, as copies that a test may change.</summary>
    public static DicomDataSet NewPlan() => DicomReader.Read(SampleFiles.Value[0], "plan.dcm");

    public static DicomDataSet NewStructureSet() => DicomReader.Read(SampleFiles.Value[1], "structures.dcm");

    public static IReadOnlyList<DicomDataSet> Channels(DicomDataSet plan) => plan.FirstItem(RtTags.ApplicationSetupSequence)!.Items(RtTags.ChannelSequence);

    public static IReadOnlyList<DicomDataSet> ControlPoints(DicomDataSet channel) => channel.Items(RtTags.BrachyControlPointSequence);

    public static ImportedCase Import(params DicomDataSet[] files) => CaseReader.From(files, "case");

    public static string Reference(string path) => Prerequisite.ReferenceData("brachytherapy/" + path);

    /// <summary>The prostate phantoms do not name their source; the other cases must.</summary>
    public static PlanningCase Open(string path, CaseSettings? settings = null) => new(
        CaseReader.Read(Reference(path)),
        (settings ?? new CaseSettings()) with { Source = path.StartsWith("prostate", StringComparison.Ordinal) ? SourceLibrary.Named("gammamed-plus") : null });

    public static string[][] Csv(string path) => [.. File.ReadLines(Reference(path)).Skip(1).Select(line => line.Split(','))];

    public static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    public static void AssertWithinPercent(double expected, double actual, double percent) => Assert.Equal(expected, actual, Math.Abs(expected) * percent / 100);
}
