using Gomea.Experiments.Store;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Design;

namespace Gomea.Migrations.Sqlite;

/// <summary>Lets <c>dotnet ef migrations add NAME --project migrations/Sqlite</c> see the model.</summary>
internal sealed class DesignTimeFactory : IDesignTimeDbContextFactory<GomeaDbContext>
{
    public GomeaDbContext CreateDbContext(string[] args)
    {
        var options = new DbContextOptionsBuilder<GomeaDbContext>();
        GomeaDbContext.UseFile(options, ":memory:");
        return new GomeaDbContext(options.Options);
    }
}
