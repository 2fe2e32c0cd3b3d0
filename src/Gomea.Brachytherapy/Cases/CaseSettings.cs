using Gomea.Brachytherapy.Anatomy;
using Gomea.Brachytherapy.Dosimetry;
using Gomea.Brachytherapy.Protocols;

namespace Gomea.Brachytherapy.Cases;

/// <summary>The choices that decide a plan's indices. Null leaves a choice to the plan.</summary>
internal sealed record CaseSettings
{
    public Protocol Protocol { get; init; } = Protocol.AmcProstate;

    public SourceModel? Source { get; init; }

    public double? PrescriptionGy { get; init; }

    /// <summary>For an organ of the protocol: a structure's name, several joined by " + ", or "none".</summary>
    public IReadOnlyDictionary<string, string>? Structures { get; init; }

    public EndCaps EndCaps { get; init; }

    /// <summary>Whether the urethra is cut out of the targets.</summary>
    public bool ExcludeUrethra { get; init; }
}
