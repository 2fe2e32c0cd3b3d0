using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Gomea.Experiments.Data;

/// <summary>Writes a file beside its place and then renames it, so that a crash leaves the old file or the new one.</summary>
internal sealed class DurableFile : BlobWriter
{
    private const string UnfinishedExtension = ".gomea-unfinished";

    private readonly string path;
    private readonly bool sync;
    private readonly FileStream file;

    /// <param name="sync">Whether to wait for the disk, so that the file also survives a power cut.</param>
    /// <param name="isPrivate">Whether only this user may read it.</param>
    public DurableFile(string path, bool sync = true, bool isPrivate = false)
    {
        (this.path, this.sync) = (Path.GetFullPath(path), sync);
        var folder = Path.GetDirectoryName(this.path)!;
        CreateFolder(folder, sync);
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write, BufferSize = 1 << 16 };
        if (isPrivate && !OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        file = new FileStream(Path.Combine(folder, $".{Guid.NewGuid():N}{UnfinishedExtension}"), options);
    }

    public static bool IsUnfinished(string path) => path.EndsWith(UnfinishedExtension, StringComparison.Ordinal);

    public static void CreateFolder(string folder, bool sync)
    {
        if (!Directory.Exists(folder) && Path.GetDirectoryName(folder) is { } parent)
        {
            CreateFolder(parent, sync);
            Directory.CreateDirectory(folder);
            if (sync)
            {
                SyncFolder(parent);
            }
        }
    }

    /// <summary>Waits until a folder's names are on the disk. .NET opens no folders, and Windows has no such call.</summary>
    public static void SyncFolder(string folder)
    {
        if (!OperatingSystem.IsWindows() && OpenForReading(Encoding.UTF8.GetBytes(folder + '\0'), 0) is >= 0 and var descriptor)
        {
            using var handle = new SafeFileHandle(descriptor, ownsHandle: true);
            RandomAccess.FlushToDisk(handle);
        }
    }

    protected override void Add(ReadOnlySpan<byte> bytes) => file.Write(bytes);

    protected override void Publish()
    {
        file.Flush(sync);
        file.Dispose();
        File.Move(file.Name, path, overwrite: true);
        if (sync)
        {
            SyncFolder(Path.GetDirectoryName(path)!);
        }
    }

    protected override void Abandon()
    {
        // On a full disk closing fails too, and the file must go all the same.
        foreach (var step in new[] { file.Dispose, () => File.Delete(file.Name) })
        {
            try
            {
                step();
            }
            catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
            {
                continue;
            }
        }
    }

    [DllImport("libc", EntryPoint = "open")]
    private static extern int OpenForReading(byte[] path, int flags);
}
