using CsCheck;
using Gomea.Analysis.Formats;

namespace Gomea.Analysis.Tests;

public sealed class LineReaderTests
{
    [Fact]
    public void It_reads_the_lines_that_the_framework_reads() => Gen.String[Gen.Char["ab\r\n"], 0, 10_000].Sample(
        text =>
        {
            using StringReader theirs = new(text), source = new(text);
            var ours = new LineReader(source, int.MaxValue);
            while (theirs.ReadLine() is { } line)
            {
                Assert.Equal(line, ours.Next());
            }

            Assert.Null(ours.Next());
        },
        seed: "0N0XIzNsQ0O2",
        iter: 200);

    [Fact]
    public void It_gives_up_on_a_long_line_before_its_end()
    {
        using var source = new StringReader(new string('a', 100_000));
        var lines = new LineReader(source, mostLetters: 10_000);

        Assert.Equal(("", true), (lines.Next(), lines.IsTooLong));
        Assert.InRange(source.ReadToEnd().Length, 80_000, 90_000);
    }
}
