using Gomea.Optimization;

namespace Gomea.Imaging;

internal static class InputFile
{
    /// <summary>Enough to recognise any of our formats.</summary>
    private const int StartBytes = 2048;

    /// <summary>The name that messages give a file or folder. It leaves out where an upload is kept.</summary>
    public static string NameOf(string path) => Path.GetFileName(Path.TrimEndingDirectorySeparator(path));

    /// <summary>Runs a reader, and puts the file's name before the cause of whatever goes wrong with the file.</summary>
    public static T Naming<T>(string name, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException error) when (!error.Message.StartsWith(name + ":", StringComparison.Ordinal))
        {
            throw new InputException($"{name}: {error.Message}", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or InvalidDataException)
        {
            var cause = error switch
            {
                FileNotFoundException or DirectoryNotFoundException => "there is no such file or folder.",
                InvalidDataException => "the compressed data are damaged.",
                _ => error.Message,
            };
            throw new InputException($"{name}: {cause}", error);
        }
    }

    public static byte[] ReadStart(string path)
    {
        using var file = File.OpenRead(path);
        var start = new byte[StartBytes];
        return start[..file.ReadAtLeast(start, StartBytes, throwOnEndOfStream: false)];
    }
}
