using System.Security.Cryptography;
using Gomea.Experiments.Catalog.Expensive;
using Gomea.Experiments.Data;
using Gomea.Experiments.Files;
using Gomea.Experiments.Options;
using Gomea.Experiments.Results;
using Gomea.Optimization;
using Gomea.Optimization.Problems;

namespace Gomea.Experiments.Catalog.External;

internal sealed record ExternalOptions
{
    [Option("The name of a program that the machine's owner has declared.", WhenAbsent = "the only one")]
    public string? Program { get; init; }

    [Option(OwnProblem.InitialHelp, WhenAbsent = "the program's own")]
    public IReadOnlyList<Interval>? InitialRange { get; init; }

    [Option(ExpensiveSetup.ReuseHelp, Advanced = true)]
    public bool Reuse { get; init; } = true;
}

/// <summary>An experiment only names a program. Its command comes from <see cref="MachineSettings"/>, and so never from a request.</summary>
internal sealed class ExternalEntry(MachineSettings machine) : ProblemEntry<ExternalOptions>, INeedsMachine
{
    public const string HowToDeclare = "The machine's owner declares them under Gomea:Programs in the data folder's appsettings.json, or in a file given with --programs.";

    public override string Name => "external";

    public override string Title => "External program";

    public override string Summary => "A simulator in any language, which reads variables and prints objectives.";

    public override string Category => OwnProblem.Category;

    public override bool IsMultiObjective => false;

    public override bool HasAnyNumberOfObjectives => true;

    public override bool IsExpensive => true;

    public IReadOnlyDictionary<string, ExternalProgram> Programs => field ??= ExternalPrograms.Read(machine);

    public ProblemEntry On(MachineSettings settings) => new ExternalEntry(settings);

    public override ProblemSetup Open(ExternalOptions options)
    {
        string[] names = [.. Programs.Keys];
        var name = (names, options.Program) switch
        {
            ([], _) => throw new InputException($"There are no external programs. {HowToDeclare}"),
            ([var only], null) => only,
            (_, null) => throw new InputException($"Choose a 'program': {string.Join(", ", names)}."),
            (_, var typed) => (Programs.ContainsKey(typed) ? typed : KnownNames.Find(typed, names)) ?? throw new InputException(KnownNames.Unknown("program", typed, names)),
        };
        return new Setup(options with { Program = name }, Programs[name], options.Reuse ? machine.Blobs : null);
    }

    private sealed class Setup(ExternalOptions options, ExternalProgram program, IBlobStore? blobs) : ExpensiveSetup(blobs)
    {
        private const long LargestScript = 64 << 20;

        public override object Options => options;

        public override IReadOnlyList<Objective> Objectives { get; } = [.. program.Objectives.Select(name => new Objective(name))];

        public override int VariableCount => program.Dimension;

        protected override SearchRanges Ranges { get; } = OwnProblem.Ranges(program.Dimension, program.Bounds, options.InitialRange ?? program.InitialRange);

        // The content of the files that the command names counts, so that an edited script is evaluated anew.
        protected override IEnumerable<string> Identity =>
            [program.Folder, program.Version, $"{program.Constrained}", .. program.Objectives, .. program.Command.SelectMany(word => new[] { word, ContentOf(word) })];

        public override Problem CreateProblemToCheck()
        {
            ProcessGroup.Locate(program);
            return base.CreateProblemToCheck();
        }

        protected override int AtOnce(int threads) => program.Parallel ?? threads;

        protected override bool IsUsable(Evaluation stored) => base.IsUsable(stored) && !(stored.TimeoutSeconds < program.TimeoutSeconds);

        protected override IEvaluator CreateEvaluator(int atOnce) => new Copies(program, atOnce);

        private string ContentOf(string word)
        {
            var path = Path.Combine(program.Folder, word);
            if (!File.Exists(path) || new FileInfo(path).Length is 0 or > LargestScript)
            {
                return "";
            }

            using var file = File.OpenRead(path);
            return Convert.ToHexString(SHA256.HashData(file));
        }
    }

    /// <summary>A copy of the program for each worker, started when it is first needed and again after it has ended.</summary>
    private sealed class Copies(ExternalProgram program, int count) : IEvaluator
    {
        private readonly RunningProgram?[] running = new RunningProgram[count];

        public Evaluation Evaluate(double[] variables, int worker, CancellationToken cancellation)
        {
            Evaluation? result = null;
            while (result is null)
            {
                var copy = running[worker] ??= new RunningProgram(program, worker);
                try
                {
                    result = copy.Evaluate(variables, cancellation);
                }
                finally
                {
                    if (!copy.IsSound)
                    {
                        running[worker] = null;
                        copy.Dispose();
                    }
                }
            }

            return result;
        }

        public void Dispose()
        {
            Parallel.ForEach(running, copy => copy?.Dispose());
            Array.Clear(running);
        }
    }
}
