using Gomea.Experiments.Data;

namespace Gomea.Experiments.Services;

/// <param name="Content">A temporary file, which goes when it is disposed.</param>
internal sealed record Download(string FileName, Stream Content)
{
    public static async Task<Download> CreateAsync(string name, Func<Stream, Task> write)
    {
        var file = TemporaryFile.Create();
        try
        {
            await write(file);
            file.Position = 0;
            return new Download(name, file);
        }
        catch
        {
            await file.DisposeAsync();
            throw;
        }
    }
}
