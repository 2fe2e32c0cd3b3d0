using ILGPU;

namespace Gomea.Compute.Kernels;

/// <summary>One solution's values in a buffer that is rows of slots.</summary>
internal readonly struct Column(ArrayView<double> rows, int first, int stride)
{
    public ref double this[int row] => ref rows[first + row * stride];

    public void Clear(int count)
    {
        for (var row = 0; row < count; row++)
        {
            this[row] = 0;
        }
    }
}
