using System.Globalization;
using System.Text.Json.Nodes;
using System.Web;
using Gomea.Imaging;
using Gomea.Registration.Samples;
using Microsoft.Playwright;

namespace Gomea.Browser.Tests;

[Collection(DashboardFixture.Collection)]
public sealed class RegistrationTests(DashboardFixture dashboard)
{
    private const string Phantom = """
        { "name": "Registered phantom", "problems": [{ "name": "registration", "fixed": "breathing-phantom", "gridPoints": 7, "mostSamples": 4000 }] }
        """;

    [Fact]
    public async Task The_viewer_shows_the_picked_solution_and_keeps_its_view()
    {
        var (_, runs) = await dashboard.RunAsync(Phantom);
        await using var visit = await dashboard.VisitAsync($"runs/{runs[0]}", ColorScheme.Dark);
        var viewer = visit.Page.GetByRole(AriaRole.Region, new() { Name = "Images" });
        await Expect(visit.Select("Colour the front by")).ToHaveValueAsync("tre");
        await Expect(viewer).ToContainTextAsync("No simplex is folded");
        await Expect(viewer.Locator("tbody tr")).ToHaveCountAsync(60);

        // Beside the middle of the middle slice, the generated fixed image holds this value.
        await viewer.Locator("canvas[data-shows=fixed]").PressAsync("ArrowRight");
        await Expect(viewer.Locator("output").First).ToHaveTextAsync(BreathingPhantom.Create().Fixed[33, 32, 20].ToString(CultureInfo.InvariantCulture));

        await visit.Button("Difference").ClickAsync();
        var difference = viewer.Locator("canvas[data-shows=difference]");
        var registered = await RednessAsync(difference);
        await viewer.GetByRole(AriaRole.Slider, new() { Name = "Solution" }).PressAsync("End");
        await visit.WaitForChartAsync("front", "chart.data.find(trace => trace.name === 'Picked')?.y[0] < 1e-9");
        await Eventually.ReadAsync(() => RednessAsync(difference), unregistered => unregistered > 2 * registered);

        await visit.Button("All three").ClickAsync();
        await visit.Button("Jacobian").ClickAsync();
        await viewer.GetByLabel("Meshes").CheckAsync();
        await visit.Button("Go to landmark 7").ClickAsync();
        await Expect(viewer.GetByRole(AriaRole.Slider, new() { Name = "Sagittal" })).Not.ToHaveValueAsync("32");
        var slice = await viewer.GetByRole(AriaRole.Slider, new() { Name = "Sagittal" }).InputValueAsync();
        await AddressHoldsAsync(visit, $"slice0={slice}");
        await visit.Page.ReloadAsync();

        await Expect(viewer.Locator("canvas[data-shows=jacobian]")).ToHaveCountAsync(3);
        await Expect(viewer.GetByLabel("Meshes")).ToBeCheckedAsync();
        await Expect(viewer.GetByRole(AriaRole.Slider, new() { Name = "Sagittal" })).ToHaveValueAsync(slice);
        await visit.AssertAccessibleAsync();
    }

    [Fact]
    public async Task The_live_front_is_coloured_by_validation_error()
    {
        await using var visit = await dashboard.VisitAsync("");
        var id = await dashboard.Server.SubmitAsync("""{ "problems": [{ "name": "registration", "gridPoints": 9, "mostSamples": 2000 }], "stop": { "seconds": 120 } }""");
        await visit.GoAsync($"runs/{(await dashboard.Server.GetAsync($"api/experiments/{id}"))["runs"]![0]!["id"]}");

        await visit.WaitForChartAsync("front", "chart.data[0].name === 'Measured' && new Set(chart.data[0].marker.color).size > 5");
        Assert.Equal("contour error (mm)", await visit.ReadChartAsync<string>("front", "chart.data[0].marker.colorbar.title.text"));
        await visit.Select("Colour the front by").SelectOptionAsync("One colour");
        await visit.WaitForChartAsync("front", "chart.data[0].name === 'Front'");
        await visit.Button("Cancel run").ClickAsync();
        await Expect(visit.Page.Locator(".badge")).ToHaveTextAsync("Cancelled");
    }

    [Fact]
    public async Task Uploads_are_previewed_and_clicked_landmarks_enter_the_experiment()
    {
        using var folder = new ScratchFolder();
        var image = SamplePair.Paint(new ImageGrid(40, 40, 1, new Vector3D(2, 2, 1), new Vector3D(100, -50, 0)), VoxelType.Int16, point => point.X);
        ImageFile.Write(image, folder["ramp.mha"]);
        await using var visit = await dashboard.VisitAsync("new?draft=" + Uri.EscapeDataString("""{"problems":[{"name":"registration"}]}"""));
        var editor = visit.Page.GetByRole(AriaRole.Region, new() { Name = "Preview and landmarks" });
        Task UploadAsync(string field, string path) => visit.Page.GetByLabel($"Upload files for {field}", new() { Exact = true }).First.SetInputFilesAsync(path);

        await UploadAsync("Fixed", folder["ramp.mha"]);
        await Expect(editor).ToContainTextAsync("40 × 40 voxels of 2 × 2 mm");
        await UploadAsync("Moving", folder.Write("broken.mha", "no image"));
        await Expect(editor.GetByRole(AriaRole.Alert)).ToContainTextAsync("broken.mha");
        await UploadAsync("Moving", folder["ramp.mha"]);
        var canvases = editor.Locator("canvas[data-shows]");
        await Expect(canvases).ToHaveCountAsync(2);

        var box = (await canvases.First.BoundingBoxAsync())!;
        await canvases.First.ClickAsync(new() { Position = new() { X = box.Width / 2 - box.Height / 4, Y = box.Height / 2 } });
        await Expect(editor).ToContainTextAsync("Now click the same place in the moving image");
        await canvases.Last.PressAsync("Shift+ArrowDown");
        await canvases.Last.PressAsync("Enter");
        await Expect(editor.Locator("tbody tr")).ToHaveCountAsync(1);
        await AddressHoldsAsync(visit, "guidanceLandmarks");

        var pair = JsonNode.Parse(HttpUtility.ParseQueryString(new Uri(visit.Page.Url).Query)["draft"]!)!["problems"]![0]!["guidanceLandmarks"]![0]!.AsArray();
        Assert.Equal([119, -11, 140, 10], pair.Select(number => (double)number!), (expected, actual) => Math.Abs(expected - actual) < 0.5);
        await visit.AssertAccessibleAsync();
        await visit.Button("Remove landmark G1").ClickAsync();
        await Expect(editor.Locator("table")).ToHaveCountAsync(0);
    }

    private static Task<string> AddressHoldsAsync(Visit visit, string text) =>
        Eventually.ReadAsync(() => Task.FromResult(visit.Page.Url), address => address.Contains(text, StringComparison.Ordinal));

    // The pixels in which the warped image is clearly the brighter one.
    private static Task<int> RednessAsync(ILocator canvas) => canvas.EvaluateAsync<int>("""
        canvas => canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data
          .filter((red, i, all) => i % 4 === 0 && red - all[i + 1] > 40 && all[i + 2] >= all[i + 1]).length
        """);
}
