using Gomea.Experiments.Catalog;
using Gomea.Experiments.Data;
using Gomea.Experiments.Files;
using Gomea.Experiments.Results;
using Gomea.Experiments.Running;
using Gomea.Optimization;

namespace Gomea.Experiments.Tests.Doubles;

/// <summary>Plans and runs experiments whose files lie in a scratch folder. Single quotes stand for double ones.</summary>
internal sealed class Bench : IDisposable
{
    private readonly FolderLocator locator;

    public Bench(ExperimentCatalog? catalog = null)
    {
        locator = new FolderLocator(Folder.Root);
        Planner = new RunPlanner(catalog ?? ExperimentCatalog.Default, locator);
    }

    public ScratchFolder Folder { get; } = new();

    public RunPlanner Planner { get; }

    public static string Json(string text) => text.Replace('\'', '"');

    public IReadOnlyList<RunSummary> Plan(string text) => Planner.Plan(Json(text)).Runs;

    public string Refusal(string text) => Assert.Throws<InputException>(() => Plan(text)).Message;

    public RunOutcome Run(string text)
    {
        using var runner = new Runner(Plan(text)[0], Planner, 1);
        runner.Advance(null, default);
        return runner.Finish();
    }

    public void Dispose()
    {
        locator.Dispose();
        Folder.Dispose();
    }
}
