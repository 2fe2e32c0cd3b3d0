namespace Gomea.Optimization.Archive;

/// <summary>An optimizer whose front can be read, variables and all, between two steps. Looking changes nothing.</summary>
internal interface IHoldsArchive
{
    ElitistArchive Archive { get; }
}
