using Gomea.Brachytherapy.Cases;
using Gomea.Brachytherapy.Export;
using Gomea.Brachytherapy.Review;
using Gomea.Imaging.Dicom;
using Gomea.Optimization;
using Gomea.Optimization.Randomness;
using Gomea.Optimization.Threading;
using static Gomea.Brachytherapy.Tests.TestCases;

namespace Gomea.Brachytherapy.Tests;

/// <summary>Seeded damage to a small case: reading it either works or throws <see cref="InputException"/>, in bounded memory.</summary>
public class FuzzTests
{
    private const long MostBytesAllocated = 64 << 20;

    private static readonly string[] OddValues = ["", "0", "-1", "1e308", "-1e308", "1e-320", "NaN", "2147483648", "0.5", "9999", "UNKNOWN", "0\\0\\0", "1\\2", "\\", "\uFFFE"];

    [Theory]
    [InlineData(Uids.ImplicitLittleEndian, false)]
    [InlineData(Uids.ExplicitLittleEndian, true)]
    [InlineData(Uids.ExplicitBigEndian, false)]
    [InlineData(Uids.DeflatedLittleEndian, true)]
    public void Damaged_bytes_are_read_or_refused(string syntax, bool undefinedLengths)
    {
        byte[][] files = [.. SmallCase().Select(file => DicomWriter.Write(file, syntax, undefinedLengths))];

        var refused = Enumerable.Range(0, 900).Count(seed => IsRefused(seed, () =>
            [.. files.Select((bytes, index) => DicomReader.Read(index == seed % files.Length ? Damage(bytes, new RandomStream((ulong)seed)) : bytes, $"file{index}"))]));

        Assert.InRange(refused, 200, 899);
    }

    [Fact]
    public void Odd_values_are_read_or_refused()
    {
        byte[][] files = [.. SmallCase().Select(file => DicomWriter.Write(file))];

        var refused = Enumerable.Range(0, 1500).Count(seed => IsRefused(seed, () =>
        {
            var random = new RandomStream((ulong)seed);
            DicomDataSet[] copies = [.. files.Select((bytes, index) => DicomReader.Read(bytes, $"file{index}"))];
            var kinds = Attributes(copies[seed % copies.Length]).GroupBy(found => found.Element.Code).Select(kind => kind.ToArray()).ToArray();
            var kind = kinds[random.Next(kinds.Length)];
            var (owner, element) = kind[random.Next(kind.Length)];
            var tag = new DicomTag(element.Code, "LO", "");
            _ = random.Next(6) == 0 ? owner.Remove(tag) : owner.Set(tag, OddValues[random.Next(OddValues.Length)]);
            return copies;
        }));

        Assert.InRange(refused, 100, 1400);
    }

    private static bool IsRefused(int seed, Func<DicomDataSet[]> read)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        var error = Record.Exception(() =>
        {
            var planningCase = new PlanningCase(Import(read()), new CaseSettings());
            Assert.True(double.IsFinite(planningCase.Calculator.DoseGy(default, planningCase.Plan.Seconds)));
            _ = new StoredDoseCheck(planningCase, WorkerTeam.Single, voxelCount: 10);
            PlanExport.Write(planningCase, planningCase.Plan.Seconds, default);
        });

        Assert.True(error is null or InputException, $"Seed {seed}: {error}");
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, MostBytesAllocated);
        return error is not null;
    }

    private static IEnumerable<(DicomDataSet Owner, DicomElement Element)> Attributes(DicomDataSet dataSet) =>
        dataSet.Elements.SelectMany(element => (element.Items ?? []).SelectMany(Attributes).Prepend((dataSet, element)));

    private static byte[] Damage(byte[] original, RandomStream random)
    {
        List<byte> bytes = [.. original];
        for (var wound = random.Next(3); wound >= 0 && bytes.Count > 140; wound--)
        {
            var at = 128 + random.Next(bytes.Count - 136);
            byte[] patch = random.Next(5) switch
            {
                0 => [(byte)(bytes[at] ^ (1 << random.Next(8)))],
                1 => [0xFF, 0xFF, 0xFF, random.Next(2) == 0 ? (byte)0xFF : (byte)0x7F],
                2 => [0xFE, 0xFF, 0x00, 0xE0],
                3 => [.. bytes.Skip(random.Next(bytes.Count)).Take(8)],
                _ => [],
            };
            bytes.RemoveRange(at, patch.Length > 0 ? patch.Length : random.Next(2) == 0 ? 2 : bytes.Count - at);
            bytes.InsertRange(at, patch);
        }

        return [.. bytes];
    }

    // Two catheters, three thin organs and a dose grid of a few voxels.
    private static DicomDataSet[] SmallCase()
    {
        var (plan, set) = (NewPlan(), NewStructureSet());
        plan.FirstItem(RtTags.ApplicationSetupSequence)!.SetItems(RtTags.ChannelSequence, Channels(plan).Take(2));
        StructureSet.Write(set, [.. StructureSet.Read(set).Take(7).Where(structure => structure.Number is not (2 or 5)).Select(structure => structure with
        {
            Contours = [.. structure.Contours.TakeLast(3).Select(contour => contour with { PointsMm = [.. contour.PointsMm.Where((_, corner) => corner % 8 <= 1)] })],
        })]);
        var small = new PlanningCase(Import(plan), new CaseSettings());
        var dose = DicomReader.Read(DoseExport.Write(small, new double[small.Plan.Dwells.Count], default, WorkerTeam.Single), "dose")
            .Remove(RtTags.ReferencedRtPlanSequence).Set(Tags.SopInstanceUid, "1.2.3").Set(Tags.SeriesInstanceUid, "1.2.4")
            .Set(Tags.Rows, 2).Set(Tags.Columns, 2).Set(Tags.NumberOfFrames, 2).Set(RtTags.GridFrameOffsetVector, 0, 1)
            .SetBytes(Tags.PixelData, Enumerable.Repeat((byte)1, 32).ToArray());
        return [plan, set, dose];
    }
}
