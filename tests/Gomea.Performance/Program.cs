using System.Globalization;
using Gomea.Performance;
using Gomea.Performance.Suites;

// With no arguments every case runs but the long ones; otherwise those whose "suite/case" name starts with an argument.
// A long case, or a group of them such as "linkage/auto", must be named in full.
CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
(string Name, IEnumerable<PerformanceCase> Cases)[] suites =
[
    ("core", CoreSuite.Cases()),
    ("linkage", LinkageSuite.Cases()),
    ("baselines", BaselineSuite.Cases()),
    ("registration", RegistrationSuite.Cases()),
    ("redistribution", RedistributionSuite.Cases()),
    ("compare", CompareSuite.Cases()),
    ("own", OwnProblemSuite.Cases()),
    ("phantom", PhantomSuite.Cases()),
    ("devices", DeviceSuite.Cases()),
    ("checkpoints", CheckpointSuite.Cases()),
    ("watch", WatchSuite.Cases()),
    ("hub", HubSuite.Cases()),
    ("cluster", ClusterSuite.Cases()),
    ("brachytherapy", BrachytherapySuite.Cases()),
];

var cases = suites.SelectMany(suite => suite.Cases.Select(each => each with { Name = $"{suite.Name}/{each.Name}" })).ToList();
var chosen = cases.FindAll(each => args.Any(name => each.Name == name || each.Name.StartsWith($"{name}/", StringComparison.Ordinal) && name.Contains('/', StringComparison.Ordinal))
    || (!each.IsLong && (args.Length == 0 || args.Any(prefix => each.Name.StartsWith(prefix, StringComparison.Ordinal)))));
if (chosen.Count == 0)
{
    cases.ForEach(each => Console.WriteLine(each.IsLong ? $"{each.Name} (long: runs only when named in full)" : each.Name));
    return args is ["--list"] ? 0 : 2;
}

using var bench = new Bench();
chosen.ForEach(bench.Run);
return bench.Misses == 0 ? 0 : 1;
