using System.Globalization;
using System.Xml;
using System.Xml.Linq;
using Kermack.Formats.Drafts;

namespace Kermack.Formats.Sbml;

/// <summary>The XML of an SBML file, checked for its level and packages, with typed access to its attributes.</summary>
internal sealed class SbmlDocument
{
    /// <summary>Elements inside one another. Some tools write a long sum as a chain of pairs.</summary>
    public const int DeepestNesting = 500;

    private const string PackagePrefix = "http://www.sbml.org/sbml/level3/version";

    /// <summary>These packages only draw or label a model.</summary>
    private static readonly string[] HarmlessPackages = ["layout", "render", "groups"];

    public SbmlDocument(string text, SourceFile file)
    {
        File = file;
        var root = Parse(text.TrimStart());
        if (root.Name.LocalName != "sbml")
        {
            throw Error(
                root,
                $"This is XML, but not SBML: it opens with <{SourceFile.Quote(root.Name.LocalName)}>. Export the model as SBML."
            );
        }

        Level = (Text(root, "level"), Text(root, "version")) switch
        {
            ("2", "1" or "2" or "3" or "4" or "5") => 2,
            ("3", "1" or "2") => 3,
            var (level, version) => throw Error(
                root,
                $"SBML Level {SourceFile.Quote(level ?? "?")} Version {SourceFile.Quote(version ?? "?")} is not supported. Convert the file to Level 2 or 3."
            ),
        };
        Model = Child(root, "model") ?? throw Error(root, "The file holds no <model>.");
        RefusePackages(root);
    }

    public SourceFile File { get; }

    public int Level { get; }

    public XElement Model { get; }

    public static int LineOf(XElement element) => ((IXmlLineInfo)element).LineNumber;

    public static string? Text(XElement element, string attribute) => element.Attribute(attribute)?.Value.Trim();

    /// <summary>A text without the characters that XML cannot hold.</summary>
    public static string Legal(string text) =>
        string.Concat(text.EnumerateRunes().Where(rune => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value)));

    /// <summary>A number as XML Schema spells it; null if the text is none.</summary>
    public static double? ParseNumber(string text) =>
        text.Trim().ToUpperInvariant() switch
        {
            "INF" or "+INF" => double.PositiveInfinity,
            "-INF" => double.NegativeInfinity,
            _ => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : null,
        };

    public InputException Error(XElement element, string message) => File.Error(LineOf(element), message);

    public XElement? Child(XElement parent, string name) =>
        parent.Elements().Where(child => child.Name.LocalName == name).Take(2).ToList() switch
        {
            [] => null,
            [var only] => only,
            var both => throw Error(both[1], $"<{parent.Name.LocalName}> has more than one <{name}>. Keep one."),
        };

    /// <summary>The members of a list such as <c>listOfSpecies</c>.</summary>
    public IEnumerable<XElement> Items(XElement parent, string list, params string[] kinds) =>
        Child(parent, list) is { } found ? Allow(found, kinds) : [];

    /// <summary>The children that carry meaning. One of an unknown kind is refused, since passing over it could change the model.</summary>
    public List<XElement> Allow(XElement parent, params string[] kinds)
    {
        var children = parent
            .Elements()
            .Where(child => child.Name.LocalName is not ("notes" or "annotation") && PackageOf(child.Name) is null)
            .ToList();
        return children.Find(child => !kinds.Contains(child.Name.LocalName)) is { } stray
            ? throw Error(
                stray,
                $"<{SourceFile.Quote(stray.Name.LocalName)}> does not belong in <{parent.Name.LocalName}>. Check the file with an SBML validator."
            )
            : children;
    }

    public string Identifier(XElement element, string attribute = "id") =>
        Text(element, attribute) switch
        {
            null or "" => throw Error(element, $"<{element.Name.LocalName}> needs the attribute {attribute}."),
            var id when !char.IsAsciiDigit(id[0]) && id.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_') => id,
            var id => throw Error(element, $"{SourceFile.Quote(id)} is not an SBML identifier. Use letters, digits and _."),
        };

    public double? Number(XElement element, string attribute) =>
        Text(element, attribute) is not { } text
            ? null
            : ParseNumber(text) ?? throw Error(element, $"{attribute} must be a number, not \"{SourceFile.Quote(text)}\".");

    public bool Flag(XElement element, string attribute, bool otherwise) =>
        Text(element, attribute) switch
        {
            null => otherwise,
            "true" or "1" => true,
            "false" or "0" => false,
            var text => throw Error(element, $"{attribute} must be true or false, not \"{SourceFile.Quote(text)}\"."),
        };

    private static string? PackageOf(XName name) =>
        name.NamespaceName.StartsWith(PackagePrefix, StringComparison.Ordinal)
        && name.NamespaceName.Split('/') is [_, _, _, _, _, _, not "core" and var package, ..]
            ? package
            : null;

    private XElement Parse(string text)
    {
        XmlReader Open() =>
            XmlReader.Create(
                new StringReader(text),
                new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit, XmlResolver = null }
            );
        try
        {
            // Building a tree takes time that grows with the square of its depth, so the depth is looked at first.
            using (var scout = Open())
            {
                while (scout.Read())
                {
                    if (scout.Depth > DeepestNesting)
                    {
                        throw File.Error(
                            ((IXmlLineInfo)scout).LineNumber,
                            $"The XML is nested more than {DeepestNesting} deep. Split the formula into rules."
                        );
                    }
                }
            }

            using var reader = Open();
            return XDocument.Load(reader, LoadOptions.SetLineInfo).Root!;
        }
        catch (XmlException fault)
        {
            throw File.Error(
                fault.LineNumber,
                fault.LineNumber == 0 && text.Contains("<!DOCTYPE", StringComparison.Ordinal)
                    ? "The file has a DTD (<!DOCTYPE ...>), which is never read. SBML needs none: remove it."
                    : $"The XML is not well formed. {SourceFile.Remark(fault.Message[..Math.Min(fault.Message.Length, 300)])}"
            );
        }
    }

    private void RefusePackages(XElement root)
    {
        var required = root.Attributes()
            .Where(each => each.Name.LocalName == "required" && each.Value.Trim() is "true" or "1")
            .Select(each => (Element: root, Package: PackageOf(each.Name) ?? each.Name.NamespaceName));
        var used = root.DescendantsAndSelf()
            .SelectMany(
                element =>
                    element
                        .Attributes()
                        .Select(each => each.Name)
                        .Where(name => name.LocalName != "required")
                        .Prepend(element.Name),
                (element, name) => (Element: element, Package: PackageOf(name)!)
            )
            .Where(use =>
                use.Package is not null
                && !HarmlessPackages.Contains(use.Package)
                && !use.Element.Ancestors().Any(outer => outer.Name.LocalName == "annotation")
            );
        if (required.Concat(used).FirstOrDefault() is ({ } place, var package))
        {
            throw Error(
                place,
                $"The SBML package {SourceFile.Quote(package)} is not supported. "
                    + (package == "comp" ? "Flatten the model first, as libSBML can." : "Export the model as SBML core.")
            );
        }
    }
}
