using System.Globalization;
using System.Security.Cryptography;
using Gomea.Brachytherapy.Cases;
using Gomea.Imaging.Dicom;

namespace Gomea.Brachytherapy.Export;

/// <summary>What every DICOM export says of itself.</summary>
internal static class ExportHeader
{
    public const string Maker = "Gomea Dashboard";
    public const string Warning = "For research only. Not for treating patients.";

    /// <summary>
    /// The identifier of the exported plan with these times. It follows from the case and the times, so that a dose refers
    /// to its plan although the two are exported apart.
    /// </summary>
    public static string PlanUid(PlanningCase planningCase, double[] seconds)
    {
        var original = Convert.ToHexString(SHA256.HashData(DicomWriter.Encode(planningCase.Plan.DataSet, Uids.ImplicitLittleEndian)));
        var numbers = seconds.Append(planningCase.PrescriptionGy).Select(number => number.ToString(CultureInfo.InvariantCulture));
        return Uids.FromName($"{original} {planningCase.Source.Name} {string.Join(' ', numbers)}");
    }

    /// <summary>Makes a data set a new object of ours, in a new series of its study.</summary>
    public static DicomDataSet Stamp(DicomDataSet file, string modality, string sopClass, string instanceUid, DateTimeOffset now) => file
        .Set(Tags.SopClassUid, sopClass).Set(Tags.SopInstanceUid, instanceUid).Set(Tags.Modality, modality)
        .Set(Tags.SeriesInstanceUid, Uids.FromName(instanceUid + " series")).Set(Tags.SeriesNumber, "").Set(Tags.SeriesDescription, Warning)
        .Set(Tags.InstanceCreationDate, Date(now)).Set(Tags.InstanceCreationTime, Time(now))
        .Set(Tags.Manufacturer, Maker).Set(Tags.ManufacturerModelName, Maker).Set(Tags.OperatorsName, "")
        .Set(Tags.SoftwareVersions, typeof(ExportHeader).Assembly.GetName().Version?.ToString(3));

    public static string Date(DateTimeOffset moment) => moment.ToString("yyyyMMdd", CultureInfo.InvariantCulture);

    public static string Time(DateTimeOffset moment) => moment.ToString("HHmmss", CultureInfo.InvariantCulture);

    public static DicomDataSet ReferenceTo(DicomDataSet file) => ReferenceTo(file.Text(Tags.SopClassUid), file.Text(Tags.SopInstanceUid));

    public static DicomDataSet ReferenceTo(string? sopClass, string? instanceUid) =>
        new DicomDataSet().Set(Tags.ReferencedSopClassUid, sopClass).Set(Tags.ReferencedSopInstanceUid, instanceUid);
}
