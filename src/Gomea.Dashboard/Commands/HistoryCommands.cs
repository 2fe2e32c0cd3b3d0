using System.CommandLine;
using Gomea.Analysis;
using Gomea.Experiments.Services;
using Gomea.Experiments.Store.Copying;

namespace Gomea.Dashboard.Commands;

/// <summary>The commands that copy a whole history.</summary>
internal static class HistoryCommands
{
    public static Command Backup(Terminal terminal)
    {
        var file = new Option<string>("--out") { Description = "The zip file to make.", HelpName = "FILE", Required = true };
        return Define(new Command("backup", "Writes the whole history to one file, also while the server runs.") { file }, terminal, async (parsed, settings, cancellation) =>
        {
            var path = parsed.GetRequiredValue(file);
            SharedOptions.CreateFolder(SharedOptions.FolderOf(path));
            return $"Backed up {Describe(await HistoryCopy.BackUpAsync(settings, path, cancellation))} from {settings.Place} to {path}.";
        });
    }

    public static Command Restore(Terminal terminal)
    {
        var file = new Argument<string>("FILE") { Description = "A file from 'gomea backup'." };
        return Define(new Command("restore", "Fills an empty data folder or database from a backup.") { file }, terminal, async (parsed, settings, cancellation) =>
            $"Restored and verified {Describe(await HistoryCopy.RestoreAsync(parsed.GetRequiredValue(file), settings, cancellation))} in {settings.Place}.");
    }

    public static Command Move(Terminal terminal) =>
        Define(new Command("move", "Copies the data folder's SQLite history into an empty PostgreSQL database."), terminal, async (_, settings, cancellation) =>
            $"Copied and verified {Describe(await HistoryCopy.MoveAsync(settings, cancellation))} in {settings.Place}. {settings.DataFolder} is as it was. Start gomea with this database from now on.");

    private static string Describe(HistorySize size) =>
        FormattableString.Invariant($"{Wording.Count(size.Experiments, "experiment")}, {Wording.Count(size.Runs, "run")} and {Wording.Count(size.Files, "file")} ({size.Bytes / 1e6:N1} MB)");

    private static Command Define(Command command, Terminal terminal, Func<ParseResult, ServerSettings, CancellationToken, Task<string>> copy)
    {
        command.Add(SharedOptions.Data());
        command.Add(SharedOptions.Database());
        command.SetAction(async (parsed, cancellation) =>
        {
            using var interruption = new Interruption(cancellation);
            try
            {
                await terminal.Error.WriteLineAsync(await copy(parsed, SharedOptions.Settings(parsed), interruption.Token));
                return ExitCode.Success;
            }
            catch (OperationCanceledException) when (interruption.Token.IsCancellationRequested)
            {
                await terminal.Error.WriteLineAsync("gomea: Interrupted. Nothing of the copy is kept.");
                return ExitCode.Failed;
            }
        });
        return command;
    }
}
