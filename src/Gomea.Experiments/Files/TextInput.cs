using System.Text;
using Gomea.Optimization;

namespace Gomea.Experiments.Files;

/// <summary>Opens text as editors and shells save it: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark.</summary>
internal static class TextInput
{
    public static FileStream OpenFile(string path)
    {
        try
        {
            return Directory.Exists(path) ? throw new InputException($"{path}: This is a folder, not a file.") : File.OpenRead(path);
        }
        catch (Exception exception) when (exception is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new InputException($"{path}: There is no such file.", exception);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"{path}: The file cannot be read. {exception.Message}", exception);
        }
    }

    /// <summary>Bytes that are no valid text become U+FFFD.</summary>
    public static StreamReader Reader(Stream stream)
    {
        if (!stream.CanSeek)
        {
            return new StreamReader(stream);
        }

        Span<byte> start = stackalloc byte[2];
        var count = stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        stream.Position = 0;
        return new StreamReader(stream, start[..count] switch
        {
            [0, not 0] => Encoding.BigEndianUnicode,
            [not 0, 0] => Encoding.Unicode,
            _ => Encoding.UTF8,
        });
    }
}
