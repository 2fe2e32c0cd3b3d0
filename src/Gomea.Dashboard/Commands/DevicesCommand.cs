using System.CommandLine;
using Gomea.Benchmarks.Devices;
using Gomea.Compute;
using Gomea.Compute.Checks;
using Gomea.Dashboard.Components.Common;
using Gomea.Dashboard.Components.Devices;
using Gomea.Experiments.Devices;

namespace Gomea.Dashboard.Commands;

internal static class DevicesCommand
{
    public static Command Define(Terminal terminal)
    {
        var benchmark = new Option<bool>("--benchmark") { Description = "Also measures each GPU's speed-up over the CPU, or the emulator's where there is none." };
        var threads = SharedOptions.Threads();
        var command = new Command("devices", "Lists the devices, and tests their kernels against the CPU path.") { benchmark, threads };
        command.SetAction(parsed => Survey(
            new DeviceSurvey(DeviceSet.OfThisMachine, parsed.GetValue(threads) ?? Environment.ProcessorCount), parsed.GetValue(benchmark), terminal.Output));
        return command;
    }

    public static int Survey(DeviceSurvey survey, bool benchmark, TextWriter output)
    {
        output.WriteLine($"CPU: {survey.Cpu}");
        if (survey.Absence is { } absence)
        {
            output.WriteLine($"GPU: none. {absence}");
        }

        var allPassed = true;
        foreach (var device in survey.All)
        {
            output.WriteLine($"\n{device.Name}: {DeviceText.Summary(device)}");
            output.Flush();
            var passed = device.Description.Obstacle is { } obstacle ? Unusable(obstacle, output) : WriteTests(survey.Test(device), output);
            allPassed &= passed || device.Description.Obstacle is not null;
            if (benchmark && passed && (!device.Description.IsEmulated || survey.Absence is not null))
            {
                allPassed &= WriteMap(survey, device, output);
            }
        }

        return allPassed ? ExitCode.Success : ExitCode.Failed;
    }

    private static bool Unusable(string obstacle, TextWriter output)
    {
        output.WriteLine($"  Not used: {obstacle}");
        return false;
    }

    private static bool WriteTests(IReadOnlyList<SelfTest> tests, TextWriter output)
    {
        foreach (var test in tests)
        {
            foreach (var check in test.Checks)
            {
                output.WriteLine($"  {(check.Passed ? "passed" : "FAILED")}  {$"{test.Family}: {check.Name}",-52}  difference {DeviceText.Error(check.Error)}, allowed {DeviceText.Error(check.Tolerance)}");
            }

            if (test.Fault is { } fault)
            {
                output.WriteLine($"  FAILED  {test.Family}: {fault}");
            }
        }

        return tests.All(test => test.Passed);
    }

    private static bool WriteMap(DeviceSurvey survey, ComputeDevice device, TextWriter output)
    {
        output.WriteLine($"\n  {DeviceText.MapCaption}{(device.Description.IsEmulated ? " " + DeviceSurvey.EmulatorCaution : "")}");
        output.WriteLine("  Rows: subfunctions in a partial evaluation. Columns: operations in a subfunction.");
        output.Flush();
        try
        {
            var cells = survey.Measure(device, null, default).ToDictionary(cell => (cell.Subfunctions, cell.Operations), cell => DeviceText.Factor(cell.Factor));
            void WriteRow(string head, Func<int, string> cell) => output.WriteLine($"  {head,6}{string.Concat(SpeedUpMap.OperationCounts.Select(operations => $"{cell(operations),9}"))}");
            WriteRow("", operations => Display.Count(operations));
            foreach (var subfunctions in SpeedUpMap.SubfunctionCounts)
            {
                WriteRow(Display.Count(subfunctions), operations => cells.GetValueOrDefault((subfunctions, operations), "-"));
            }

            return true;
        }
        catch (DeviceException fault)
        {
            output.WriteLine($"  FAILED  {fault.Message}");
            return false;
        }
    }
}
