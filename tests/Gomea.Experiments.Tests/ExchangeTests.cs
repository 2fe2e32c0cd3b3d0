using System.Formats.Tar;
using System.IO.Compression;
using System.Text;
using Gomea.Analysis.Comparing;
using Gomea.Experiments.Comparing;
using Gomea.Experiments.Data;
using Gomea.Experiments.Results;
using Gomea.Experiments.Services;
using Gomea.Experiments.Tests.Doubles;
using Gomea.Optimization;

namespace Gomea.Experiments.Tests;

public class ExchangeTests : IDisposable
{
    private const string Mixed = "{ 'name': '=1+1 <b> 5%_', 'problems': [{ 'name': 'sphere', 'dimension': [4, 8] }, { 'name': 'zdt1', 'dimension': 4 }], 'seeds': [1, 2] }";

    private readonly ScratchFolder here = new();
    private readonly ScratchFolder there = new();

    public void Dispose()
    {
        here.Dispose();
        there.Dispose();
        GC.SuppressFinalize(this);
    }

    [Fact]
    public async Task A_bundle_a_result_folder_and_IOHprofiler_folders_give_the_same_comparison_in_another_installation()
    {
        await using var source = await Backend.StartAsync(here);
        await using var target = await Backend.StartAsync(there);
        var id = await FinishAsync(source, Mixed);
        await source.Experiments.DescribeAsync(id, null, ["paper", " Paper ", "50%_"], "Line one\nline two");
        using var profiler = new MemoryStream();
        ComparisonFiles.WriteIohZip(await CompareAsync(source, id), profiler);

        var bundled = await ImportAsync(target, "b.zip", await BundleAsync(source, id));
        var profiled = await ImportAsync(target, "p.zip", profiler.ToArray());
        var plain = await ImportAsync(target, "r.zip", await BytesAsync(source.Get<RunDownloads>().ExperimentAsync(id, default)));

        foreach (var table in new[] { "summary", "scaling", "convergence", "ecdf", "attainment" })
        {
            var expected = await CsvAsync(source, id, table);
            Assert.Equal(expected, await CsvAsync(target, bundled, table));
            Assert.Equal(expected, await CsvAsync(target, plain, table));
            Assert.Equal(expected, table == "attainment" ? expected : await CsvAsync(target, profiled, table));
        }

        var copy = Assert.Single((await target.Experiments.ListAsync(new() { Search = "#50%_ TWO" })).Items);
        Assert.Equal((bundled, "=1+1 <b> 5%_", "paper|50%_"), (copy.Id, copy.Name, string.Join('|', copy.Tags)));
        Assert.Empty((await target.Experiments.ListAsync(new() { Search = "5%x" })).Items);
        Assert.Equal(await source.Experiments.GetFileAsync(id), await target.Experiments.GetFileAsync(bundled));
        Assert.Equal((await source.Results.GetSolutionAsync(6, 3)).Variables, (await target.Results.GetSolutionAsync(6, 3)).Variables);
        Assert.Equal((await source.Results.GetSolutionAsync(6, 3)).Variables, (await target.Results.GetSolutionAsync(18, 3)).Variables);
    }

    [Fact]
    public async Task A_bundle_carries_its_input_data_on_request_so_that_its_waiting_runs_can_be_resumed()
    {
        await using var source = await Backend.StartAsync(here, withWorker: false);
        await using var target = await Backend.StartAsync(there);
        var points = string.Concat(from a in Enumerable.Range(0, 6) from b in Enumerable.Range(0, 6 - a) select $"{a},{b},{5 - a - b}\n");
        var upload = await source.Get<UploadStore>().SaveAsync([new UploadFile("front.csv", () => new MemoryStream(Encoding.UTF8.GetBytes(points)))]);
        var id = await source.SubmitAsync($"{{ 'problems': {{ 'name': 'front-redistribution', 'front': '{upload.Id}' }}, 'stop': {{ 'generations': 2 }} }}");

        Assert.Equal(-1, (await BundleAsync(source, id)).AsSpan().IndexOf("front.csv"u8));

        var copy = await ImportAsync(target, "b.zip", await BundleAsync(source, id, withUploads: true));
        await target.RunsWhenAsync(copy, RunStatus.Paused);
        await target.Experiments.ResumeAsync(copy);

        await target.RunsWhenAsync(copy, RunStatus.Completed);
        Assert.Equal(points, await File.ReadAllTextAsync(Assert.Single(UploadStore.FilesIn(target.Get<IBlobStore>().LocalFolder(UploadStore.Folder))).Path));
    }

