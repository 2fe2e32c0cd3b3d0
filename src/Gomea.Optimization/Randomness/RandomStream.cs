namespace Gomea.Optimization.Randomness;

/// <summary>A SplitMix64 stream. Its whole state is one number, and each piece of work forks its own.</summary>
internal struct RandomStream(ulong seed)
{
    private const ulong Increment = 0x9E3779B97F4A7C15;

    private ulong state = Scramble(seed);

    /// <summary>An independent stream for <paramref name="key"/>. This one does not advance.</summary>
    public readonly RandomStream Fork(long key) => new(state ^ Scramble(((ulong)key + 1) * Increment));

    /// <summary>An independent stream, another at each call.</summary>
    public RandomStream Split() => new(NextBits());

    public ulong NextBits() => Scramble(state += Increment);

    /// <summary>Uniform in [0, 1).</summary>
    public double NextDouble() => (long)(NextBits() >> 11) * (1.0 / (1L << 53));

    /// <summary>Uniform from 0 up to, but without, <paramref name="count"/>.</summary>
    public int Next(int count) => (int)Math.BigMul(NextBits(), (ulong)count, out _);

    public double NextNormal() => Math.Sqrt(-2 * Math.Log(1 - NextDouble())) * double.CosPi(2 * NextDouble());

    public void Shuffle<T>(Span<T> items)
    {
        for (var i = items.Length - 1; i > 0; i--)
        {
            var other = Next(i + 1);
            (items[i], items[other]) = (items[other], items[i]);
        }
    }

    private static ulong Scramble(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
