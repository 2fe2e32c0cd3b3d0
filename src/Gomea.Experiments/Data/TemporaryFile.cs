namespace Gomea.Experiments.Data;

internal static class TemporaryFile
{
    /// <summary>An empty file that only this user can read, and that goes when it is closed.</summary>
    public static FileStream Create() => new(Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, 1 << 16, FileOptions.DeleteOnClose);
}
