using System.Collections.Concurrent;
using System.Reflection;
using Gomea.Optimization;

namespace Gomea.Experiments.Resuming;

/// <summary>Names the types in a checkpoint, and describes their fields so that a later version can tell whether they are still the same.</summary>
internal static class SavedTypes
{
    public const BindingFlags Own = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    private static readonly ConcurrentDictionary<Type, FieldInfo[]> Fields = new();

    // Nothing that reads files or starts programs is made from a checkpoint.
    private static readonly string[] Searching =
    [
        "Gomea.Optimization", "Gomea.Compute", "Gomea.Benchmarks", "Gomea.Brachytherapy", "Gomea.Registration", "Gomea.Experiments.Running", "Gomea.Experiments.Devices",
        "Gomea.Experiments.Catalog.Expensive", "Gomea.Experiments.Catalog.Registration", "Gomea.Experiments.Results",
    ];

    public static bool IsOurs(Type type) => type.Assembly.GetName().Name!.StartsWith("Gomea.", StringComparison.Ordinal);

    /// <summary>Whether the type belongs to a search. The compiler's own collections have no namespace.</summary>
    public static bool IsSearchState(Type type) => IsOurs(type) && (type.Namespace is not { } space || Searching.Any(known => space.StartsWith(known, StringComparison.Ordinal)));

    /// <summary>Those of base types too, in an order that does not depend on the source's.</summary>
    public static FieldInfo[] FieldsOf(Type type) => Fields.GetOrAdd(type, static type =>
    [
        .. type.BaseType is { } parent ? FieldsOf(parent) : [],
        .. type.GetFields(Own).Where(field => !field.IsDefined(typeof(UnsavedAttribute))).OrderBy(field => field.Name, StringComparer.Ordinal),
    ]);

    /// <summary>A name without the assemblies' versions.</summary>
    public static string NameOf(Type type) => $"{Unqualified(type)}, {type.Assembly.GetName().Name}";

    public static Type Named(string name) => Type.GetType(name, throwOnError: false) ?? throw CheckpointException.OtherVersion();

    /// <summary>The names and types of all that is saved for one of our types, through structs, arrays and type arguments.</summary>
    public static string LayoutOf(Type type) =>
        type.IsArray ? Within(type.GetElementType()!)
        : !IsOurs(type) ? string.Join(',', type.GenericTypeArguments.Select(Within))
        : type.IsEnum ? string.Join(',', Enum.GetNames(type).Select(name => Enum.Format(type, Enum.Parse(type, name), "D") + name))
        : string.Join(';', (type.IsValueType ? type.GetFields(Own) : FieldsOf(type)).Select(field => $"{field.Name}:{field.FieldType}{{{Within(field.FieldType)}}}"));

    private static string Within(Type type) => type.IsValueType ? LayoutOf(type) : "";

    private static string Unqualified(Type type) =>
        type.IsSZArray ? $"{Unqualified(type.GetElementType()!)}[]"
        : type.IsConstructedGenericType ? $"{type.GetGenericTypeDefinition().FullName}[{string.Join(',', type.GenericTypeArguments.Select(argument => $"[{NameOf(argument)}]"))}]"
        : type.FullName!;
}
