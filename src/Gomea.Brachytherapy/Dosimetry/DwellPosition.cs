using Gomea.Imaging;

namespace Gomea.Brachytherapy.Dosimetry;

/// <summary>A place where the source can stop.</summary>
/// <param name="Channel">The number of its catheter in the plan.</param>
/// <param name="DistanceMm">Its distance from the catheter's far end, as the plan gives it.</param>
/// <param name="Direction">The unit vector along the source, towards the tip.</param>
internal readonly record struct DwellPosition(int Channel, double DistanceMm, Vector3D CentreMm, Vector3D Direction);
