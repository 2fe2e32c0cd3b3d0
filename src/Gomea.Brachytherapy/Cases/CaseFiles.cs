using Gomea.Imaging;
using Gomea.Imaging.Dicom;
using Gomea.Optimization;

namespace Gomea.Brachytherapy.Cases;

/// <summary>Collects the DICOM files of a case. They are known by their content, and other files are passed over.</summary>
internal static class CaseFiles
{
    public const int MostFiles = 10_000;
    public const long MostBytes = 2L << 30;

    private const int DeepestFolder = 8;

    /// <summary>Reads a file, or a folder with those inside it.</summary>
    public static IReadOnlyList<DicomDataSet> Read(string path, string name)
    {
        if (!Directory.Exists(path))
        {
            return File.Exists(path) ? [DicomReader.Read(path)] : throw new InputException($"{name}: there is no such file or folder.");
        }

        var options = new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = DeepestFolder };
        var files = new DirectoryInfo(path).EnumerateFiles("*", options).Take(MostFiles + 1).OrderBy(file => file.FullName, StringComparer.Ordinal).ToArray();
        if (files.Length > MostFiles)
        {
            throw new InputException($"{name}: a case may have at most {MostFiles} files.");
        }

        var dicom = files.Where(IsMeantAsDicom).ToArray();
        return dicom.Sum(file => file.Length) <= MostBytes
            ? [.. dicom.Select(file => DicomReader.Read(file.FullName))]
            : throw new InputException($"{name}: a case may hold at most {MostBytes >> 30} GB.");
    }

    /// <summary>The DICOM files beside a file. They were not asked for, so those that cannot be read are passed over.</summary>
    public static IEnumerable<DicomDataSet> ReadBeside(string path)
    {
        var own = new FileInfo(path);
        var bytes = 0L;
        return own.Directory!.EnumerateFiles().Take(MostFiles).Where(file => file.Name != own.Name).OrderBy(file => file.Name, StringComparer.Ordinal).Select(file =>
        {
            try
            {
                return IsMeantAsDicom(file) && (bytes += file.Length) <= MostBytes ? DicomReader.Read(file.FullName) : null;
            }
            catch (InputException)
            {
                return null;
            }
        }).OfType<DicomDataSet>();
    }

    /// <summary>By its name or its first bytes. Pipes and devices have no length, and are not opened.</summary>
    public static bool IsMeantAsDicom(FileInfo file) => !file.Name.StartsWith('.')
        && (file.Extension.Equals(".dcm", StringComparison.OrdinalIgnoreCase)
            || (file.Length > 0 && InputFile.Naming(file.Name, () => DicomReader.IsDicom(InputFile.ReadStart(file.FullName)))));
}
