using System.CommandLine;
using System.Text.Json;
using Gomea.Experiments.Catalog;
using Gomea.Experiments.Data;
using Gomea.Experiments.Results;
using Gomea.Imaging;

namespace Gomea.Dashboard.Commands;

internal static class InspectCommand
{
    public static Command Define(ExperimentCatalog catalog, Terminal terminal)
    {
        var path = new Argument<string>("PATH") { Description = "A file, a folder or a zip." };
        var command = new Command("inspect", "Prints what an image, a series or a DICOM-RT case holds, as JSON.") { path };
        command.SetAction(parsed => terminal.Output.WriteLine(Inspect(catalog, parsed.GetRequiredValue(path))));
        return command;
    }

    private static string Inspect(ExperimentCatalog catalog, string name)
    {
        using var locator = new FolderLocator(Environment.CurrentDirectory);
        var path = locator.Locate(name, "");
        var found = locator.InUsersTerms(() => catalog.Problems.Select(entry => entry.Inspect(path)).FirstOrDefault(json => json is not null));
        found ??= locator.InUsersTerms(() => JsonSerializer.SerializeToNode(ImageSummary.Of(ImageFile.Read(path)), JsonSerializerOptions.Web));
        return found!.ToJsonString(ResultJson.Readable);
    }
}
