using System.Linq.Expressions;
using System.Text.Json;
using System.Text.Json.Nodes;
using Gomea.Experiments.Data;
using Gomea.Experiments.Files;
using Gomea.Experiments.Results;
using Gomea.Experiments.Resuming;
using Gomea.Experiments.Running;
using Gomea.Experiments.Store;
using Gomea.Experiments.Work;
using Gomea.Optimization;

namespace Gomea.Experiments.Services;

/// <summary>Gives runs that have ended a larger budget. It takes the keys of an experiment's <c>stop</c>; a rule that is left out stays.</summary>
internal sealed class ExtensionService(RunLedger ledger, IRunQueue queue, UploadStore uploads)
{
    public Task ExtendRunAsync(long runId, JsonNode? stop) => ExtendAsync(run => run.Id == runId, stop, "The run cannot go on.");

    /// <summary>Extends those runs that can go on under the new rules.</summary>
    public Task ExtendExperimentAsync(long id, JsonNode? stop) => ExtendAsync(run => run.ExperimentId == id, stop, "No run can go on. To take one:");

    private async Task ExtendAsync(Expression<Func<RunRow, bool>> selection, JsonNode? stop, string refused)
    {
        InputErrors errors = new();
        var given = new OptionReader(errors).ReadGroup(JsonSerializer.SerializeToElement(stop ?? new JsonObject()), StopRules.Options, "stop");
        errors.ThrowIfAny();
        var changes = new OptionBinder(uploads, errors).Fill(new StopRules(), StopRules.Options, given, "stop");

        // Of several refusals, that of a run which has not reached its target helps most.
        string? told = null;
        var reopened = await ledger.ReopenAsync(selection, run =>
        {
            var refusal = Extension.Refusal(run, run.Stop.With(changes));
            told = run.StopReason == StopReason.Target ? told ?? refusal : refusal ?? told;
            return refusal is null ? run with { Stop = run.Stop.With(changes) } : null;
        });
        if (reopened == 0)
        {
            throw new InputException(told is null ? "Only a run that has ended can be extended." : $"{refused} {told}");
        }

        queue.Notify();
    }
}
