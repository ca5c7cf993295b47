using System.Xml.Linq;
using Kermack.Algebra.Expressions;
using Kermack.Language;
using Kermack.Models;

namespace Kermack.Formats.Sbml;

/// <summary>
/// What the model language says and SBML cannot: names such as β and S[child], indices, signs, hints and observations.
/// None of it bears on the paths, so other tools lose nothing by passing over it.
/// </summary>
internal sealed class OwnAnnotation(XElement element)
{
    private static readonly XNamespace Own = "urn:kermack:annotation:1";

    private readonly ILookup<string?, string> names = element
        .Elements(Own + "name")
        .ToLookup(name => SbmlDocument.Text(name, "id"), name => name.Value.Trim());

    public int Line => SbmlDocument.LineOf(element);

    public static XElement Write(CompartmentModel model, IReadOnlyDictionary<Symbol, string> ids) =>
        new(
            Own + "kermack",
            ids.Where(pair => pair.Key.Name != pair.Value && model.Find(pair.Key) is not null)
                .Select(pair => new XElement(Own + "name", new XAttribute("id", pair.Value), pair.Key.Name)),
            ModelWriter.Asides(model).Select(line => new XElement(Own + "statement", SbmlDocument.Legal(line)))
        );

    public static OwnAnnotation? Of(XElement model) =>
        model.Elements().Where(child => child.Name.LocalName == "annotation").Elements(Own + "kermack").FirstOrDefault()
            is { } found
            ? new(found)
            : null;

    public string? NameOf(string id) => names[id].FirstOrDefault(name => name != "");

    /// <summary>The model with its statements; null if they no longer fit it, or would change its paths.</summary>
    public CompartmentModel? AddTo(CompartmentModel model)
    {
        // A second equation or value for a name is a mistake, so a statement could only add to the model.
        static IEnumerable<object> Form(CompartmentModel each) =>
            [
                .. each.States.Select(state => (state.Name, state.Initial.IsZero)),
                .. each.Parameters.Where(parameter => parameter.Value is null).Select(parameter => parameter.Name),
                (each.Parameters.Count + each.Definitions.Count, each.WrittenFlows.Count, each.Events.Count),
            ];

        var unsigned = model with
        {
            States = [.. model.States.Select(state => state with { IsReal = false })],
            Parameters = [.. model.Parameters.Select(parameter => parameter with { IsReal = false })],
        };
        try
        {
            var read = ModelReader.Read(
                string.Join(
                    '\n',
                    element.Elements(Own + "statement").Select(line => line.Value).Prepend(ModelWriter.Write(unsigned))
                ) + "\n",
                model.Name
            );
            return Form(read).ToHashSet().SetEquals(Form(model))
                ? read with
                {
                    TimeUnit = model.TimeUnit,
                    Provenance = model.Provenance,
                }
                : null;
        }
        catch (ModelException)
        {
            return null;
        }
    }
}
