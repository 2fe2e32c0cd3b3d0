using System.Collections;
using System.Globalization;
using System.Reflection;

namespace Gomea.Experiments.Resuming;

/// <summary>
/// What a run makes anew from its description, and a checkpoint only points to: threads, input data, compiled formulas.
/// Each is known by its path from one of the roots, through fields that never change.
/// </summary>
internal sealed class SharedObjects(IReadOnlyList<object> roots)
{
    private const char Separator = '/';

    // Longer lists hold data, and not parts of a problem.
    private const int MostItems = 64;

    public Dictionary<object, string> FindPaths()
    {
        Dictionary<object, string> paths = new(ReferenceEqualityComparer.Instance);
        Queue<(object Value, string Path)> waiting = new(roots.Select((root, index) => (root, Step(index))));
        while (waiting.TryDequeue(out var next))
        {
            if (next.Value is ValueType || (next.Value is not string && paths.TryAdd(next.Value, next.Path)))
            {
                foreach (var (step, read) in StepsFrom(next.Value, makesLazy: false))
                {
                    if (read() is { } part)
                    {
                        waiting.Enqueue((part, $"{next.Path}{Separator}{step}"));
                    }
                }
            }
        }

        return paths;
    }

    public object At(string path) => path.Split(Separator).Aggregate((object)roots, (holder, step) =>
        StepsFrom(holder, makesLazy: true).FirstOrDefault(known => known.Step == step).Read?.Invoke() ?? throw CheckpointException.OtherVersion());

    private static string Step(int index) => index.ToString(CultureInfo.InvariantCulture);

    private static IEnumerable<(string Step, Func<object?> Read)> StepsFrom(object holder, bool makesLazy)
    {
        var type = holder.GetType();
        if (holder is IList list)
        {
            return list is IReadOnlyList<object> { Count: <= MostItems } ? Enumerable.Range(0, list.Count).Select(index => (Step(index), (Func<object?>)(() => list[index]))) : [];
        }

        if (type.IsGenericType && type.GetGenericTypeDefinition() == typeof(Lazy<>))
        {
            object? Get(string property) => type.GetProperty(property)!.GetValue(holder);
            return makesLazy || Get(nameof(Lazy<>.IsValueCreated)) is true ? [("value", () => Get(nameof(Lazy<>.Value)))] : [];
        }

        return SavedTypes.IsOurs(type)
            ? SavedTypes.FieldsOf(type).Where(IsConstant).Select(field => ($"{field.DeclaringType!.Name}.{field.Name}", (Func<object?>)(() => field.GetValue(holder))))
            : [];
    }

    // The compiler keeps a primary constructor's parameter in a field named <name>P.
    private static bool IsConstant(FieldInfo field) => !field.FieldType.IsPrimitive && (field.IsInitOnly || field.Name.EndsWith(">P", StringComparison.Ordinal));
}
