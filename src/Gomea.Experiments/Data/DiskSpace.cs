namespace Gomea.Experiments.Data;

internal static class DiskSpace
{
    /// <summary>What this user may still write on the disk of a folder, which need not exist yet.</summary>
    public static long FreeBytes(string folder) =>
        Directory.Exists(folder) || Path.GetDirectoryName(folder) is not { } parent ? new DriveInfo(folder).AvailableFreeSpace : FreeBytes(parent);
}
