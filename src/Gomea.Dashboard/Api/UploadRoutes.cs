using System.Runtime.CompilerServices;
using Gomea.Experiments.Data;
using Gomea.Experiments.Services;
using Gomea.Optimization;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;

namespace Gomea.Dashboard.Api;

internal static class UploadRoutes
{
    public static void Map(RouteGroupBuilder routes)
    {
        routes.MapPost("/imports", ImportAsync).Accepts<IFormFileCollection>("multipart/form-data", "*/*").WithSummary("Stores a bundle, a result folder, or IOHprofiler or COCO results, as an experiment.");
        routes.MapPost("/uploads", (HttpRequest request, UploadStore uploads, CancellationToken cancellation) => uploads.SaveAsync(FilesOf(request, cancellation), cancellation))
            .Accepts<IFormFileCollection>("multipart/form-data", "*/*").WithSummary("Stores files, or zips, as one upload whose id an experiment can name.");
    }

    private static async Task<Created<CreatedExperiment>> ImportAsync(HttpRequest request, ExperimentExchange exchange, CancellationToken cancellation)
    {
        var id = await exchange.ImportAsync(FilesOf(request, cancellation), cancellation);
        return TypedResults.Created($"/api/experiments/{id}", new CreatedExperiment(id));
    }

    private static async IAsyncEnumerable<UploadFile> FilesOf(HttpRequest request, [EnumeratorCancellation] CancellationToken cancellation)
    {
        request.LimitBody(UploadLimits.MostBytes);
        var boundary = MediaTypeHeaderValue.TryParse(request.ContentType, out var type) ? HeaderUtilities.RemoveQuotes(type.Boundary).Value : null;
        var reader = new MultipartReader(boundary ?? throw new InputException("Send the files as multipart/form-data, as 'curl -F file=@case.zip' does."), request.Body);
        while (await NextAsync(reader, cancellation) is { } section)
        {
            if (section.AsFileSection() is { } file)
            {
                yield return new UploadFile(file.FileName, () => section.Body);
            }
        }
    }

    private static async Task<MultipartSection?> NextAsync(MultipartReader reader, CancellationToken cancellation)
    {
        try
        {
            return await reader.ReadNextSectionAsync(cancellation);
        }
        catch (Exception exception) when (exception is InvalidDataException or IOException and not BadHttpRequestException)
        {
            throw new InputException($"The form is damaged. {exception.Message}", exception);
        }
    }
}