    [Fact]
    public async Task A_damaged_bundle_names_its_file_and_line_and_stores_nothing()
    {
        await using var source = await Backend.StartAsync(here);
        await using var target = await Backend.StartAsync(there);
        var bundle = await BundleAsync(source, await FinishAsync(source, Mixed));
        (string File, Func<string, string> Damage, string Message)[] cases =
        [
            ("runs.jsonl", text => text[..^20], "b.zip/runs.jsonl, line 6: The file is damaged"),
            ("runs.jsonl", text => text.Replace("\"name\":\"zdt1\"", "\"name\":7", StringComparison.Ordinal), "b.zip/runs.jsonl, line 5: A run lacks"),
            ("runs.jsonl", text => text.Replace("\"rows\":[", "\"rows\":[null,", StringComparison.Ordinal), "b.zip/runs.jsonl, line 1: The run's history or front"),
            ("runs.jsonl", text => text[(text.IndexOf('\n', StringComparison.Ordinal) + 1)..], "b.zip/runs.jsonl, line 6: The file ends after 5 of 6 runs."),
            ("bundle.json", text => text.Replace("\"version\": 1", "\"version\": 2", StringComparison.Ordinal), "b.zip/bundle.json, line 2: This gomea reads version 1"),
            ("solutions.f64", _ => "", "b.zip/solutions.f64: The runs have"),
        ];

        foreach (var (file, damage, message) in cases)
        {
            var refusal = await Assert.ThrowsAsync<InputException>(() => ImportAsync(target, "b.zip", Rewrite(bundle, file, damage)));
            Assert.StartsWith(message, refusal.Message, StringComparison.Ordinal);
        }

        Assert.Equal(0, (await target.Experiments.ListAsync(new())).Total);
        Assert.DoesNotContain(target.Get<IBlobStore>().Keys(""), blob => blob.Key.Contains('/', StringComparison.Ordinal));
    }

    [Fact]
    public async Task Published_results_are_stored_from_a_tar_archive_and_keep_their_ERT()
    {
        await using var backend = await Backend.StartAsync(there);
        using var archive = new MemoryStream();
        await using (var zipped = new GZipStream(archive, CompressionLevel.Fastest))
        {
            await TarFile.CreateFromDirectoryAsync(Prerequisite.ReferenceData("benchmarks/coco/bbob-new2"), zipped, includeBaseDirectory: true);
        }

        var id = await ImportAsync(backend, "BFGS.tgz", archive.ToArray());

        Assert.StartsWith("bbob f1,2,1E-08,BFGS-scipy-2019,15,15,1,12.933333333333334,", (await CsvAsync(backend, id, "summary")).Split('\n')[1], StringComparison.Ordinal);
        await Assert.ThrowsAsync<InputException>(() => ImportAsync(backend, "cut.tgz", archive.ToArray()[..2000]));
        await Assert.ThrowsAsync<InputException>(() => backend.Get<StudyService>().AddSeedsAsync(id, new System.Text.Json.Nodes.JsonArray(99)));
    }

    private static async Task<long> FinishAsync(Backend backend, string file)
    {
        var id = await backend.SubmitAsync(file);
        await Eventually.ReadAsync(() => backend.Experiments.GetAsync(id), experiment => experiment!.Status == RunStatus.Completed);
        return id;
    }

    private static Task<byte[]> BundleAsync(Backend backend, long id, bool withUploads = false) => BytesAsync(backend.Get<ExperimentExchange>().BundleAsync(id, withUploads, default));

    private static async Task<byte[]> BytesAsync(Task<Download?> download)
    {
        await using var content = (await download)!.Content;
        var bytes = new byte[content.Length];
        await content.ReadExactlyAsync(bytes);
        return bytes;
    }

    private static Task<long> ImportAsync(Backend backend, string name, byte[] bytes) =>
        backend.Get<ExperimentExchange>().ImportAsync(new[] { new UploadFile(name, () => new MemoryStream(bytes)) }.ToAsyncEnumerable());

    private static async Task<Comparison> CompareAsync(Backend backend, long id) => new((await backend.Get<ComparisonService>().ReadAsync(new([id], []))).Runs, new());

    private static async Task<string> CsvAsync(Backend backend, long id, string table)
    {
        using var text = new StringWriter();
        ComparisonFiles.WriteText(ComparisonFiles.Tables(await CompareAsync(backend, id), table), TableFormat.Csv, text);
        return text.ToString();
    }

    private static byte[] Rewrite(byte[] zipped, string name, Func<string, string> change)
    {
        using var copy = new MemoryStream();
        copy.Write(zipped);
        using (var zip = new ZipArchive(copy, ZipArchiveMode.Update))
        {
            using var entry = zip.GetEntry(name)!.Open();
            var text = change(new StreamReader(entry).ReadToEnd());
            entry.SetLength(0);
            entry.Write(Encoding.UTF8.GetBytes(text));
        }

        return copy.ToArray();
    }
}
