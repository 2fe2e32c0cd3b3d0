using Microsoft.JSInterop;

namespace Gomea.Dashboard.Components.Common;

/// <summary>The browser's half of a component: what <c>attach</c> of a script module returns. It has a <c>dispose</c> method.</summary>
internal sealed class ScriptObject(IJSRuntime scripts, string modulePath) : IAsyncDisposable
{
    private Task<IJSObjectReference>? attached;
    private bool disposed;

    public void Attach(params object?[] arguments) => attached = AttachAsync(arguments);

    /// <summary>Calls a method of the object. A browser that has gone away is no error.</summary>
    public async Task CallAsync(string method, params object?[] arguments)
    {
        try
        {
            if (attached is not null && await attached is var target && !disposed)
            {
                await target.InvokeVoidAsync(method, arguments);
            }
        }
        catch (Exception error) when (IsGone(error))
        {
            // There is nobody left to show anything to.
        }
    }

    public async ValueTask DisposeAsync()
    {
        disposed = true;
        try
        {
            if (attached is not null)
            {
                await using var target = await attached;
                await target.InvokeVoidAsync("dispose");
            }
        }
        catch (Exception error) when (IsGone(error))
        {
            // The browser has released the object itself.
        }
    }

    private bool IsGone(Exception error) =>
        error is JSDisconnectedException or OperationCanceledException || (disposed && error is JSException or ObjectDisposedException);

    private async Task<IJSObjectReference> AttachAsync(object?[] arguments)
    {
        await using var module = await scripts.InvokeAsync<IJSObjectReference>("import", modulePath);
        return await module.InvokeAsync<IJSObjectReference>("attach", arguments);
    }
}
