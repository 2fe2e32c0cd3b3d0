using System.CommandLine;
using System.Reflection;
using System.Text.Json;
using Gomea.Dashboard.Commands;
using Gomea.Dashboard.Tests.Access;
using Gomea.Experiments.Catalog;
using Gomea.Experiments.Options;
using Gomea.Experiments.Results;
using Gomea.Experiments.Running;
using Gomea.Experiments.Services;
using Gomea.Experiments.Studies;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Endpoints;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace Gomea.Dashboard.Tests;

/// <summary>What programs may rely on. A line of <c>Released.txt</c> may gain names, and never lose one.</summary>
public sealed class SurfaceTests(GuardedServer server) : IClassFixture<GuardedServer>
{
    [Fact]
    public void Commands_routes_and_keys_are_those_that_were_released()
    {
        var routes = server.App.Services.GetRequiredService<EndpointDataSource>().Endpoints.Cast<RouteEndpoint>()
            .Where(route => route.RoutePattern.RawText!.Split('/') is [_, "api" or "hubs" or "healthz", ..] || route.Metadata.GetMetadata<ComponentTypeMetadata>() is not null)
            .GroupBy(route => route.RoutePattern.RawText!, (path, same) => Line($"route {path}", same.SelectMany(route => route.Metadata.GetMetadata<IHttpMethodMetadata>()?.HttpMethods ?? [])));
        var catalog = ExperimentCatalog.Default.Problems.Concat<CatalogEntry>(ExperimentCatalog.Default.Algorithms)
            .GroupBy(entry => Line("", KeysOf(entry.Options)), (keys, entries) => string.Join(' ', entries.Select(entry => entry.Name)) + keys);
        var json = new[] { typeof(RunSummary), typeof(ExperimentSummary), typeof(RunUpdate), typeof(HistoryPoint), typeof(RunHistory), typeof(RunFront) }
            .Select(type => Line($"json {type.Name}", type.GetProperties(BindingFlags.Instance | BindingFlags.Public).Select(property => JsonNamingPolicy.CamelCase.ConvertName(property.Name))));
        var commands = CommandsOf("gomea", CommandLine.Define(new MachineOptions(), new Terminal(TextWriter.Null, TextWriter.Null)));
        string[] present = [.. commands, .. routes, .. catalog, .. json, Line("stop", KeysOf(StopRules.Options)), Line("study", KeysOf(StudyOptions.Options))];
        var released = File.ReadAllLines(Path.Combine(AppContext.BaseDirectory, "Released.txt"));

        Assert.True(present.ToHashSet().SetEquals(released), string.Join('\n', [.. released.Except(present).Select(line => $"- {line}"), .. present.Except(released).Select(line => $"+ {line}")]));
    }

    [Fact]
    public void Outside_the_library_only_what_a_component_shows_in_its_members_is_public()
    {
        var exported = Directory.GetFiles(AppContext.BaseDirectory, "Gomea.*.dll").Select(Path.GetFileNameWithoutExtension)
            .Where(name => name is not ("Gomea.Optimization" or "Gomea.Dashboard.Tests") && !name!.Contains("Migrations", StringComparison.Ordinal))
            .Append("gomea").SelectMany(name => Assembly.Load(name!).GetExportedTypes()).Where(type => !type.Name.StartsWith('_') && type.Name != "Program").ToHashSet();
        HashSet<Type> needed = [];
        void Need(Type? type)
        {
            if (type is not null && needed.Add(type))
            {
                Type?[] parts = [type.BaseType, type.GetElementType(), type.IsConstructedGenericType ? type.GetGenericTypeDefinition() : null, .. type.GenericTypeArguments];
                var members = exported.Contains(type) ? type.GetMethods(BindingFlags.Instance | BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic) : [];
                var shown = members.Where(method => method.IsPublic || method.IsFamily).SelectMany(method => method.GetParameters().Select(parameter => parameter.ParameterType).Append(method.ReturnType));
                Array.ForEach([.. parts, .. shown], Need);
            }
        }

        Array.ForEach([.. exported.Where(type => type.IsAssignableTo(typeof(IComponent)))], Need);
        Assert.True(exported.IsSubsetOf(needed), string.Join(' ', exported.Except(needed).Select(type => type.Name)));
    }

    private static string Line(string owner, IEnumerable<string> names) => $"{owner}: {string.Join(' ', names.Distinct().Order(StringComparer.Ordinal))}".TrimEnd();

    private static IEnumerable<string> CommandsOf(string words, Command command) =>
        [Line(words, command.Options.Select(option => option.Name)), .. command.Subcommands.SelectMany(sub => CommandsOf($"{words} {sub.Name}", sub))];

    private static IEnumerable<string> KeysOf(IEnumerable<OptionDescriptor> options) => options.SelectMany(option =>
        KeysOf((option.Item ?? option).Fields).Select(key => $"{option.Key}.{key}").Append(option.Choices.Count > 0 ? $"{option.Key}={string.Join('|', option.Choices)}" : option.Key));
}
