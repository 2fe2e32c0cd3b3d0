using System.CommandLine;
using Gomea.Experiments.Catalog;
using Gomea.Experiments.Files;
using Gomea.Experiments.Results;
using Gomea.Optimization;

namespace Gomea.Dashboard.Commands;

internal static class ListCommand
{
    public static Command Define(ExperimentCatalog catalog, Terminal terminal)
    {
        var name = new Argument<string?>("NAME") { Description = "A problem or an algorithm, to see its options.", Arity = ArgumentArity.ZeroOrOne };
        var format = new Option<string>("--format") { Description = "The whole catalog as a page, or as the experiment file's JSON Schema.", DefaultValueFactory = _ => "text" };
        format.AcceptOnlyFromAmong("text", "markdown", "schema");
        var command = new Command("list", "Lists the problems and the algorithms.") { name, format };
        command.SetAction(parsed => terminal.Output.Write((parsed.GetValue(name), parsed.GetValue(format)) switch
        {
            ({ } entry, _) => CatalogText.Details(Find(catalog, entry)),
            (_, "markdown") => CatalogText.Markdown(catalog),
            (_, "schema") => ExperimentSchema.Of(catalog).ToJsonString(ResultJson.Readable) + "\n",
            _ => CatalogText.Overview(catalog),
        }));
        return command;
    }

    private static CatalogEntry Find(ExperimentCatalog catalog, string name)
    {
        string[] names = [.. catalog.Entries.Select(entry => entry.Name)];
        var known = KnownNames.Find(name, names) ?? throw new InputException(KnownNames.Unknown("problem or algorithm", name, names));
        return catalog.Entries.First(entry => entry.Name == known);
    }
}
