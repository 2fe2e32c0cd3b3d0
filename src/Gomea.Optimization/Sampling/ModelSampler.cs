using Gomea.Optimization.Mixing;
using Gomea.Optimization.Problems;

namespace Gomea.Optimization.Sampling;

/// <summary>Draws each solution's trial values from the model of which it is a member.</summary>
internal sealed class ModelSampler(params GaussianModel[] models) : ITrialSource
{
    public void Propose(TrialBatch batch, ref BatchRandom random)
    {
        random.Lanes.FillNormal(batch.Previous, batch.SetCount * batch.SetSize * batch.Stride);
        foreach (var model in models)
        {
            model.Transform(batch, ref random);
        }
    }
}
