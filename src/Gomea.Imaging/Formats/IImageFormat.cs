namespace Gomea.Imaging.Formats;

/// <summary>A reader of one file format. Its errors name the cause; <see cref="ImageFile"/> adds the file.</summary>
internal interface IImageFormat
{
    string Name { get; }

    /// <summary>Whether a file that starts with these bytes is in this format.</summary>
    bool Recognises(ReadOnlySpan<byte> start);

    VoxelImage Read(string path);
}
