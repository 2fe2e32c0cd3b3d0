using Gomea.Experiments.Services;
using Gomea.Experiments.Store;
using Microsoft.EntityFrameworkCore.Design;

namespace Gomea.Migrations.Sqlite;

/// <summary>Lets <c>dotnet ef migrations add NAME --project migrations/Sqlite</c> see the model. It opens no database.</summary>
internal sealed class DesignTimeFactory : IDesignTimeDbContextFactory<GomeaDbContext>
{
    public GomeaDbContext CreateDbContext(string[] args) => GomeaDbContext.Open(new ServerSettings());
}
