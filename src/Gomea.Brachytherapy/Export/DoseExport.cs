using System.Runtime.InteropServices;
using Gomea.Brachytherapy.Anatomy;
using Gomea.Brachytherapy.Cases;
using Gomea.Brachytherapy.Dosimetry;
using Gomea.Imaging;
using Gomea.Imaging.Dicom;
using Gomea.Optimization.Threading;

namespace Gomea.Brachytherapy.Export;

/// <summary>Writes a plan's dose over all fractions as an RTDOSE, on an axial grid around the implant.</summary>
internal static class DoseExport
{
    private const double MarginMm = 30;
    private const double MostVoxels = 8e6;

    // The dose inside a source has no meaning, and must not use up the range of the stored values.
    private const double HighestPrescriptions = 1000;

    private static readonly DicomTag[] Inherited =
    [
        Tags.SpecificCharacterSet, Tags.StudyDate, Tags.StudyTime, Tags.AccessionNumber, Tags.ReferringPhysicianName, Tags.PatientName, Tags.PatientId,
        Tags.PatientBirthDate, Tags.PatientSex, Tags.StudyInstanceUid, Tags.StudyId, Tags.FrameOfReferenceUid, Tags.PositionReferenceIndicator,
    ];

    public static byte[] Write(PlanningCase planningCase, double[] seconds, DateTimeOffset now, WorkerTeam workers)
    {
        planningCase.CheckTimes(seconds);
        var grid = GridAround(planningCase.Plan);
        var gyPerStep = HighestPrescriptions * planningCase.PrescriptionGy * planningCase.Plan.Fractions / int.MaxValue;
        var stored = new uint[grid.VoxelCount];
        for (var z = 0; z < grid.SizeZ; z++)
        {
            Vector3D[] voxels = [.. Enumerable.Range(0, grid.SizeX * grid.SizeY).Select(voxel => grid.IndexToWorld(new(voxel % grid.SizeX, voxel / grid.SizeX, z)))];
            foreach (var (voxel, doseGy) in planningCase.Calculator.DosesGy(new PointCloud(voxels), seconds, workers).Index())
            {
                stored[z * voxels.Length + voxel] = (uint)Math.Min(Math.Round(doseGy * planningCase.Plan.Fractions / gyPerStep), int.MaxValue);
            }
        }

        return DicomWriter.Write(Header(planningCase, seconds, now)
            .Set(Tags.ImagePositionPatient, grid.OriginMm.ToArray()).Set(Tags.ImageOrientationPatient, 1, 0, 0, 0, 1, 0)
            .Set(Tags.PixelSpacing, grid.SpacingMm.Y, grid.SpacingMm.X).Set(Tags.SliceThickness, grid.SpacingMm.Z)
            .Set(Tags.Columns, grid.SizeX).Set(Tags.Rows, grid.SizeY).Set(Tags.NumberOfFrames, grid.SizeZ)
            .Set(Tags.FrameIncrementPointer, RtTags.GridFrameOffsetVector.Code >> 16, RtTags.GridFrameOffsetVector.Code & 0xFFFF)
            .Set(RtTags.GridFrameOffsetVector, [.. Enumerable.Range(0, grid.SizeZ).Select(z => z * grid.SpacingMm.Z)])
            .Set(Tags.SamplesPerPixel, 1).Set(Tags.PhotometricInterpretation, "MONOCHROME2")
            .Set(Tags.BitsAllocated, 32).Set(Tags.BitsStored, 32).Set(Tags.HighBit, 31).Set(Tags.PixelRepresentation, 0)
            .Set(RtTags.DoseGridScaling, gyPerStep).SetBytes(Tags.PixelData, MemoryMarshal.AsBytes(stored.AsSpan()).ToArray()));
    }

    // Voxels of 1 mm, or of a few where there would be too many.
    private static ImageGrid GridAround(TreatmentPlan plan)
    {
        var box = Box.Around(plan.Dwells.Select(dwell => dwell.CentreMm)).Grown(MarginMm);
        var (size, low) = (box.SizeMm, box.LowMm);
        var stepMm = Math.Ceiling(Math.Cbrt(size.X * size.Y * size.Z / MostVoxels));
        int Count(int axis) => (int)(size[axis] / stepMm) + 2;
        return new ImageGrid(Count(0), Count(1), Count(2), Vector3D.One * stepMm, new(Math.Floor(low.X), Math.Floor(low.Y), Math.Floor(low.Z)));
    }

    private static DicomDataSet Header(PlanningCase planningCase, double[] seconds, DateTimeOffset now)
    {
        var plan = planningCase.Plan.DataSet;
        var file = new DicomDataSet { Encoding = plan.Encoding };
        foreach (var tag in Inherited.Where(tag => tag != Tags.SpecificCharacterSet || plan.Contains(tag)))
        {
            file.SetBytes(tag, plan.Find(tag)?.Bytes ?? default);
        }

        if (!Uids.IsValid(file.Text(Tags.FrameOfReferenceUid)))
        {
            file.Set(Tags.FrameOfReferenceUid, planningCase.Imported.Structures.Select(structure => structure.FrameOfReference).FirstOrDefault(Uids.IsValid) ?? Uids.New());
        }

        return ExportHeader.Stamp(file, "RTDOSE", Uids.RtDose, Uids.New(), now).Set(Tags.InstanceNumber, 1)
            .Set(RtTags.DoseUnits, "GY").Set(RtTags.DoseType, "PHYSICAL").Set(RtTags.DoseSummationType, "PLAN").Set(RtTags.DoseComment, ExportHeader.Warning)
            .SetItems(RtTags.ReferencedRtPlanSequence, ExportHeader.ReferenceTo(Uids.RtPlan, ExportHeader.PlanUid(planningCase, seconds)));
    }
}
