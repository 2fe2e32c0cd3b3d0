using Gomea.Optimization.Algorithms.Baselines;

namespace Gomea.Brachytherapy.Planning;

/// <summary>L-BFGS with backtracking, driven from outside so that many descents can share each evaluation.</summary>
internal sealed class LbfgsDescent(double[] start)
{
    private const int Memory = 12;
    private const double SufficientDecrease = 1e-4;
    private const double FirstStepShare = 0.01;
    private const double Backtrack = 0.3;
    private const double ShortestStep = 1e-3;

    private readonly List<CurvaturePair> history = [];
    private double value = double.PositiveInfinity;
    private double[] gradient = [];
    private double[] direction = [];
    private double stepLength;

    /// <summary>The lowest point so far.</summary>
    public double[] Best { get; private set; } = start;

    /// <summary>The point to evaluate next.</summary>
    public double[] Trial { get; private set; } = start;

    /// <summary>Takes the value and the gradient at <see cref="Trial"/>, and moves it.</summary>
    public void Tell(double trialValue, double[] trialGradient)
    {
        if (gradient.Length == 0 || trialValue <= value + SufficientDecrease * stepLength * Dot(gradient, direction))
        {
            Remember(trialGradient);
            (Best, value, gradient) = (Trial, trialValue, trialGradient);
            (direction, stepLength) = (Direction(), 1);
        }
        else if ((stepLength *= Backtrack) < ShortestStep && history.Count > 0)
        {
            history.Clear();
            (direction, stepLength) = (Direction(), 1);
        }

        Trial = Sum(Best, stepLength, direction);
    }

    private static double Dot(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        var sum = 0.0;
        for (var index = 0; index < first.Length; index++)
        {
            sum += first[index] * second[index];
        }

        return sum;
    }

    private static double[] Sum(double[] first, double factor, double[] second)
    {
        var sum = new double[first.Length];
        for (var index = 0; index < sum.Length; index++)
        {
            sum[index] = first[index] + factor * second[index];
        }

        return sum;
    }

    private void Remember(double[] trialGradient)
    {
        if (gradient.Length == 0)
        {
            return;
        }

        var (step, change) = (Sum(Trial, -1, Best), Sum(trialGradient, -1, gradient));
        if (Dot(step, change) is > 1e-14 and var curvature)
        {
            history.Add(new CurvaturePair(step, change, curvature));
            history.RemoveRange(0, Math.Max(0, history.Count - Memory));
        }
    }

    private double[] Direction()
    {
        var scale = history.Count > 0 ? 1 : FirstStepShare * Math.Sqrt(Dot(Best, Best) / Math.Max(Dot(gradient, gradient), 1e-30));
        var descent = Array.ConvertAll(gradient, component => -scale * component);
        if (history.Count > 0)
        {
            TwoLoopRecursion.Apply(history, descent, Dot);
        }

        return descent;
    }
}
