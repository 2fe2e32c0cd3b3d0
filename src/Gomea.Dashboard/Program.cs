using Gomea.Dashboard.Hosting;

await using var app = DashboardHost.Build(DashboardHost.CreateBuilder(args));
await app.RunAsync();
