using System.Text;
using Gomea.Experiments.Catalog.Expensive;

namespace Gomea.Experiments.Catalog.External;

/// <summary>One copy of an external program, which answers one request at a time for as long as it keeps to the protocol.</summary>
internal sealed class RunningProgram : IDisposable
{
    private const int MostLineBytes = 64 << 10;
    private const long MostBytesPerEvaluation = 64 << 20;

    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2), Patience = TimeSpan.FromSeconds(10);

    private readonly ExternalProgram program;
    private readonly ProcessGroup group;
    private readonly Stream input, output;
    private readonly Task errorsRead;
    private readonly byte[] buffer = new byte[MostLineBytes];
    private int start, end;
    private long requests, printed;
    private volatile string lastErrors = "";

    public RunningProgram(ExternalProgram program, int worker)
    {
        (this.program, group) = (program, new ProcessGroup(program, worker));
        (input, output) = (group.Leader.StandardInput.BaseStream, group.Leader.StandardOutput.BaseStream);
        errorsRead = Task.Factory.StartNew(ReadErrors, group.Leader.StandardError.BaseStream, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    /// <summary>False once the program has ended or must be ended.</summary>
    public bool IsSound { get; private set; } = true;

    private bool HasFlooded => Interlocked.Read(ref printed) > MostBytesPerEvaluation;

    /// <summary>Null if the program has ended in good order after an earlier answer, so that another copy must be asked.</summary>
    public Evaluation? Evaluate(double[] variables, CancellationToken cancellation)
    {
        (IsSound, printed, lastErrors) = (false, 0, requests == 0 ? lastErrors : "");
        var answer = Task.Factory.StartNew(() => Ask(variables), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        if (Task.WaitAny([answer], (int)(1000 * program.TimeoutSeconds), cancellation) < 0)
        {
            var cause = FormattableString.Invariant($"The program gave no answer within {program.TimeoutSeconds} s.");
            return new Evaluation(Failure: cause + (requests == 1 ? " It must end each answer with a line break, and flush its output." : ""), TimeoutSeconds: program.TimeoutSeconds);
        }

        try
        {
            var result = answer.GetAwaiter().GetResult();
            IsSound = result is not null;
            return result ?? WhyItEnded();
        }
        catch (ProtocolException error)
        {
            return Evaluation.Failed(error.Message);
        }
    }

    /// <summary>A sound program gets the end of its input and a moment to tidy up.</summary>
    public void Dispose()
    {
        if (IsSound)
        {
            CloseInput();
            group.Leader.WaitForExit(Grace);
        }

        group.Dispose();
        CloseInput();
        output.Dispose();
    }

    private void CloseInput() => UnlessClosed(() =>
    {
        input.Dispose();
        return 0;
    });

    private static int UnlessClosed(Func<int> use)
    {
        try
        {
            return use();
        }
        catch (Exception error) when (error is IOException or ObjectDisposedException or OperationCanceledException)
        {
            return 0;
        }
    }

    private Evaluation? Ask(double[] variables)
    {
        var request = LineProtocol.Request(++requests, variables);
        UnlessClosed(() =>
        {
            input.Write(request);
            input.Flush();
            return 0;
        });
        while (ReadLine() is { } line)
        {
            if (!LineProtocol.IsRemark(line))
            {
                return LineProtocol.ReadAnswer(line, requests, program);
            }
        }

        return null;
    }

    // A last line without its line break may be cut short, so it counts only if the program then ends in good order.
    private string? ReadLine()
    {
        int length;
        while ((length = buffer.AsSpan(start..end).IndexOf((byte)'\n') + 1) == 0)
        {
            buffer.AsSpan(start..end).CopyTo(buffer);
            (start, end) = (0, end - start);
            var read = end < buffer.Length
                ? UnlessClosed(() => output.Read(buffer, end, buffer.Length - end))
                : throw new ProtocolException($"The program printed a line of more than {MostLineBytes >> 10} KiB.");
            end += read;
            if (read == 0 || Interlocked.Add(ref printed, read) > MostBytesPerEvaluation)
            {
                length = read == 0 && end > 0 && ExitCode() == 0 ? end : 0;
                break;
            }
        }

        start += length;
        return length == 0 ? null : Encoding.UTF8.GetString(buffer, start - length, length).TrimStart('\uFEFF').Trim();
    }

    private int? ExitCode()
    {
        try
        {
            return group.Leader.WaitForExit(Patience) ? group.Leader.ExitCode : null;
        }
        catch (InvalidOperationException)
        {
            // The time ran out, and the process has been disposed.
            return null;
        }
    }

    private Evaluation? WhyItEnded()
    {
        if (HasFlooded)
        {
            return Evaluation.Failed($"The program printed more than {MostBytesPerEvaluation >> 20} MiB in one evaluation.");
        }

        var code = ExitCode();
        if (code == 0 && requests > 1)
        {
            return null;
        }

        group.Kill();
        errorsRead.Wait(Patience);
        var last = lastErrors.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) is [.., var line] ? $" Its last message was {LineProtocol.Quote(line)}." : "";
        return Evaluation.Failed($"The program {(code is null ? "closed its output" : $"ended with exit code {code}")} before it answered.{last}");
    }

    private void ReadErrors(object? stream)
    {
        const int Kept = 1024;
        using var errors = (Stream)stream!;
        var bytes = new byte[MostLineBytes];
        while (UnlessClosed(() => errors.Read(bytes)) is > 0 and var read)
        {
            var text = lastErrors + Encoding.UTF8.GetString(bytes.AsSpan(Math.Max(0, read - Kept)..read));
            lastErrors = text[Math.Max(0, text.Length - Kept)..];
            if (Interlocked.Add(ref printed, read) > MostBytesPerEvaluation)
            {
                group.Kill();
                return;
            }
        }
    }
}
