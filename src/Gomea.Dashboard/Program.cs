using System.Globalization;
using Gomea.Dashboard.Commands;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
await using var terminal = Terminal.OfProcess();
return await CommandLine.RunAsync(args, terminal);
