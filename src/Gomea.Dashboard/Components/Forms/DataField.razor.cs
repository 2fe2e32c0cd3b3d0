using Gomea.Dashboard.Components.Common;
using Gomea.Experiments.Data;
using Gomea.Experiments.Options;
using Gomea.Experiments.Store;
using Gomea.Optimization;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Forms;
using Microsoft.JSInterop;

namespace Gomea.Dashboard.Components.Forms;

/// <summary>Input data: a built-in sample, or files that are uploaded at once.</summary>
public sealed partial class DataField(TimeProvider time) : IDisposable
{
    private static readonly TimeSpan ProgressPause = TimeSpan.FromMilliseconds(200);

    private readonly CancellationTokenSource leaving = new();
    private readonly List<Choice> uploaded = [];
    private long sentBytes;
    private long totalBytes;
    private long shownAt;
    private string? fault;

    [Parameter, EditorRequired]
    public OptionDescriptor Option { get; set; } = null!;

    [Parameter, EditorRequired]
    public OptionValues Values { get; set; } = null!;

    [Inject]
    private UploadStore Uploads { get; set; } = null!;

    private bool IsUploading { get; set; }

    private string? Chosen => Values[Option.Key] is { } value && OptionText.Show(value) != Blank ? OptionText.Show(value) : null;

    private string Blank => Option.IsRequired ? Option.Choices.Count > 0 ? "Choose a sample, or upload" : "Nothing uploaded yet" : Option.DefaultText;

    private IReadOnlyList<Choice> Choices => [.. uploaded, .. Option.Choices.Where(sample => sample != Blank).Select(sample => new Choice(sample, sample, "Built in"))];

    public void Dispose()
    {
        leaving.Cancel();
        leaving.Dispose();
    }

    private void Choose(string? value)
    {
        fault = null;
        Values[Option.Key] = value;
    }

    private async Task UploadAsync(InputFileChangeEventArgs change)
    {
        (IsUploading, sentBytes, fault) = (true, 0, null);
        try
        {
            if (change.FileCount > 0)
            {
                await SaveAsync(change.GetMultipleFiles(change.FileCount), leaving.Token);
            }
        }
        catch (Exception error) when ((StoreOutage.Describe(error) ?? (error as InputException)?.Message) is { } message)
        {
            fault = message;
        }
        catch (Exception error) when (error is IOException or JSException or TimeoutException or OperationCanceledException)
        {
            fault = "The upload broke off. Please try again.";
        }

        IsUploading = false;
    }

    private async Task SaveAsync(IReadOnlyList<IBrowserFile> files, CancellationToken token)
    {
        totalBytes = files.Sum(file => file.Size);
        if (totalBytes > UploadLimits.MostBytes || files.Count > UploadLimits.MostFiles)
        {
            throw new InputException($"An upload holds at most {Display.Bytes(UploadLimits.MostBytes)} in {Display.Count(UploadLimits.MostFiles, "file")}; this is {Display.Bytes(totalBytes)} in {Display.Count(files.Count, "file")}.");
        }

        var upload = await Uploads.SaveAsync(files.Select(file => new UploadFile(file.Name, () => new CountingStream(file.OpenReadStream(file.Size, token), Advance))), token);
        uploaded.RemoveAll(known => known.Value == upload.Id);
        uploaded.Add(new Choice(upload.Id, $"{(files is [var only] ? only.Name : Display.Count(files.Count, "file"))}, {Display.Bytes(totalBytes)}", "Uploaded"));
        Choose(upload.Id);
    }

    private void Advance(int bytes)
    {
        sentBytes += bytes;
        if (time.GetElapsedTime(shownAt) > ProgressPause)
        {
            shownAt = time.GetTimestamp();
            _ = InvokeAsync(StateHasChanged);
        }
    }
}
