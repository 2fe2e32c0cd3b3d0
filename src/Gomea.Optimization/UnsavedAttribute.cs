namespace Gomea.Optimization;

/// <summary>A checkpoint saves every field of a search but these, which are empty after it is read.</summary>
[AttributeUsage(AttributeTargets.Field)]
internal sealed class UnsavedAttribute : Attribute;

/// <summary>Fills its <see cref="UnsavedAttribute"/> fields again once a whole checkpoint has been read, perhaps for another number of threads.</summary>
internal interface IRestorable
{
    void Restored();
}
