using System.Text.Json.Nodes;
using Gomea.Dashboard.Hosting;
using Gomea.Dashboard.Operation;
using Gomea.Experiments.Catalog;
using Gomea.Experiments.Results;
using Gomea.Experiments.Services;
using Gomea.Experiments.Store;
using Gomea.Optimization;
using Microsoft.AspNetCore.Http.Features;

namespace Gomea.Dashboard.Api;

/// <summary>The services and routes that programs use: the HTTP API and the hub.</summary>
internal static class ApiHosting
{
    public static void AddApi(this IServiceCollection services)
    {
        services.AddExperiments(provider => provider.GetRequiredService<IConfiguration>().ForServer());
        ServerHealth.AddTo(services);
        services.ConfigureHttpJsonOptions(json => ResultJson.Configure(json.SerializerOptions));
        services.Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true);
        services.AddSignalR().AddJsonProtocol(json => ResultJson.Configure(json.PayloadSerializerOptions).Converters.Add(new SharedUpdateConverter()));
        services.AddProblemDetails();
        services.AddOpenApi(openApi => openApi.AddDocumentTransformer((document, _, _) =>
        {
            document.Info.Title = "Gomea Dashboard";
            return Task.CompletedTask;
        }));
    }

    public static void MapApi(this WebApplication app)
    {
        app.UseWhen(context => context.Request.Path.StartsWithSegments("/api", StringComparison.OrdinalIgnoreCase), api => api.Use(AnswerErrorsAsync));

        app.MapGet("/healthz", ServerHealth.AnswerAsync).AllowAnonymous().WithTags("Server").WithSummary("The state of the database, the disk and the work.")
            .Produces<Health>().Produces<Health>(StatusCodes.Status503ServiceUnavailable);
        app.MapOpenApi();
        app.MapHub<RunsHub>("/hubs/runs");
        var api = app.MapGroup("/api").ProducesProblem(StatusCodes.Status400BadRequest).ProducesProblem(StatusCodes.Status404NotFound);
        api.MapGet("/schema", JsonObject (ExperimentCatalog catalog) => ExperimentSchema.Of(catalog)).WithTags("Server").WithSummary("The JSON Schema of the experiment file.");
        ExperimentRoutes.Map(api.MapGroup("/experiments").WithTags("Experiments"));
        RunRoutes.Map(api.MapGroup("/runs").WithTags("Runs"));
        WorkerRoutes.Map(api.MapGroup("").WithTags("Workers"));
        ComparisonRoutes.Map(api.MapGroup("/comparison").WithTags("Comparisons"));
        UploadRoutes.Map(api.MapGroup("").WithTags("Uploads"));
    }

    /// <summary>The value, where null stands for a 404.</summary>
    public static T OrNotFound<T>(this T? value, string what)
        where T : class => value ?? throw NotFound(what);

    public static BadHttpRequestException NotFound(string what) => new($"There is no {what}.", StatusCodes.Status404NotFound);

    public static IResult ToFile(this Download download) => Results.File(
        download.Content,
        Path.GetExtension(download.FileName) switch { ".zip" => "application/zip", ".csv" => "text/csv; charset=utf-8", _ => "application/octet-stream" },
        download.FileName);

    public static void LimitBody(this HttpRequest request, long bytes)
    {
        if (request.HttpContext.Features.Get<IHttpMaxRequestBodySizeFeature>() is { IsReadOnly: false } limit)
        {
            limit.MaxRequestBodySize = bytes;
        }
    }

    // Every error under /api is an RFC 9457 problem, whatever the client accepts.
    private static async Task AnswerErrorsAsync(HttpContext context, RequestDelegate next)
    {
        try
        {
            if (context.GetEndpoint() is null)
            {
                throw NotFound("such route");
            }

            await next(context);
            if (context.Response is { StatusCode: >= 400 and var status, HasStarted: false })
            {
                await Results.Problem(statusCode: status).ExecuteAsync(context);
            }
        }
        catch (Exception exception) when (!context.Response.HasStarted && StoreOutage.Describe(exception) is { } outage)
        {
            ApiLog.StoreIsOut(context.RequestServices.GetRequiredService<ILogger<WebApplication>>(), outage, exception.GetBaseException().Message);
            context.Response.Headers.RetryAfter = "5";
            await Results.Problem(outage, statusCode: StatusCodes.Status503ServiceUnavailable).ExecuteAsync(context);
        }
        catch (Exception exception) when (!context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested)
        {
            var status = exception is InputException ? StatusCodes.Status400BadRequest : (exception as BadHttpRequestException)?.StatusCode;
            if (status is null)
            {
                ApiLog.RequestFailed(context.RequestServices.GetRequiredService<ILogger<WebApplication>>(), exception);
            }

            await Results.Problem(status is null ? "The server's log has the cause." : exception.Message, statusCode: status).ExecuteAsync(context);
        }
    }
}

internal static partial class ApiLog
{
    [LoggerMessage(LogLevel.Error, "A request failed.")]
    public static partial void RequestFailed(ILogger logger, Exception exception);

    [LoggerMessage(LogLevel.Warning, "A request was turned away. {Outage} ({Cause})")]
    public static partial void StoreIsOut(ILogger logger, string outage, string cause);
}
