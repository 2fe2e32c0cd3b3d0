using System.Text.Json;
using Gomea.Experiments.Files;
using Gomea.Experiments.Results;
using Gomea.Optimization;

namespace Gomea.Dashboard.Access;

/// <summary>What is stored of a token.</summary>
internal sealed record TokenEntry(int Version, string Name, DateTime CreatedAt);

/// <summary>
/// The named tokens. Each is a file called after its hash, so a running server sees at once what a command has added or
/// revoked, and nobody needs a lock.
/// </summary>
internal sealed class Tokens(AccessFolder folder)
{
    public const int MostNameLetters = 64;

    private const int Version = 1;
    private const string Part = "tokens";
    private const string Prefix = "gomea_";

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<(string Hash, TokenEntry Entry)> List() => !Directory.Exists(folder.PathOf(Part)) ? [] :
    [
        .. from path in Directory.GetFiles(folder.PathOf(Part), "*.json")
           let hash = Path.GetFileNameWithoutExtension(path)
           let entry = Find(hash)
           where entry is not null
           orderby entry.CreatedAt
           select (hash, entry),
    ];

    /// <returns>The token, which cannot be had again.</returns>
    public string Add(string name)
    {
        name = name.Trim().Normalize();
        if (name.Length is 0 or > MostNameLetters || name.Any(char.IsControl))
        {
            throw new InputException($"A token's name is one line of 1 to {MostNameLetters} characters.");
        }

        if (HashesOf(name).Count > 0)
        {
            throw new InputException($"There is already a token '{name}'. Revoke it first, or choose another name.");
        }

        var token = Prefix + AccessFolder.NewSecret();
        folder.Create(Part);
        File.WriteAllBytes(PathOf(AccessFolder.Hash(token)), JsonSerializer.SerializeToUtf8Bytes(new TokenEntry(Version, name, DateTime.UtcNow), ResultJson.Readable));
        return token;
    }

    public void Revoke(string name)
    {
        if (HashesOf(name.Trim().Normalize()) is not { Count: > 0 } hashes)
        {
            string[] names = [.. List().Select(token => token.Entry.Name)];
            throw new InputException(names.Length == 0 ? "There are no tokens in this data folder." : KnownNames.Unknown("token", name, names));
        }

        hashes.ForEach(hash => File.Delete(PathOf(hash)));
    }

    /// <summary>Null for a token that was never made, is revoked, or whose file is damaged.</summary>
    public TokenEntry? Find(string hash)
    {
        try
        {
            return Holds(hash) && JsonSerializer.Deserialize<TokenEntry>(File.ReadAllText(PathOf(hash)), ResultJson.Strict) is { Version: Version } entry ? entry : null;
        }
        catch (Exception exception) when (exception is JsonException or FileNotFoundException)
        {
            return null;
        }
    }

    public bool Holds(string hash) => File.Exists(PathOf(hash));

    private List<string> HashesOf(string name) => [.. List().Where(token => token.Entry.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).Select(token => token.Hash)];

    private string PathOf(string hash) => folder.PathOf(Part, $"{hash}.json");
}
