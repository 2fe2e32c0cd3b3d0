namespace Gomea.Experiments.Options;

/// <summary>An option that is written as <c>[low, high]</c>.</summary>
internal readonly record struct Interval(double Low, double High);
