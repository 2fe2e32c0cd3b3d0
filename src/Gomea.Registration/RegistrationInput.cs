using Gomea.Imaging;
using Gomea.Registration.Objectives;

namespace Gomea.Registration;

/// <summary>All that a search may see of an image pair. Validation data is not part of it.</summary>
internal sealed record RegistrationInput(VoxelImage Fixed, VoxelImage Moving)
{
    /// <summary>1 where the images are compared and 0 elsewhere, on the fixed image's grid.</summary>
    public VoxelImage? FixedMask { get; init; }

    /// <summary>Landmark pairs and contours, in world millimetres.</summary>
    public IReadOnlyList<PointGroup> Guidance { get; init; } = [];

    /// <summary>A factor on the elasticity constants for each place in the fixed image, on any grid.</summary>
    public VoxelImage? Stiffness { get; init; }

    public int Dimension => Fixed.Grid.Dimension;
}
