using Gomea.Imaging;
using Gomea.Registration.Phantom;

namespace Gomea.Registration.Tests.Phantom;

public sealed class PhantomModelTests
{
    private static readonly PhantomCase Case = GeneratedAnatomy.Case;
    private static readonly PhantomModel Free = new(Case.Source, null, 12), Held = new(Case.Source, Case.Applicator, 12);
    private static readonly double OwnFilling = Case.Source[Organs.Bladder].VolumeCc - PhantomModel.BladderWallCc;

    [Fact]
    public void Without_loads_the_organs_stay_as_they_are() =>
        Assert.All([Organs.Bladder, Organs.Uterus], organ => Assert.Equal(1, Simulate(Free, 1, 0, 0, 0, 0, 0, 0, 0, 1, OwnFilling).Dice(organ, Case.Source[organ])));

    [Theory]
    [InlineData(20)]
    [InlineData(500)]
    public void A_stiff_bladder_takes_the_volume_of_its_filling(double fillingCc) =>
        Assert.Equal(1, 0.008 * Simulate(Free, 1, 0, 0, 0, 0, 0, 0, 0, 11, fillingCc).Count(Organs.Bladder) / (PhantomModel.BladderWallCc + fillingCc), 0.03);

    [Fact]
    public void A_full_bladder_pushes_the_uterus_away_and_does_not_enter_it()
    {
        var full = Simulate(Free, 1, 0, 0, 0, 0, 0, 0, 0, 5, 600);

        Assert.InRange(full.Dice(Organs.Uterus, Case.Source[Organs.Uterus]), 0.5, 0.9);
        Assert.InRange(full.Intersection, 0, 0.025);
    }

    [Fact]
    public void Padding_widens_the_vagina_by_its_thickness()
    {
        static int WidthMm(SimulatedLabels labels) =>
            Enumerable.Range(0, 60).Max(y => Enumerable.Range(-50, 100).Count(x => labels.Contains(Organs.Uterus, new Vector3D(x + 0.5, y, 32))));

        Assert.InRange(WidthMm(Simulate(Free, 10, 0, 0, 0, 20, 20, 20, 20, 1, 0)) - WidthMm(Simulate(Free, 10, 0, 0, 0, 0, 0, 0, 0, 1, 0)), 16, 24);
    }

    [Fact]
    public void The_applicator_draws_the_uterus_onto_itself_and_a_force_bends_it()
    {
        var (tip, left) = (new Vector3D(5, 21, 104), new Vector3D(27, 5, 121));
        bool Surrounds(SimulatedLabels labels) => labels.Contains(Organs.Uterus, tip + new Vector3D(0, 12, 0)) && labels.Contains(Organs.Uterus, tip - new Vector3D(0, 12, 0));

        Assert.False(Surrounds(Simulate(Free, 1, 0, 0, 0, 0, 0, 0, 0, 1, 0)));
        Assert.True(Surrounds(Simulate(Held, 1, 0, 0, 0, 0, 0, 0, 0, 1, 0)));
        Assert.True(Simulate(Held, 1, 1, 0, 0, 0, 0, 0, 0, 1, 0).Contains(Organs.Uterus, left));
        Assert.False(Simulate(Held, 1, -1, 0, 0, 0, 0, 0, 0, 1, 0).Contains(Organs.Uterus, left));
    }

    [Fact]
    public void The_hidden_parameters_fit_on_a_coarser_mesh_and_the_source_does_not()
    {
        var (fitted, tight) = (Simulate(Held, GeneratedAnatomy.Hidden), SimulatedLabels.Of(Held, Held.Simulate(new(GeneratedAnatomy.Hidden), 5e-4)!, Case.Target[0].Grid)!);
        var unmoved = SimulatedLabels.Of(Held, Held.Mesh.Nodes, Case.Target[0].Grid)!;
        foreach (var (organ, target) in Case.Target.Index())
        {
            Assert.InRange(fitted.Dice(organ, target), 0.92, 0.999);
            Assert.Equal(tight.Dice(organ, target), fitted.Dice(organ, target), 0.005);
            Assert.InRange(unmoved.Dice(organ, target), 0.2, 0.7);
        }
    }

    private static SimulatedLabels Simulate(PhantomModel model, params double[] parameters) => Case.Simulate(model, parameters) is var (labels, failure) && labels is not null
        ? labels
        : throw new InvalidOperationException(failure);
}
