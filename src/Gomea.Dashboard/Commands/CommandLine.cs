using System.CommandLine;
using System.CommandLine.Parsing;
using System.Data.Common;
using System.Text.RegularExpressions;
using Gomea.Experiments.Files;
using Gomea.Optimization;

namespace Gomea.Dashboard.Commands;

internal static class ExitCode
{
    public const int Success = 0;
    public const int Failed = 1;
    public const int BadInput = 2;
}

/// <summary>The <c>gomea</c> command.</summary>
internal static partial class CommandLine
{
    // A connection string in the wrong place is quoted back.
    [GeneratedRegex(@"(?<=(password|pwd) *=|://[^:/ ]*:)[^']*", RegexOptions.IgnoreCase)]
    private static partial Regex Password { get; }

    public static async Task<int> RunAsync(string[] args, Terminal terminal, CancellationToken cancellation = default)
    {
        var machine = new MachineOptions();
        var root = Define(machine, terminal);
        try
        {
            return await machine.Read(Parse(root, args)).InvokeAsync(
                new InvocationConfiguration { Output = terminal.Output, Error = terminal.Error, EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null },
                cancellation);
        }
        catch (Exception exception) when (exception is InputException or IOException or UnauthorizedAccessException or OutOfMemoryException or DbException)
        {
            await terminal.Error.WriteLineAsync($"gomea: {exception.Message}");
            return exception is InputException ? ExitCode.BadInput : ExitCode.Failed;
        }
    }

    public static RootCommand Define(MachineOptions machine, Terminal terminal)
    {
        var catalog = machine.Catalog;
        var root = new RootCommand("Runs GOMEA experiments. Without a command, serves the dashboard.")
        {
            ServeCommand.Define(new Command("serve", "Serves the dashboard and runs its queue."), terminal),
            HistoryCommands.Backup(terminal),
            HistoryCommands.Restore(terminal),
            HistoryCommands.Move(terminal),
            WorkerCommand.Define(terminal),
            RunCommand.Define(catalog, terminal),
            EvaluateCommand.Define(catalog, terminal),
            DevicesCommand.Define(terminal),
            InspectCommand.Define(catalog, terminal),
            ExportCommand.Define(catalog),
            CompareCommand.Define(terminal),
            ListCommand.Define(catalog, terminal),
            TokenCommand.Define(terminal),
        };
        ServeCommand.Define(root, terminal);
        root.Add(machine.Programs);
        return root;
    }

    private static ParseResult Parse(RootCommand root, string[] args)
    {
        var parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        var command = parsed.CommandResult.Command;
        if (parsed.Errors.Count == 0)
        {
            // Before a command, an option of the bare `gomea` would be ignored, and that may be --require-sign-in.
            return command != root && parsed.RootCommandResult.Children.OfType<OptionResult>().FirstOrDefault(given => given is { Implicit: false, Option.Recursive: false }) is { } early
                ? throw new InputException($"Put '{early.Option.Name}' after '{command.Name}'.")
                : parsed;
        }

        var message = parsed.UnmatchedTokens switch
        {
            [['-', ..] option, ..] => KnownNames.Unknown("option", option, [.. command.Options.Select(known => known.Name)]),
            [var name, ..] when command.Subcommands.Count > 0 => KnownNames.Unknown("command", name, [.. command.Subcommands.Select(known => known.Name)]),
            _ => $"{parsed.Errors[0].Message} See '{WordsOf(parsed.CommandResult)} --help'.",
        };
        throw new InputException(Password.Replace(message, "..."));
    }

    private static string WordsOf(CommandResult result) => result.Parent is CommandResult parent ? $"{WordsOf(parent)} {result.Command.Name}" : "gomea";
}
