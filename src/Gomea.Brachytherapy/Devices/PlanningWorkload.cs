using Gomea.Brachytherapy.Dosimetry;
using Gomea.Brachytherapy.Planning;
using Gomea.Brachytherapy.Protocols;
using Gomea.Compute;
using Gomea.Compute.Checks;
using Gomea.Optimization.Problems;
using Gomea.Optimization.Threading;

namespace Gomea.Brachytherapy.Devices;

/// <summary>Treatment planning with the dose rates and the population's doses on a device.</summary>
internal static class PlanningWorkload
{
    public static KernelFamily Kernels { get; } = new("Brachytherapy", DoseCheck.Run);

    public static DeviceWorkload Of(PlanningProblem problem) => new(problem, Kernels, (double)problem.Settings.DosePoints * problem.Dimension, session => Load(problem, session));

    private static Func<int, WorkerTeam, Population> Load(PlanningProblem problem, DeviceSession session)
    {
        var rates = new DeviceDoseRates(session, problem.Case.Calculator, problem.Active.Indices, [.. problem.Matrix.Groups.Select(group => group.Points)]);
        return (size, workers) => new PlanPopulation(problem, new GoalDoses(problem.Matrix, rates, size), size, workers);
    }

    /// <summary>Asks one query for each goal and each group of its organ.</summary>
    private sealed class GoalDoses : IPopulationDoses
    {
        private readonly DoseRateMatrix matrix;
        private readonly (int Goal, int Group)[] asked;
        private readonly DeviceDoses doses;
        private readonly double[] amounts;

        public GoalDoses(DoseRateMatrix matrix, DeviceDoseRates rates, int size)
        {
            (this.matrix, amounts) = (matrix, new double[size * matrix.Goals.Count]);
            asked = [.. matrix.GroupsOfGoal.SelectMany((groups, goal) => groups.Take(IsVolume(goal) ? groups.Length : 1).Select(group => (goal, group)))];
            doses = new DeviceDoses(rates, Array.ConvertAll(asked, each => QueryFor(each.Goal, each.Group)), size);
        }

        public void Replace(TimeMatrix seconds, ReadOnlySpan<int> planSlots) => Record(doses.Replace(seconds, planSlots), planSlots);

        public void Try(TimeMatrix changes, ReadOnlySpan<int> planSlots) => Record(doses.Try(changes, planSlots), planSlots);

        public void Keep(TimeMatrix changes, ReadOnlySpan<int> planSlots) => doses.Keep(changes, planSlots);

        public double Amount(int slot, int goal) => amounts[slot * matrix.Goals.Count + goal];

        public bool CopyFrom(IPopulationDoses other, int from, int to)
        {
            if (other is GoalDoses source)
            {
                doses.CopyFrom(source.doses, from, to);
            }

            return other is GoalDoses;
        }

        private bool IsVolume(int goal) => matrix.Goals[goal].Kind == IndexKind.Volume;

        private DoseQuery QueryFor(int goal, int group)
        {
            var (first, count) = matrix.PointsOf(group).GetOffsetAndLength(matrix.PointCount);
            return IsVolume(goal) ? new(first, count, -1, (float)matrix.Goals[goal].Level) : new(first, count, matrix.RankOf(goal));
        }

        private void Record(ReadOnlySpan<int> answers, ReadOnlySpan<int> planSlots)
        {
            var at = 0;
            foreach (var slot in planSlots)
            {
                var own = amounts.AsSpan(slot * matrix.Goals.Count, matrix.Goals.Count);
                own.Clear();
                foreach (var (goal, group) in asked)
                {
                    var answer = answers[at++];
                    own[goal] += IsVolume(goal) ? answer * matrix.Groups[group].CcPerPoint : BitConverter.Int32BitsToSingle(answer);
                }
            }
        }
    }
}
