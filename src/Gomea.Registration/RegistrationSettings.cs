using Gomea.Registration.Objectives;

namespace Gomea.Registration;

/// <summary>The global transformation that is found before the meshes deform. It costs no deformation.</summary>
internal enum PreAlignmentKind
{
    Affine,
    Rigid,
    None,
}

/// <summary>Which meshes move.</summary>
internal enum MeshKind
{
    /// <summary>Both, as in the dissertation.</summary>
    Dual,

    /// <summary>Only the one over the moving image, as in Bosman and Alderliesten (2012).</summary>
    Single,
}

/// <summary>The choices that define the model, and with it what a solution's variables and objectives mean.</summary>
internal sealed record RegistrationSettings
{
    public SimilarityMeasure Similarity { get; init; }

    public PreAlignmentKind PreAlignment { get; init; }

    public bool NormaliseIntensities { get; init; } = true;

    public MeshKind Mesh { get; init; }

    /// <summary>The vertices along the longest side of the finest mesh. Null derives them from the voxel size.</summary>
    public int? GridPoints { get; init; }

    /// <summary>The number of meshes, each with cells half the size of the one before.</summary>
    public int? Levels { get; init; }

    /// <summary>The most places at which one evaluation compares the images. Larger images are smoothed and subsampled.</summary>
    public int MostSamples { get; init; } = 1_500_000;
}
