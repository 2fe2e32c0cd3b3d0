using System.CommandLine;
using Gomea.Dashboard.Access;
using Gomea.Dashboard.Hosting;

namespace Gomea.Dashboard.Commands;

internal static class TokenCommand
{
    public static Command Define(Terminal terminal)
    {
        var name = new Argument<string>("NAME") { Description = "The person or script that the token is for." };
        var data = SharedOptions.Data();
        data.Recursive = true;
        Tokens TokensOf(ParseResult parsed) =>
            new(new AccessFolder(DashboardHost.CreateBuilder(parsed.GetValue(data) is { Length: > 0 } folder ? [$"--{UserSettings.DataKey}={folder}"] : []).Configuration.DataFolder()));

        var add = new Command("add", "Makes a token and prints it, once.") { name };
        add.SetAction(parsed =>
        {
            terminal.Output.WriteLine(TokensOf(parsed).Add(parsed.GetRequiredValue(name)));
            terminal.Error.WriteLine("Keep this token: only its hash is stored. It works on the sign-in page, and in the header 'Authorization: Bearer TOKEN'.");
        });

        var list = new Command("list", "Lists the tokens' names, and when each was made.");
        list.SetAction(parsed =>
        {
            var tokens = TokensOf(parsed).List();
            foreach (var (_, entry) in tokens)
            {
                terminal.Output.WriteLine($"{entry.CreatedAt:u}  {entry.Name}");
            }

            terminal.Error.Write(tokens.Count == 0 ? "There are no tokens. Make one with 'gomea token add NAME'.\n" : "");
        });

        var revoke = new Command("revoke", "Ends a token, with its sessions and open connections.") { name };
        revoke.SetAction(parsed => TokensOf(parsed).Revoke(parsed.GetRequiredValue(name)));
        return new Command("token", "Makes, lists and revokes the tokens for signing in.") { add, list, revoke, data };
    }
}
