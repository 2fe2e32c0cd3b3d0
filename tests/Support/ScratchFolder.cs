using System.Text;

namespace Gomea.Tests;

/// <summary>A folder of a test's own, which goes with it.</summary>
internal sealed class ScratchFolder : IDisposable
{
    public event Action? Disposed;

    public string Root { get; } = Directory.CreateTempSubdirectory("gomea-test-").FullName;

    public string this[string name] => Path.Combine(Root, name);

    /// <summary>Writes a file and gives its path.</summary>
    public string Write(string name, string text) => Write(name, Encoding.UTF8.GetBytes(text));

    public string Write(string name, byte[] bytes)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[name])!);
        File.WriteAllBytes(this[name], bytes);
        return this[name];
    }

    public void Dispose()
    {
        Directory.Delete(Root, recursive: true);
        Disposed?.Invoke();
    }
}
