using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Gomea.Experiments.Data;
using Gomea.Experiments.Results;
using Gomea.Experiments.Services;
using Gomea.Experiments.Store.Copying;
using Gomea.Experiments.Tests.Doubles;
using Gomea.Optimization;

namespace Gomea.Experiments.Tests.Storage;

public sealed class HistoryCopyTests : IDisposable
{
    private const string TwoRuns = "{ 'name': 'Ünï \\u0000 🧬', 'problems': 'scripted', 'seeds': [1, 2] }";
    private const string Table = "rows/runs.jsonl";
    private const string Log = "evaluations/a/b.v1.jsonl";

    private readonly ScratchFolder source = new();
    private readonly ScratchFolder other = new();

    private ServerSettings Source => new() { Data = source.Root };

    public void Dispose()
    {
        source.Dispose();
        other.Dispose();
    }

    [Fact]
    public async Task A_history_is_the_same_after_a_move_to_PostgreSQL_a_backup_there_and_a_restore_to_SQLite()
    {
        await using var database = await TestDatabase.CreateAsync();
        var (moved, restored) = (Source with { Database = database.ConnectionString }, new ServerSettings { Data = other["restored"] });
        await (await FillAsync()).DisposeAsync();
        var before = FilesOf(source.Root);

        var size = await HistoryCopy.MoveAsync(moved);
        await HistoryCopy.BackUpAsync(Source, other["first.zip"]);
        await HistoryCopy.BackUpAsync(moved, other["second.zip"]);
        await HistoryCopy.RestoreAsync(other["second.zip"], restored);
        await HistoryCopy.BackUpAsync(restored, other["third.zip"]);

        Assert.Equal((1, 2), (size.Experiments, size.Runs));
        Assert.Equal(before, FilesOf(source.Root));
        Assert.Equal(PartsOf("first.zip"), PartsOf("second.zip"));
        Assert.Equal(PartsOf("first.zip"), PartsOf("third.zip"));
        await RefusedAsync("never overwritten", () => HistoryCopy.MoveAsync(moved));
        await RefusedAsync("never overwritten", () => HistoryCopy.RestoreAsync(other["first.zip"], restored));
        await RefusedAsync("overwrites nothing", () => HistoryCopy.BackUpAsync(Source, other["first.zip"]));

        await using var backend = await Backend.StartAsync(other, ScriptedEntry.Of(_ => 0).Catalog, withWorker: false, database: database);
        Assert.Equal(double.NegativeInfinity, (await backend.Results.GetFrontAsync(2))!.Rows[0][0]);
        Assert.Equal([5, 6], (await backend.Experiments.GetRunsAsync(await backend.SubmitAsync(TwoRuns))).Select(run => run.Id));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_snapshot_stays_whole_while_the_server_deletes_or_says_that_it_has_not(bool onPostgres)
    {
        await using var database = onPostgres ? await TestDatabase.CreateAsync() : null;
        await using var backend = await FillAsync(database);
        var (blobs, settings) = (backend.Get<IBlobStore>(), Source with { Database = database?.ConnectionString });
        blobs.Append("runs/2/checkpoints/old", new byte[1]);
        using var snapshot = (await HistoryReader.OpenAsync(settings, default))!;
        List<string> names = [];
        foreach (var part in snapshot.Parts())
        {
            names.Add(part.CopyTo(Stream.Null, default).Name);
            if (part.Name == "runs/1/1/front.v1.json")
            {
                blobs.Append("runs/2/checkpoints/new", new byte[1]);
                blobs.Delete("runs/2/checkpoints/old");
                await backend.Experiments.RenameAsync(1, "The backup holds up no writer");
            }
        }

        Assert.Contains(onPostgres ? "runs/2/checkpoints/old" : "runs/2/checkpoints/new", names);
        Assert.True(snapshot.HasStayedWhole());
        await backend.Experiments.DeleteRunsAsync([1]);
        Assert.Equal((onPostgres, onPostgres), (snapshot.HasStayedWhole(), snapshot.Blobs.Keys("runs/1/").Count > 0));
        await RefusedAsync(onPostgres ? "no history" : "in use by another gomea", () => HistoryCopy.MoveAsync(Source with { Database = "Host=never-opened" }));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_bad_backup_is_refused_and_leaves_nothing(bool onPostgres)
    {
        await using var database = onPostgres ? await TestDatabase.CreateAsync() : null;
        var target = new ServerSettings { Data = other["target"], Database = database?.ConnectionString };
        await (await FillAsync()).DisposeAsync();
        await HistoryCopy.BackUpAsync(Source, other["good.zip"]);
        var good = await File.ReadAllBytesAsync(other["good.zip"]);
        List<(string Message, byte[] File)> cases =
        [
            ("no backup, or a damaged one", good[..^100]),
            ("no backup, or a damaged one", []),
            ("is of version 2", Changed(good, BackupFile.ManifestName, """{ "version": 2 }""")),
            ("unpacks to more than it declares", Changed(good, BackupFile.ManifestName, new string(' ', 1 << 20))),
            ($"The checksum of '{Log}' is wrong", Changed(good, Log, "onE")),
            ($"'{Log}' unpacks to more than it declares", Changed(good, Log, new string('0', 1 << 20))),
            ($"'{Log}' is missing", Changed(good, Log, null)),
            ("not in its list of contents", Changed(good, "runs/1/extra", "x")),
            ("leads out of", Changed(good, "runs/../../escaped", "x", declared: 1)),
            ("leads out of", Changed(good, other["escaped"], "x", declared: 1)),
            ("leads out of", Changed(good, "appsettings.json", "x", declared: 1)),
            ("unknown column", Changed(good, Table, """{"Odd":1}""", declared: 9)),
            ("has no Problem", Changed(good, Table, """{"Problem":null}""", declared: 16)),
            (onPostgres ? "checksum" : "MB free", Changed(good, Log, "one", declared: 1L << 60)),
        ];

        foreach (var (message, file) in cases)
        {
            await RefusedAsync(message, () => HistoryCopy.RestoreAsync(other.Write("bad.zip", file), target));
            Assert.Equal(["bad.zip", "good.zip"], Directory.GetFileSystemEntries(other.Root).Select(Path.GetFileName).Order());
        }

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => HistoryCopy.RestoreAsync(other["good.zip"], target, new CancellationToken(canceled: true)));
        Assert.Equal(2, (await HistoryCopy.RestoreAsync(other["good.zip"], target)).Runs);
    }

    private static async Task RefusedAsync(string message, Func<Task> copy) => Assert.Contains(message, (await Assert.ThrowsAsync<InputException>(copy)).Message, StringComparison.Ordinal);

    private static string[] FilesOf(string folder) => [.. UploadStore.FilesIn(folder).Select(file => $"{file.Name} {Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(file.Path)))}").Order()];

    /// <param name="declared">The length under which the manifest lists the new text, with its right checksum.</param>
    private static byte[] Changed(byte[] backup, string name, string? text, long? declared = null)
    {
        using var copy = new MemoryStream();
        copy.Write(backup);
        BackupManifest manifest;
        using (var zip = new ZipArchive(copy, ZipArchiveMode.Update))
        {
            using (var json = zip.GetEntry(BackupFile.ManifestName)!.Open())
            {
                manifest = JsonSerializer.Deserialize<BackupManifest>(json, ResultJson.Compact)!;
            }

            zip.GetEntry(name)?.Delete();
            using var entry = text is null ? null : zip.CreateEntry(name).Open();
            entry?.Write(Encoding.UTF8.GetBytes(text!));
        }

        if (declared is not { } length)
        {
            return copy.ToArray();
        }

        var sum = new PartSum(name, length, Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text!))));
        List<PartSum> parts = [.. manifest.Parts.Select(part => part.Name == name ? sum : part).Union([sum])];
        return Changed(copy.ToArray(), BackupFile.ManifestName, JsonSerializer.Serialize(manifest with { Parts = parts }, ResultJson.Compact));
    }

    private PartSum[] PartsOf(string name)
    {
        using var file = File.OpenRead(other[name]);
        using var backup = new BackupFile(file);
        return [.. backup.Declared];
    }

    // The last experiment is deleted, so that the next ids are not those after the highest.
    private async Task<Backend> FillAsync(TestDatabase? database = null)
    {
        var backend = await Backend.StartAsync(source, ScriptedEntry.Of(_ => double.NegativeInfinity).Catalog, database: database);
        await backend.RunsWhenAsync(await backend.SubmitAsync(TwoRuns), RunStatus.Completed, RunStatus.Completed);
        await backend.RunsWhenAsync(await backend.SubmitAsync(TwoRuns), RunStatus.Completed, RunStatus.Completed);
        await backend.Experiments.DeleteAsync(2);
        await backend.Experiments.DescribeAsync(1, null, ["a \"tag\"", "{b}"], "Notes\r\n\\N");
        await backend.Get<ComparisonService>().SaveAsync("Saved", "experiments=1");
        await backend.Get<UploadStore>().SaveAsync([new UploadFile("é/large", () => new MemoryStream(new byte[3 << 19])), new UploadFile("empty", () => Stream.Null)]);
        backend.Get<IBlobStore>().Append(Log, "one"u8.ToArray());
        return backend;
    }
}
