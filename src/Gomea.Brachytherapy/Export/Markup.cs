using System.Xml;
using System.Xml.Linq;

namespace Gomea.Brachytherapy.Export;

/// <summary>HTML and SVG as a tree, in which users' text stays text.</summary>
internal static class Markup
{
    /// <summary>An element that always has its end tag, as HTML needs.</summary>
    public static XElement Element(string name, params object?[] content) => new(name, "", content.Select(part => part is string text ? Printable(text) : part));

    public static XAttribute Class(string name) => new("class", name);

    /// <summary>Numbers are rounded to two decimals.</summary>
    public static IEnumerable<XAttribute> Attributes(params (string Name, object Value)[] attributes) =>
        attributes.Select(attribute => new XAttribute(attribute.Name, attribute.Value is double number ? Math.Round(number, 2) : attribute.Value));

    private static string Printable(string text) => string.Concat(text.EnumerateRunes().Where(rune => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value)));
}
