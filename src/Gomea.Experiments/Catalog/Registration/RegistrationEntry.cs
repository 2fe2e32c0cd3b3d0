namespace Gomea.Experiments.Catalog.Registration;

internal sealed class RegistrationEntry : ProblemEntry<RegistrationOptions>
{
    public override string Name => "registration";

    public override string Title => "Deformable image registration";

    public override string Summary => "Fold-free, invertible maps between two 2D or 3D images that trade similarity against deformation; for research only.";

    public override string Category => "Medical";

    public override bool IsMultiObjective => true;

    public override ProblemSetup Open(RegistrationOptions options) => new RegistrationSetup(options);
}
