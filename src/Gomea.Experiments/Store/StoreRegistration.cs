using Gomea.Experiments.Data;
using Gomea.Experiments.Services;
using Gomea.Experiments.Store.Postgres;
using Microsoft.Extensions.DependencyInjection;

namespace Gomea.Experiments.Store;

internal static class StoreRegistration
{
    /// <summary>Adds the database and the blobs that the <see cref="ServerSettings"/> name.</summary>
    public static IServiceCollection AddStore(this IServiceCollection services) => services
        .AddDbContextFactory<GomeaDbContext>((provider, options) => GomeaDbContext.Configure(options, provider.GetRequiredService<ServerSettings>()))
        .AddSingleton(provider => provider.GetRequiredService<ServerSettings>().CreateCache())
        .AddSingleton(provider => provider.GetRequiredService<ServerSettings>().OpenBlobs(provider.GetRequiredService<BlobCache>()))
        .AddSingleton<StoreWriter>();

    public static BlobCache CreateCache(this ServerSettings settings) => new(Path.Combine(settings.DataFolder, "cache"));

    public static IBlobStore OpenBlobs(this ServerSettings settings, BlobCache cache) =>
        settings.Postgres is { } address ? new PostgresBlobStore(new SqlSession(address), cache) : new FileBlobStore(settings.DataFolder);
}
