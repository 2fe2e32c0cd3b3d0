namespace Gomea.Experiments.Files;

/// <summary>One thing that is wrong with an experiment.</summary>
/// <param name="Path">The place, such as <c>problems[0].dimension</c>; empty for the whole file.</param>
internal sealed record InputError(string Path, string Message)
{
    public override string ToString() => Path.Length == 0 ? Message : $"{Path}: {Message}";
}

/// <summary>What submitting an experiment would give.</summary>
internal sealed record ExperimentCheck(int RunCount, IReadOnlyList<InputError> Errors);
