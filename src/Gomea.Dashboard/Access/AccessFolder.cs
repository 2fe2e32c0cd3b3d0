using System.Security.Cryptography;
using System.Text;

namespace Gomea.Dashboard.Access;

/// <summary>The part of the data folder that only the server's owner may read.</summary>
internal sealed class AccessFolder(string dataFolder)
{
    private readonly string root = Path.Combine(dataFolder, "access");

    /// <summary>Secrets here are long and random, so a slow or salted hash would add nothing.</summary>
    public static string Hash(string secret) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(secret)));

    public static string NewSecret() => RandomNumberGenerator.GetHexString(48, lowercase: true);

    public string PathOf(string part, string name = "") => Path.Combine(root, part, name);

    public DirectoryInfo Create(string part)
    {
        Directory.CreateDirectory(dataFolder);
        _ = OperatingSystem.IsWindows() ? Directory.CreateDirectory(root) : Directory.CreateDirectory(root, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        return Directory.CreateDirectory(PathOf(part));
    }
}
