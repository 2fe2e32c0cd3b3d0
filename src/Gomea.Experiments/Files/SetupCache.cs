using Gomea.Experiments.Catalog;

namespace Gomea.Experiments.Files;

/// <summary>The problems that were opened last, so that a case is read once for its check, its runs and its viewer.</summary>
internal sealed class SetupCache
{
    private const int Capacity = 8;

    private readonly OrderedDictionary<string, Lazy<ProblemSetup>> setups = [];

    public ProblemSetup GetOrAdd(string key, Func<ProblemSetup> open)
    {
        Lazy<ProblemSetup>? setup;
        lock (setups)
        {
            if (!setups.Remove(key, out setup) && setups.Count == Capacity)
            {
                setups.RemoveAt(0);
            }

            setups[key] = setup ??= new Lazy<ProblemSetup>(open);
        }

        try
        {
            return setup.Value;
        }
        catch
        {
            lock (setups)
            {
                setups.Remove(key);
            }

            throw;
        }
    }
}
