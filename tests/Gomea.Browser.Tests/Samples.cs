namespace Gomea.Browser.Tests;

/// <summary>Small experiments whose results several tests look at.</summary>
internal static class Samples
{
    public const string Spheres = """
        { "name": "Sample spheres", "problems": [{ "name": "sphere", "dimension": [10, 20] }], "seeds": [1, 2] }
        """;

    public const string TwoObjectives = """
        { "name": "Sample front", "problems": [{ "name": "zdt1", "dimension": 10 }], "stop": { "generations": 60 } }
        """;
}
