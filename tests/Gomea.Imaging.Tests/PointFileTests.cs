using System.Text;
using Gomea.Imaging.Points;

namespace Gomea.Imaging.Tests;

public class PointFileTests : ImageFolder
{
    internal const string Markups = """
        {"markups": [{"type": "Fiducial", "coordinateSystem": "RAS", "coordinateUnits": "mm",
          "controlPoints": [{"position": [-1.5, 2, 3]}, {"position": [-4, -5, 6.25], "positionStatus": "defined"}]}]}
        """;

    internal const string Fcsv = "# Markups fiducial file version = 4.10\n# CoordinateSystem = 0\n# columns = id,x,y,z,ow,label\n"
        + "node_0,-1.5,2,3,1,\"apex, left\"\nnode_1,-4,-5,6.25,1,F-2\n";

    private static readonly ImageGrid Volume = new(40, 40, 40, new(0.5, 1, 0.25), new(0, -10, 0));
    private static readonly Vector3D[] Expected = [new(1.5, -2, 3), new(4, 5, 6.25)];

    [Theory]
    [InlineData("x,y,z\n1.5,-2,3\n4,5,6.25\n")]
    [InlineData("1.5, -2, 3\r\n\r\n4, 5, 6.25")]
    [InlineData("1,5;-2;3\n4;5;6,25\n;;\n")]
    [InlineData("1,5 -2 3\n  4\t5  6,25\n")]
    [InlineData("\"1,5\",-2,3\n4,5,\"6,25\"\n")]
    [InlineData("1,1.5,-2,3\n2,4,5,6.25\n")]
    [InlineData(",0,1,2\n0,1.5,-2,3\n1,4,5,6.25\n")]
    [InlineData("apex,1.5,-2,3\nbase,4,5,6.25\n")]
    [InlineData("\"x\" \"y\" \"z\"\n\"1\" 1.5 -2 3\n\"2\" 4 5 6.25\n")]
    [InlineData("Landmarks of case 7\nsep=;\nid;Z (mm);pos_y;PosX;score\n17;3;-2;1.5;9\n4;6.25;5;4;8\n")]
    [InlineData("# z y x\n3 -2 1.5\n# a remark\n6.25 5 4\n")]
    [InlineData("x\ty\tz\ncm\tcm\tcm\n0.15\t-0.2\t0.3\n0.4\t0.5\t0.625\n")]
    [InlineData("label,r,a,s\nA,-1.5,2,3\nB,-4,-5,6.25\n")]
    [InlineData("i,j,k\n3,8,12\n8,15,25\n")]
    [InlineData("point\n2\n1.5 -2 3\n4 5 6.25\n")]
    [InlineData("index\n2\n3 8 12\n8 15 25\n")]
    [InlineData("Point\t0\t; InputPoint = [ 0 0 0 ]\t; OutputPoint = [ 1.5 -2 3 ]\nPoint\t1\t; InputPoint = [ 1 1 1 ]\t; OutputPoint = [ 4 5 6.25 ]\n")]
    [InlineData(Markups)]
    [InlineData(Fcsv)]
    public void Every_spelling_gives_the_same_points(string text)
    {
        Assert.Equal(Expected, PointFile.Read(Save("points", text), Volume).PointsMm);
        Assert.Equal(Expected, PointFile.Read(Save("points", [0xFF, 0xFE, .. Encoding.Unicode.GetBytes(text)]), Volume).PointsMm);
    }

    [Theory]
    [InlineData("x,y,z\n1,2,3\n4,5\n7,8,9\n", "points: line 3: column 3 is empty")]
    [InlineData("1,2,e\n4,5,6\n7,8,9\n", "line 1: 'e' is not a finite number")]
    [InlineData("x,y,z\n1,2,NaN\n", "'NaN' is not a finite number")]
    [InlineData("x,y,z\n1,5,2,5,3,5\n", "decimal commas")]
    [InlineData("1,234;2;3\n4.5;5;6\n", "one decimal mark")]
    [InlineData("7,1,2,3\n9,4,5,6\n", "4 columns of numbers")]
    [InlineData("fixed x,fixed y,moving x,moving y\n1,2,3,4\n", "several columns are called x")]
    [InlineData("point\n3\n1 2 3\n4 5 6\n", "the count is 3, and 2 points follow")]
    [InlineData("2\n1 2 3\n4 5 6\n", "'point' or 'index'")]
    [InlineData("x,y\n1,2\n", "two coordinates")]
    [InlineData("x,y,z\n-5,-15,3\n", "would fit as RAS")]
    [InlineData("x,y,z\n30,35,20\n", "would fit as voxel indices")]
    [InlineData("""{"markups": [{"controlPoints": [{"position": [0, 0, 0], "positionStatus": "undefined"}]}]}""", "control point 1 has no position")]
    [InlineData("#DIV/0!,2,3\n4,5,6\n7,8,9\n", "line 1: '#DIV/0!' is not a finite number")]
    [InlineData("name,x,y,z\na,1,2,3\nTotal,1,2,3\n", "line 3: the row 'Total' sums up the others")]
    [InlineData("name,x,y,z\n\"two\nlines\",1,2,3\nb,4,5,6\n", "line 2: a quote is not closed")]
    [InlineData("x,y,z\n", "no row of numbers")]
    public void What_could_be_misread_is_refused(string text, string cause) => AssertRefused(cause, () => PointFile.Read(Save("points", text), Volume));

    [Theory]
    [InlineData("1,3.5,4\n2,5,6\n")]
    [InlineData("3.5,4,0\n5,6,0\n")]
    [InlineData(" ,Area,X,Y\n1,0,3.5,4\n2,0,5,6\n")]
    public void A_slice_takes_points_with_an_index_or_a_constant_height(string text) =>
        Assert.Equal([new(3.5, 4, 0), new(5, 6, 0)], PointFile.Read(Save("points", text), new ImageGrid(9, 9, 1, Vector3D.One)).PointsMm);

    [Fact]
    public void Landmarks_must_pair_up_and_those_outside_are_counted()
    {
        var (two, three) = (Save("a.csv", "1,2,3\n400,5,6\n"), Save("b.csv", "1,2,3\n4,5,6\n7,8,9\n"));

        AssertRefused("a.csv has 2 points and b.csv has 3", () => PointFile.ReadLandmarkPairs(two, Volume, three, Volume));
        Assert.Equal(["1 of the 2 points lie outside the image."], PointFile.Read(two, Volume).Notes);
    }

    [Fact]
    public void Written_points_come_back_exactly()
    {
        var points = new PointList([new(0.1 + 0.2, -1e-17, 0), new(1, 2, 0)], 2);

        PointFile.Write(points, PathOf("a.csv"));

        Assert.Equal(points.PointsMm, PointFile.Read(PathOf("a.csv")).PointsMm);
    }
}
