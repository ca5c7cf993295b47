using System.Xml.Linq;

namespace Kermack.Tests.Fuzzing;

/// <summary>Edits the tree of a document. Most edits of its text would only try the XML parser, which is not ours.</summary>
/// <param name="tags">Names of elements that mean something in the format.</param>
/// <param name="values">The same for attributes and text.</param>
internal sealed class XmlMutator(string[] tags, string[] values)
{
    private readonly TextMutator letters = new(values);

    public string Mutate(string text, Random random)
    {
        if (random.Next(10) == 0)
        {
            return letters.Mutate(text, random);
        }

        var root = XElement.Parse(text);
        do
        {
            Edit(root, random);
        } while (random.Next(2) == 0 && root.HasElements);

        return root.ToString(SaveOptions.DisableFormatting);
    }

    private void Edit(XElement root, Random random)
    {
        XElement[] all = [.. root.Descendants()];
        XElement[] leaves = [.. all.Where(each => each.FirstNode is XText)];
        XAttribute[] attributes = [.. root.DescendantsAndSelf().Attributes().Where(each => !each.IsNamespaceDeclaration)];
        var (element, other) = (random.Pick(all), random.Pick(all));
        string Value() =>
            random.Pick(
                random.Pick([
                    values,
                    TextMutator.Numbers,
                    [.. attributes.Select(each => each.Value), .. leaves.Select(each => each.Value), ""],
                ])
            );

        switch (random.Next(11))
        {
            case 0:
                element.Remove();
                break;
            case 1:
                element.AddAfterSelf(new XElement(random.Pick([element, other])));
                break;
            case 2:
                element.ReplaceWith(new XElement(other));
                break;
            case 3:
                // Mostly the operator of a formula, or a cell.
                element = random.Pick([element, .. all.Where(each => each.IsEmpty && !each.HasAttributes)]);
                element.Name = element.Name.Namespace + random.Pick(tags);
                break;
            case 4 when element.Parent is { } parent && parent != root && parent.Descendants().Count() < 20:
                // The parent again in the place of its child, many times over.
                var (pattern, place) = (new XElement(parent), element.ElementsBeforeSelf().Count());
                for (int depth = 1 << random.Next(10); depth > 0; depth--)
                {
                    var copy = new XElement(pattern);
                    element.ReplaceWith(copy);
                    element = copy.Elements().ElementAt(place);
                }

                break;
            case 5 when attributes.Length > 0:
                random.Pick(attributes).Remove();
                break;
            case 6 or 7 when attributes.Length > 0:
                random.Pick(attributes).Value = Value();
                break;
            default:
                random.Pick(leaves.Length > 0 ? leaves : all).Value = Value();
                break;
        }
    }
}
