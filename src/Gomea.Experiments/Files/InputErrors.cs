using Gomea.Optimization;

namespace Gomea.Experiments.Files;

/// <summary>Collects what is wrong with one input, so that the user hears all of it at once.</summary>
internal sealed class InputErrors
{
    private const int MostErrors = 20;

    private readonly List<InputError> errors = [];

    public IReadOnlyList<InputError> All => errors;

    public bool Any => errors.Count > 0;

    /// <summary>Puts a place, such as a file's name, before the message of any <see cref="InputException"/>.</summary>
    public static T At<T>(string place, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException exception)
        {
            throw new InputException($"{place}: {exception.Message}", exception);
        }
    }

    public static string Child(string path, string key) => path.Length == 0 ? key : $"{path}.{key}";

    /// <summary>The user's text, cut to a length that suits a message.</summary>
    public static string Excerpt(string text) => (text.Length <= 60 ? text : text[..57] + "...").ReplaceLineEndings(" ");

    public void Add(string path, string message)
    {
        var error = new InputError(path, message);
        if (errors.Count < MostErrors && !errors.Contains(error))
        {
            errors.Add(error);
        }
    }

    /// <summary>The result, or null after noting an <see cref="InputException"/> at <paramref name="path"/>.</summary>
    public T? Try<T>(string path, Func<T?> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (InputException exception)
        {
            Add(path, exception.Message);
            return null;
        }
    }

    public void ThrowIfAny()
    {
        if (Any)
        {
            throw new InputException(string.Join('\n', errors));
        }
    }
}
