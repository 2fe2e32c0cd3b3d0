using System.Diagnostics;
using System.IO.Compression;
using System.Reflection;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.Playwright;

namespace Gomea.Browser.Tests;

/// <summary>Packs what has been built, installs it in a folder of its own, and uses it from there.</summary>
[Collection(DashboardFixture.Collection)]
public sealed class ToolTests(DashboardFixture dashboard) : IDisposable
{
    private static readonly Assembly Product = typeof(Dashboard.Components.App).Assembly;

    private readonly ScratchFolder folder = new();

    private string Gomea => folder["tool/gomea"];

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task The_installed_tool_runs_an_example_and_serves_its_charts_outside_the_checkout()
    {
        var (checkout, version) = (Prerequisite.RepositoryRoot, Product.GetName().Version!.ToString(3));
        await RunAsync("dotnet", "pack", Path.Combine(checkout, "src", "Gomea.Dashboard"), "--no-build", "--disable-build-servers", "--output", folder["packages"],
            "--configuration", Product.GetCustomAttribute<AssemblyConfigurationAttribute>()!.Configuration);
        await RunAsync("dotnet", "tool", "install", "Gomea.Dashboard", "--tool-path", folder["tool"], "--source", folder["packages"]);
        CheckPackage(folder[$"packages/Gomea.Dashboard.{version}.nupkg"], checkout);
        Assert.Equal(version, (await RunAsync(Gomea, "--version")).Trim());

        var example = Directory.GetFiles(folder["tool"], "1-rosenbrock.json", SearchOption.AllDirectories).Single();
        await RunAsync(Gomea, "run", example, "--out", "results", "--threads", "1");
        Assert.Equal("target", (string?)JsonNode.Parse(await File.ReadAllTextAsync(folder["results/runs.json"]))![0]!["stopReason"]);

        await using var server = new DashboardServer { Launch = arguments => Command(Gomea, arguments) };
        await server.StartAsync("--threads", "1");
        await using var visit = await dashboard.VisitAsync("", other: server);
        await visit.Page.GetByRole(AriaRole.Button, new() { NameRegex = new("^Run .*DTLZ7") }).ClickAsync();
        await visit.WaitForChartAsync("front", "chart.data.at(-1).type === 'scatter3d' && chart.data.at(-1).x.length > 1");
        await visit.WaitForChartAsync("convergence", "chart.data[0].y.length > 1");
        await Expect(visit.Page.Locator(".bar")).ToHaveCSSAsync("display", "flex");
        await visit.Button("Download the chart Front").ClickAsync();
        Assert.Equal("PNG"u8.ToArray(), (await File.ReadAllBytesAsync(await visit.DownloadAsync(visit.MenuItem("PNG"))))[1..4]);
        if (OperatingSystem.IsLinux())
        {
            var loaded = await File.ReadAllTextAsync($"/proc/{server.ProcessId}/maps");
            Assert.Contains(folder["tool"], loaded, StringComparison.Ordinal);
            Assert.DoesNotContain(checkout + "/", loaded, StringComparison.Ordinal);
            Assert.DoesNotContain("/.nuget/", loaded, StringComparison.Ordinal);
        }
    }

    private static void CheckPackage(string path, string checkout)
    {
        using var package = ZipFile.OpenRead(path);
        string Read(ZipArchiveEntry entry) => new StreamReader(entry.Open()).ReadToEnd();

        // A build finds its assets through a manifest of the checkout's paths.
        Assert.All(package.Entries.Where(entry => entry.Name.EndsWith(".json", StringComparison.Ordinal)), entry => Assert.DoesNotContain(checkout + "/", Read(entry), StringComparison.Ordinal));
        Assert.InRange(new FileInfo(path).Length >> 20, 1, 30);

        var noticed = Regex.Matches(Read(package.GetEntry("THIRD-PARTY-NOTICES.md")!), "`([A-Za-z.]+)`").Select(name => name.Groups[1].Value + ".").ToList();
        var shipped = JsonNode.Parse(Read(package.Entries.Single(entry => entry.Name == "gomea.deps.json")))!["libraries"]!.AsObject()
            .Where(library => (string?)library.Value!["type"] == "package").Select(library => library.Key.Split('/')[0] + ".");
        Assert.All(shipped, name => Assert.True(noticed.Exists(start => name.StartsWith(start, StringComparison.Ordinal)), $"THIRD-PARTY-NOTICES.md lacks {name}"));
    }

    private ProcessStartInfo Command(string program, string[] arguments) => new(program, arguments) { WorkingDirectory = folder.Root, RedirectStandardOutput = true, RedirectStandardError = true };

    private async Task<string> RunAsync(string program, params string[] arguments)
    {
        using var process = Process.Start(Command(program, arguments))!;
        var texts = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        Assert.True(process.ExitCode == 0, string.Concat(texts));
        return texts[0];
    }
}
