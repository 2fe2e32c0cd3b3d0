using Gomea.Experiments.Data;
using Gomea.Experiments.Store;
using Gomea.Experiments.Store.Postgres;
using Gomea.Experiments.Tests.Doubles;
using Microsoft.EntityFrameworkCore;

namespace Gomea.Experiments.Tests.Storage;

public sealed class BlobStoreTests : IDisposable
{
    private const int Chunk = BlobChunkRow.MostBytes;

    private readonly ScratchFolder data = new();

    public void Dispose() => data.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Blobs_read_back_from_anywhere_and_appear_whole_or_not_at_all(bool onPostgres)
    {
        await using var database = onPostgres ? await TestDatabase.CreateAsync() : null;
        await using var backend = await Backend.StartAsync(data, withWorker: false, database: database);
        var (blobs, random) = (backend.Get<IBlobStore>(), new Random(1));
        byte[] bytes = [];
        foreach (var length in new[] { 0, 1, Chunk, Chunk + 1, 2 * Chunk + 77 })
        {
            random.NextBytes(bytes = new byte[length]);
            blobs.Write("a/é%_/x", stream => Array.ForEach([.. bytes.Chunk(300_007)], part => stream.Write(part)));
            Assert.True(bytes.AsSpan().SequenceEqual(Read(blobs, "a/é%_/x")));
        }

        using (var stream = blobs.Open("a/é%_/x")!)
        {
            foreach (var start in new[] { 2 * Chunk, Chunk - 3, 5, 2 * Chunk - 1 })
            {
                var part = new byte[70];
                stream.Seek(start - bytes.Length, SeekOrigin.End);
                stream.ReadExactly(part);
                Assert.Equal(bytes[start..(start + 70)], part);
            }
        }

        Assert.Throws<FormatException>(() => blobs.Write("a/é%_/x", stream =>
        {
            stream.Write(new byte[2 * Chunk]);
            Assert.Equal(bytes.Length, Assert.Single(blobs.Keys("a/")).Length);
            throw new FormatException();
        }));
        Assert.True(bytes.AsSpan().SequenceEqual(File.ReadAllBytes(Assert.Single(UploadStore.FilesIn(blobs.LocalFolder("a/"))).Path)));

        blobs.Append("a/log", bytes.AsMemory(0, 10));
        blobs.Append("a/log", bytes.AsMemory(10, Chunk));
        blobs.Append("a/log", bytes.AsMemory(Chunk + 10));
        blobs.Append("a/log2", new byte[1]);
        blobs.Append("a0/other", new byte[1]);
        Assert.True(bytes.AsSpan().SequenceEqual(Read(blobs, "a/log")));
        Assert.Null(blobs.Open("a"));
        blobs.Delete("a/log");
        Assert.Equal(["log2", "é%_"], blobs.List("a/").Select(entry => entry.Name));
        Assert.Equal(2, UploadStore.FilesIn(blobs.LocalFolder("a/")).Count());
        blobs.Delete("a/");
        Assert.Equal((null, null, 1), (blobs.Open("a/log2"), blobs.LocalFolder("a/"), blobs.Keys("a0/").Count));
    }

    [Fact]
    public async Task A_stale_attempt_changes_no_blob_and_leaves_no_chunk()
    {
        await using var database = await TestDatabase.CreateAsync();
        await using var backend = await Backend.StartAsync(data, withWorker: false, database: database);
        await backend.SubmitAsync("{ 'problems': 'sphere' }");
        await using var rows = await backend.Get<IDbContextFactory<GomeaDbContext>>().CreateDbContextAsync();
        await rows.Database.ExecuteSqlRawAsync("""UPDATE "Runs" SET "Attempt" = 1, "Status" = 'Running'""");
        var first = backend.Get<IBlobStore>().Fenced(1, 1);
        first.Write("runs/1/x", stream => stream.WriteByte(1));
        var late = first.Create("runs/1/x");
        late.Write(new byte[2 * Chunk]);
        await rows.Database.ExecuteSqlRawAsync("""UPDATE "Runs" SET "Attempt" = 2""");

        Assert.Throws<StaleAttemptException>(late.Dispose);
        Assert.Throws<StaleAttemptException>(() => first.Append("runs/1/x", new byte[1]));
        Assert.Throws<StaleAttemptException>(() => first.Delete("runs/1/"));
        Assert.Equal([1], Read(first, "runs/1/x"));
        Assert.Equal(1, await rows.Set<BlobChunkRow>().CountAsync());
    }

    [Fact]
    public void The_cache_drops_its_oldest_copies_past_the_limit_but_none_in_use()
    {
        var (source, clock) = (new FileBlobStore(data["source"], isDurable: false), new Clock());
        data.Write("cache/killed.lock", "");
        data.Write("cache/killed/a/x", "left over");
        using (var cache = new BlobCache(data["cache"], mostBytes: 25, clock))
        {
            string Fetch(string name, int minutesLater)
            {
                clock.Now += TimeSpan.FromMinutes(minutesLater);
                data.Write($"source/{name}/x", new byte[10]);
                return cache.Mirror(source, name + "/")!;
            }

            string[] folders = [Fetch("a", 0), Fetch("b", 1), Fetch("c", 1)];
            Assert.All(folders, folder => Assert.True(Directory.Exists(folder)));
            folders = [.. folders, Fetch("d", 60)];
            Assert.Equal([false, false, true, true], folders.Select(Directory.Exists));
        }

        Assert.Empty(Directory.GetFileSystemEntries(data["cache"]));
    }

    private static byte[] Read(IBlobStore blobs, string key)
    {
        using var stream = blobs.Open(key)!;
        var copy = new MemoryStream();
        stream.CopyTo(copy);
        return copy.ToArray();
    }

    private sealed class Clock : TimeProvider
    {
        public DateTimeOffset Now { get; set; } = DateTimeOffset.UnixEpoch;

        public override DateTimeOffset GetUtcNow() => Now;
    }
}
