using Gomea.Optimization.Algorithms.SingleObjective;
using Gomea.Optimization.Sampling;

namespace Gomea.Optimization.Algorithms.Baselines;

/// <summary>
/// CMA-ES: rank-one and rank-mu updates with cumulative step-size adaptation, on a Cholesky factor that is renewed only as
/// often as the matrix changes noticeably. The separable form keeps the diagonal alone, and so learns (n + 2) / 3 times faster.
/// </summary>
internal sealed class CovarianceShape : StepShape
{
    private readonly int n;
    private readonly bool isSeparable;
    private readonly RecombinationWeights weights;
    private readonly double pathRate, stepPathRate, damping, rankOneRate, rankMuRate;
    private readonly double[] covariance, factor, path, stepPath, whitened;
    private int generations;

    public CovarianceShape(int n, RecombinationWeights weights, bool isSeparable)
    {
        (this.n, this.weights, this.isSeparable) = (n, weights, isSeparable);
        var (mu, speedUp) = (weights.EffectiveCount, isSeparable ? (n + 2) / 3.0 : 1);
        pathRate = (4 + mu / n) / (n + 4 + 2 * mu / n);
        stepPathRate = (mu + 2) / (n + mu + 5);
        damping = 1 + 2 * Math.Max(0, Math.Sqrt((mu - 1) / (n + 1)) - 1) + stepPathRate;
        rankOneRate = speedUp * 2 / (Math.Pow(n + 1.3, 2) + mu);
        rankMuRate = Math.Min(0.99 - rankOneRate, speedUp * 2 * (mu - 2 + 1 / mu) / (Math.Pow(n + 2, 2) + mu));
        (covariance, path, stepPath, whitened) = (new double[isSeparable ? n : Triangle.Length(n)], new double[n], new double[n], new double[n]);
        for (var i = 0; i < n; i++)
        {
            covariance[Diagonal(i)] = 1;
        }

        factor = [.. covariance];
    }

    public override double MeanVariance => Enumerable.Range(0, n).Average(i => covariance[Diagonal(i)]);

    public override void Transform(Span<double> step)
    {
        for (var i = n - 1; i >= 0; i--)
        {
            step[i] = isSeparable ? factor[i] * step[i] : Triangle.Dot(factor.AsSpan(Triangle.RowStart(i), i + 1), step);
        }
    }

    public override void Adapt(double[][] steps, double[] meanStep, Fitness[] ranked)
    {
        generations++;
        Whiten(meanStep);
        Cumulate(stepPath, whitened, stepPathRate, weights.EffectiveCount);
        var relativeLength = Math.Sqrt(Triangle.Dot(stepPath, stepPath)) / (Math.Sqrt(n) * (1 - 1.0 / (4.0 * n) + 1.0 / (21.0 * n * n)));

        // While the step size is far too small, the path would stretch the matrix too fast, so it only decays.
        var isStalled = relativeLength / Math.Sqrt(1 - Math.Pow(1 - stepPathRate, 2.0 * generations)) >= 1.4 + 2.0 / (n + 1);
        Cumulate(path, meanStep, pathRate, isStalled ? 0 : weights.EffectiveCount);
        AddOuterProduct(1 - rankOneRate - rankMuRate + (isStalled ? rankOneRate * pathRate * (2 - pathRate) : 0), path, rankOneRate);
        for (var rank = 0; rank < steps.Length; rank++)
        {
            AddOuterProduct(1, steps[rank], rankMuRate * weights.Values[rank]);
        }

        StepSize *= Math.Exp(Math.Min(1, stepPathRate / damping * (relativeLength - 1)));
        if (isSeparable || generations % (int)Math.Ceiling(1 / (10 * n * (rankOneRate + rankMuRate))) == 0)
        {
            Factorize();
        }
    }

    private int Diagonal(int i) => isSeparable ? i : Triangle.RowStart(i) + i;

    private void Whiten(double[] step)
    {
        for (var i = 0; i < n; i++)
        {
            whitened[i] = isSeparable && factor[i] > 0 ? step[i] / factor[i] : step[i];
        }

        if (!isSeparable)
        {
            Triangle.Solve(factor, whitened);
        }
    }

    private void AddOuterProduct(double keep, double[] vector, double weight)
    {
        for (var i = 0; i < n; i++)
        {
            if (isSeparable)
            {
                covariance[i] = keep * covariance[i] + weight * vector[i] * vector[i];
            }
            else
            {
                VectorAlgebra.Combine(covariance.AsSpan(Triangle.RowStart(i), i + 1), keep, vector, weight * vector[i]);
            }
        }
    }

    // A matrix that rounding has made singular ends this start.
    private void Factorize()
    {
        for (var i = 0; i < factor.Length; i++)
        {
            factor[i] = isSeparable ? Math.Sqrt(covariance[i]) : covariance[i];
        }

        if (!isSeparable && !Triangle.Factorize(factor, n))
        {
            StepSize = 0;
        }
    }
}
