using Gomea.Optimization;

namespace Gomea.Imaging.Formats;

internal static class DetachedData
{
    /// <summary>Opens the data file that a header names. It must lie in the header's folder or below it, and no link may lead to it.</summary>
    public static FileStream Open(string headerPath, string name)
    {
        if (name.Split(' ')[0] == "LIST" || (name.Contains('%') && name.Contains(' ')))
        {
            throw new InputException("the data are spread over a list of files, which is not supported. Save the image as one file.");
        }

        var parts = name.Split('/', '\\').Where(part => part != ".").ToArray();
        if (parts.Length == 0 || parts.Any(part => part is "" or ".." || part.Contains(':') || part.Contains('\0')))
        {
            throw new InputException($"the data file '{Excerpt.Of(name)}' is outside the header's folder. Put it beside the header.");
        }

        var path = Path.GetDirectoryName(Path.GetFullPath(headerPath))!;
        foreach (var part in parts)
        {
            path = Path.Combine(path, part);
            if (Path.Exists(path) && new FileInfo(path).LinkTarget is not null)
            {
                throw new InputException($"the data file '{Excerpt.Of(name)}' is a link, which could lead outside the header's folder.");
            }
        }

        return File.Exists(path)
            ? File.OpenRead(path)
            : throw new InputException($"its data file '{Excerpt.Of(name)}' is missing. The header and the data file are needed together.");
    }
}
