using Gomea.Optimization;

// Rosenbrock in 1,000 variables: term i reads x[i] and x[i + 1].
var result = Minimizer.MinimizeSum(
    dimension: 1000,
    variablesOfTerms: Enumerable.Range(0, 999).Select(i => new[] { i, i + 1 }),
    term: (_, x) => 100 * Math.Pow(x[1] - x[0] * x[0], 2) + Math.Pow(1 - x[0], 2),
    new MinimizerOptions { InitialRange = [(-115, -100)], Target = 1e-10 });

Console.WriteLine($"f = {result.Solutions[0].Objectives[0]:G3} after {result.Evaluations:N0} evaluations");
