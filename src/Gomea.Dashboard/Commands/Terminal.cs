using Gomea.Experiments.Results;

namespace Gomea.Dashboard.Commands;

/// <summary>Where a command writes: results to <paramref name="Output"/>, everything else to <paramref name="Error"/>.</summary>
/// <param name="Width">The columns of the screen that shows <paramref name="Error"/>, or null where that is not a screen.</param>
internal sealed record Terminal(TextWriter Output, TextWriter Error, int? Width = null) : IAsyncDisposable
{
    private const int UsualWidth = 80;

    public static Terminal OfProcess() => new(
        Console.IsOutputRedirected ? CsvOutput.WriterOn(Console.OpenStandardOutput()) : Console.Out,
        Console.Error,
        Console.IsErrorRedirected ? null : Console.WindowWidth is > 0 and var width ? width : UsualWidth);

    public async ValueTask DisposeAsync() => await Output.FlushAsync();
}
