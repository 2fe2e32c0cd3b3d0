using Xyz = System.Runtime.Intrinsics.Vector256<double>;

namespace Gomea.Registration.Phantom.Mechanics;

/// <summary>Finds a body's static equilibrium by L-BFGS, with its rough stiffness as the first guess of the second derivatives.</summary>
internal sealed class Equilibrium(Body body)
{
    private const int Memory = 8;
    private const int MostHalvings = 25;
    private const int CalmSteps = 3;

    // Contact puts kinks into the energy, at which the proposed step does not vanish.
    private const double KinkAllowance = 20;

    private readonly Xyz[][] moves = Table(body, Memory), changes = Table(body, Memory), work = Table(body, 4);
    private readonly double[] curvatures = new double[Memory], shares = new double[Memory];

    /// <summary>Moves <paramref name="x"/> until the steps stay below <paramref name="toleranceMm"/>. Returns false if they do not.</summary>
    public bool Solve(Xyz[] x, EnvelopeMatrix stiffness, double toleranceMm, int mostIterations, CancellationToken cancellation = default)
    {
        var (gradient, direction, trial, trialGradient) = (work[0], work[1], work[2], work[3]);
        var (energy, pairs, calm) = (body.Energy(x, gradient), 0, 0);
        for (var iteration = 0; iteration < mostIterations && double.IsFinite(energy); iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            Ascent(gradient, direction, stiffness, pairs);
            var (slope, length, reach) = (Spatial.Dot(gradient, direction), 1.0, Spatial.LargestDifference(direction));
            double reached;
            for (var halvings = 0; ; halvings++, length /= 2)
            {
                Spatial.AddScaled(x, -length, direction, trial);
                reached = body.Energy(trial, trialGradient);
                if (reached <= energy - 1e-4 * length * slope + 1e-13 * Math.Abs(energy))
                {
                    break;
                }

                if (halvings == MostHalvings)
                {
                    return reach < KinkAllowance * toleranceMm;
                }
            }

            if ((calm = length * reach < toleranceMm && reach < KinkAllowance * toleranceMm ? calm + 1 : 0) == CalmSteps)
            {
                return true;
            }

            var slot = pairs % Memory;
            Spatial.AddScaled(trial, -1, x, moves[slot]);
            Spatial.AddScaled(trialGradient, -1, gradient, changes[slot]);
            curvatures[slot] = Spatial.Dot(moves[slot], changes[slot]);
            pairs = curvatures[slot] > 0 ? pairs + 1 : 0;
            trial.CopyTo(x, 0);
            (energy, gradient, trialGradient) = (reached, trialGradient, gradient);
        }

        return false;
    }

    private static Xyz[][] Table(Body body, int rows) => [.. Enumerable.Range(0, rows).Select(_ => new Xyz[body.IsHeld.Length])];

    // The two-loop recursion.
    private void Ascent(Xyz[] gradient, Xyz[] direction, EnvelopeMatrix stiffness, int pairs)
    {
        gradient.CopyTo(direction, 0);
        var oldest = Math.Max(0, pairs - Memory);
        for (var pair = pairs - 1; pair >= oldest; pair--)
        {
            var slot = pair % Memory;
            shares[slot] = Spatial.Dot(moves[slot], direction) / curvatures[slot];
            Spatial.AddScaled(direction, -shares[slot], changes[slot], direction);
        }

        stiffness.Solve(direction);
        for (var pair = oldest; pair < pairs; pair++)
        {
            var slot = pair % Memory;
            Spatial.AddScaled(direction, shares[slot] - Spatial.Dot(changes[slot], direction) / curvatures[slot], moves[slot], direction);
        }
    }
}
