namespace Gomea.Tests;

internal static class Processes
{
    /// <summary>Waits until no process runs whose id stands on a line of a file.</summary>
    public static Task AllEndedAsync(string path) =>
        Eventually.ReadAsync(() => Task.FromResult(File.Exists(path) ? File.ReadLines(path).Count(IsRunning) : 0), running => running == 0);

    // One that has ended stays listed, as a zombie, until its parent asks for it.
    private static bool IsRunning(string id)
    {
        try
        {
            return !File.ReadAllText($"/proc/{id}/stat").Contains(") Z ", StringComparison.Ordinal);
        }
        catch (IOException)
        {
            return false;
        }
    }
}
