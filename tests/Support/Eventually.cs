namespace Gomea.Tests;

internal static class Eventually
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    /// <summary>Reads until the value is as wanted. The limit only keeps a broken test from hanging.</summary>
    public static async Task<T> ReadAsync<T>(Func<Task<T>> read, Func<T, bool> wanted)
    {
        var end = DateTime.UtcNow + Patience;
        while (true)
        {
            var value = await read();
            if (wanted(value))
            {
                return value;
            }

            Assert.True(DateTime.UtcNow < end, $"The value stayed {value}.");
            await Task.Delay(20);
        }
    }
}
