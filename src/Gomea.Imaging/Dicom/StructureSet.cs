namespace Gomea.Imaging.Dicom;

internal enum ContourKind
{
    /// <summary>A polygon in a plane. Polygons inside each other are holes and islands.</summary>
    Closed,
    Open,
    Point,
}

/// <param name="PointsMm">Patient coordinates (LPS).</param>
internal sealed record Contour(ContourKind Kind, IReadOnlyList<Vector3D> PointsMm);

/// <summary>A region of interest. It may have no contours.</summary>
/// <param name="Type">Its interpreted type, such as ORGAN, CTV or BRACHY_CHANNEL.</param>
/// <param name="Colour">Its display colour as <c>#rrggbb</c>.</param>
internal sealed record Structure(int Number, string Name, string? Type, string? Colour, string? FrameOfReference, IReadOnlyList<Contour> Contours);

/// <summary>The structures of an RTSTRUCT (PS3.3 C.8.8.5 to C.8.8.8).</summary>
internal static class StructureSet
{
    /// <summary>No patient reaches this far from the origin.</summary>
    public const double MaxCoordinateMm = 10_000;

    public static IReadOnlyList<Structure> Read(DicomDataSet dataSet)
    {
        if (!dataSet.Contains(RtTags.StructureSetRoiSequence) || !dataSet.Contains(RtTags.RoiContourSequence))
        {
            throw dataSet.Error($"a structure set needs {RtTags.StructureSetRoiSequence} and {RtTags.RoiContourSequence}");
        }

        var drawings = dataSet.Items(RtTags.RoiContourSequence).ToLookup(item => item.RequiredInteger(RtTags.ReferencedRoiNumber));
        var observations = dataSet.Items(RtTags.RtRoiObservationsSequence).ToLookup(item => item.Integer(RtTags.ReferencedRoiNumber));
        var numbers = new HashSet<int>();
        var structures = new List<Structure>();
        foreach (var roi in dataSet.Items(RtTags.StructureSetRoiSequence))
        {
            var number = roi.RequiredInteger(RtTags.RoiNumber);
            if (!numbers.Add(number))
            {
                throw dataSet.Error($"two structures have the number {number}");
            }

            var name = roi.Text(RtTags.RoiName) ?? $"ROI {number}";
            structures.Add(new Structure(
                number,
                name,
                observations[number].FirstOrDefault()?.Text(RtTags.RtRoiInterpretedType),
                ReadColour(drawings[number].FirstOrDefault()),
                roi.Text(RtTags.ReferencedFrameOfReferenceUid),
                [.. drawings[number].SelectMany(drawing => drawing.Items(RtTags.ContourSequence)).Select(item => ReadContour(item, name)).Where(contour => contour.PointsMm.Count > 0)]));
        }

        return structures;
    }

    /// <summary>Puts the structures into a data set, as <see cref="Read"/> finds them.</summary>
    public static DicomDataSet Write(DicomDataSet dataSet, IReadOnlyList<Structure> structures) => dataSet
        .SetItems(RtTags.StructureSetRoiSequence, structures.Select(structure => new DicomDataSet()
            .Set(RtTags.RoiNumber, structure.Number)
            .Set(RtTags.ReferencedFrameOfReferenceUid, structure.FrameOfReference)
            .Set(RtTags.RoiName, structure.Name)
            .Set(RtTags.RoiGenerationAlgorithm, "")))
        .SetItems(RtTags.RoiContourSequence, structures.Select(structure => new DicomDataSet()
            .Set(RtTags.RoiDisplayColor, [.. Convert.FromHexString(structure.Colour?[1..] ?? "").Select(channel => (double)channel)])
            .SetItems(RtTags.ContourSequence, structure.Contours.Select(WriteContour))
            .Set(RtTags.ReferencedRoiNumber, structure.Number)))
        .SetItems(RtTags.RtRoiObservationsSequence, structures.Select(structure => new DicomDataSet()
            .Set(RtTags.ObservationNumber, structure.Number)
            .Set(RtTags.ReferencedRoiNumber, structure.Number)
            .Set(RtTags.RtRoiInterpretedType, structure.Type)
            .Set(RtTags.RoiInterpreter, "")));

    private static string? ReadColour(DicomDataSet? drawing) => drawing?.Numbers(RtTags.RoiDisplayColor) is { Length: 3 } channels
        ? "#" + Convert.ToHexStringLower([.. channels.Select(byte.CreateSaturating)])
        : null;

    private static Contour ReadContour(DicomDataSet item, string structure)
    {
        var numbers = item.Numbers(RtTags.ContourData);
        if (numbers.Length % 3 != 0 || (item.Integer(RtTags.NumberOfContourPoints) is { } stated && stated != numbers.Length / 3))
        {
            throw item.Error($"a contour of '{structure}' holds {numbers.Length} coordinates, which is not three for each of its points");
        }

        if (numbers.Any(number => Math.Abs(number) > MaxCoordinateMm))
        {
            throw item.Error($"a contour of '{structure}' lies over {MaxCoordinateMm / 1000} m from the origin");
        }

        var kind = item.Text(RtTags.ContourGeometricType)?.ToUpperInvariant() switch
        {
            "CLOSED_PLANAR" or "CLOSEDPLANAR_XOR" => ContourKind.Closed,
            "OPEN_PLANAR" or "OPEN_NONPLANAR" => ContourKind.Open,
            "POINT" => ContourKind.Point,
            _ when numbers.Length == 0 => ContourKind.Point,
            _ => throw item.Error($"a contour of '{structure}' has no known {RtTags.ContourGeometricType}"),
        };
        return new Contour(kind, [.. numbers.Chunk(3).Select(point => new Vector3D(point[0], point[1], point[2]))]);
    }

    private static DicomDataSet WriteContour(Contour contour) => new DicomDataSet()
        .Set(RtTags.ContourGeometricType, contour.Kind switch { ContourKind.Closed => "CLOSED_PLANAR", ContourKind.Open => "OPEN_NONPLANAR", _ => "POINT" })
        .Set(RtTags.NumberOfContourPoints, contour.PointsMm.Count)
        .Set(RtTags.ContourData, [.. contour.PointsMm.SelectMany(point => new[] { point.X, point.Y, point.Z })]);
}
