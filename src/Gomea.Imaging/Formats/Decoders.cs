using Gomea.Optimization;

namespace Gomea.Imaging.Formats;

internal static class Decoders
{
    /// <summary>Calls a library's decoder, which may answer a damaged file with any kind of exception.</summary>
    public static T Guard<T>(string format, Func<T> decode)
    {
        try
        {
            return decode();
        }
        catch (Exception error) when (error is not InputException)
        {
            throw new InputException($"the {format} data are damaged, or of a kind that is not supported.", error);
        }
    }
}
