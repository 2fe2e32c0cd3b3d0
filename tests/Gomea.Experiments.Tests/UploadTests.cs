using System.Formats.Tar;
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
    public async Task A_name_that_escapes_is_found_before_the_files_ahead_of_it_are_unpacked()
    {
        await Assert.ThrowsAsync<InputException>(() => new DataPacker(new FileBlobStore(data.Root), "").AddZipAsync(Zip("first", "../last"), "case.zip", "", default));

        Assert.Empty(Directory.GetFileSystemEntries(data.Root));
    }

    [Fact]
    public async Task A_zip_that_understates_a_size_gets_no_more_than_it_stated()
    {
        var zip = Zip("a").ToArray();
        zip[zip.AsSpan().IndexOf("PK\u0001\u0002"u8) + 24] = 2;
        var packer = new DataPacker(new FileBlobStore(data.Root), "", mostBytes: 3);

        await Assert.ThrowsAsync<InputException>(() => packer.AddZipAsync(new MemoryStream(zip), "case.zip", "", default));
        Assert.InRange(packer.Bytes, 0, 3);
    }

    [Fact]
    public async Task Headers_past_the_limit_are_refused_without_being_read_to_their_end()
    {
        var name = new string('a', 60_000);
        var zip = Zip([.. Enumerable.Range(0, 600).Select(number => $"{name}{number}/")]);
        var tar = Tar([.. Enumerable.Range(0, 600).Select(number => new PaxTarEntry(TarEntryType.Directory, $"{name}{number}"))]);
        foreach (var file in new UploadFile[] { new("case.zip", () => zip), new("case.tgz", () => tar) })
        {
            Assert.Contains("headers pass the limit of 32 MiB", (await Assert.ThrowsAsync<InputException>(() => uploads.SaveAsync([file]))).Message, StringComparison.Ordinal);
        }
    }

    [Theory]
    [InlineData("../outside", 1, "leads out of its folder")]
    [InlineData("large", 8, "unpacks to more than")]
    [InlineData("._left-out", 8, "unpacks to more than")]
    public async Task A_tar_archive_is_held_to_the_same_limits(string name, int bytes, string cause)
    {
        var tar = Tar(new PaxTarEntry(TarEntryType.RegularFile, name) { DataStream = new MemoryStream(new byte[bytes]) });
        var packer = new DataPacker(new FileBlobStore(data["store"]), "", mostBytes: 7);

        Assert.Contains(cause, (await Assert.ThrowsAsync<InputException>(() => packer.AddTarAsync(tar, "runs.tgz", "", default))).Message, StringComparison.Ordinal);
        Assert.Empty(Directory.GetFiles(data.Root, "*", SearchOption.AllDirectories));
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

    private static MemoryStream Tar(params TarEntry[] entries)
    {
        var bytes = new MemoryStream();
        using (var tar = new TarWriter(new GZipStream(bytes, CompressionLevel.Fastest, leaveOpen: true)))
        {
            Array.ForEach(entries, tar.WriteEntry);
        }

        bytes.Position = 0;
        return bytes;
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
