using System.IO.Compression;
using Gomea.Experiments.Data;
using Gomea.Experiments.Tests.Doubles;
using Gomea.Optimization;

namespace Gomea.Experiments.Tests;

public sealed class UploadTests : IDisposable
{
    private readonly ScratchFolder data = new();
    private readonly UploadStore uploads;

    public UploadTests() => uploads = new UploadStore(new FileBlobStore(data["store"]));

    public void Dispose() => data.Dispose();

    [Fact]
    public async Task One_file_is_found_as_a_file_and_a_zip_as_its_folder()
    {
        var file = await uploads.SaveAsync([new UploadFile("a.mha", () => new MemoryStream([1, 2]))]);
        var zip = await uploads.SaveAsync([new UploadFile("Case.ZIP", () => Zip("case/plan", @"case\structures", "__MACOSX/case/._plan"))]);

        Assert.Equal([1, 2], File.ReadAllBytes(uploads.Locate(file.Id, "")));
        Assert.Equal(["plan", "structures"], Directory.GetFiles(uploads.Locate(zip.Id, "")).Select(Path.GetFileName).Order());
    }

    [Theory]
    [InlineData("../outside", "leads out of its folder")]
    [InlineData(@"a\..\..\outside", "leads out of its folder")]
    [InlineData("/outside", "leads out of its folder")]
    [InlineData(@"C:\outside", "leads out of its folder")]
    [InlineData("FIRST", "occurs twice")]
    [InlineData("first/second", "occurs twice")]
    public async Task A_zip_with_an_unusable_name_is_refused_and_leaves_nothing(string name, string cause)
    {
        var refusal = await Assert.ThrowsAsync<InputException>(() => uploads.SaveAsync([new UploadFile("case.zip", () => Zip("first", name))]));

        Assert.StartsWith("case.zip: ", refusal.Message, StringComparison.Ordinal);
        Assert.Contains(cause, refusal.Message, StringComparison.Ordinal);
        Assert.Empty(Directory.GetFiles(data.Root, "*", SearchOption.AllDirectories));
    }

    [Fact]
    public async Task A_zip_that_unpacks_past_the_limit_is_refused_before_anything_is_written()
    {
        var packer = new DataPacker(new FileBlobStore(data.Root), "", mostBytes: 7);

        Assert.Contains("unpacks to more than", (await Assert.ThrowsAsync<InputException>(() => packer.AddZipAsync(Zip("a", "b"), "big.zip", "", default))).Message, StringComparison.Ordinal);
        Assert.Empty(Directory.GetFileSystemEntries(data.Root));
        await Assert.ThrowsAsync<InputException>(() => packer.AddFileAsync(new MemoryStream(new byte[8]), "big", null, default));
    }

    [Fact]
    public async Task A_damaged_zip_is_refused_by_name()
    {
        var whole = Zip("a").ToArray();
        var flipped = whole.ToArray();
        flipped[whole.AsSpan().IndexOf("good"u8)] ^= 1;
        foreach (var damaged in new[] { whole[..^10], flipped })
        {
            var refusal = await Assert.ThrowsAsync<InputException>(() => uploads.SaveAsync([new UploadFile("case.zip", () => new MemoryStream(damaged))]));
            Assert.StartsWith("case.zip: This is not a zip that can be read.", refusal.Message, StringComparison.Ordinal);
        }
    }

    [Fact]
    public void A_request_cannot_name_a_path() =>
        Assert.Contains("The server reads no paths", Assert.Throws<InputException>(() => uploads.Locate(data.Write("own.txt", "good"), "")).Message, StringComparison.Ordinal);

    [Fact]
    public void A_zip_beside_an_experiment_file_is_unpacked_for_as_long_as_it_is_needed()
    {
        string path;
        using (var bench = new Bench(ScriptedEntry.Of(_ => 0).Catalog))
        {
            File.WriteAllBytes(bench.Folder["case.zip"], Zip("inner/plan").ToArray());
            path = ((ScriptedOptions)bench.Planner.OpenProblem(bench.Plan("{ 'problems': { 'name': 'scripted', 'case': 'case.zip' } }")[0].Problem).Options).Case!.Path!;
            Assert.Equal("good", File.ReadAllText(path));
        }

        Assert.False(File.Exists(path));
    }

    private static MemoryStream Zip(params string[] names)
    {
        var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (var name in names)
            {
                using var entry = zip.CreateEntry(name, CompressionLevel.NoCompression).Open();
                entry.Write("good"u8);
            }
        }

        bytes.Position = 0;
        return bytes;
    }
}
