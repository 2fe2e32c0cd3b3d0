using Gomea.Optimization;

namespace Gomea.Experiments.Data;

/// <summary>Finds the input data that an experiment names.</summary>
internal interface IDataLocator
{
    /// <summary>The file or folder, with a zip unpacked.</summary>
    /// <param name="hint">Goes after the message of the <see cref="InputException"/> where there is none.</param>
    string Locate(string name, string hint);

    /// <summary>A message in which the folders that only this locator knows of have the names that the user gave.</summary>
    string InUsersTerms(string message);
}

internal static class DataLocators
{
    /// <summary>Reads located data, and turns what goes wrong into a message in the user's terms.</summary>
    public static T InUsersTerms<T>(this IDataLocator locator, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception exception) when (exception is InputException or IOException or UnauthorizedAccessException)
        {
            throw new InputException(locator.InUsersTerms(exception.Message), exception);
        }
    }
}
