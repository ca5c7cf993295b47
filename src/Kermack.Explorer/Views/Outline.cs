using Kermack.Algebra.Expressions;
using Kermack.Explorer.Sessions;
using Kermack.Language;
using Kermack.Reports.Writers;

namespace Kermack.Explorer.Views;

/// <summary>What the page must know of a text in order to underline it, and to offer its sliders and choices.</summary>
internal static class Outline
{
    public static object Mistakes(string text)
    {
        IReadOnlyList<Diagnostic> found;
        try
        {
            ModelReader.Read(text, "model", out found);
        }
        catch (ModelException mistakes)
        {
            found = mistakes.Diagnostics;
        }

        return found
            .Select(each => new
            {
                each.Code,
                each.IsWarning,
                each.Line,
                each.Column,
                each.Length,
                each.Message,
                each.Fix,
            })
            .ToList();
    }

    public static object Of(OpenModel open)
    {
        var model = open.Model;
        object Series(Symbol name) =>
            new
            {
                name.Name,
                label = TerminalWriter.Text($"{name}"),
                colour = $"#{open.Look.ColourOf(name).Hex}",
                darkColour = $"#{open.Look.ColourOf(name).OnDark.Hex}",
                usual = open.Panels.Exists(panel => panel.Formulas.Contains(name)),
            };

        return new
        {
            model.Title,
            timeUnits = open.Look.TimeUnits,
            open.Span,
            states = model.States.Select(state => Series(state.Symbol)).ToList(),
            outputs = open.Outputs.ConvertAll(Series),
            line = open.Line?.States[0].Name,
            plane = open.Plane?.Select(state => state.Name).ToList(),
            against = open.Telling.Name,
            sliders = open
                .Sliders.Select(
                    (each, k) =>
                    {
                        bool isInitial = k >= model.Parameters.Count;
                        var quantity = isInitial
                            ? model.States[k - model.Parameters.Count]
                            : (Models.Quantity)model.Parameters[k];
                        return new
                        {
                            each.Name.Name,
                            label = TerminalWriter.Text($"{quantity.Symbol}{(isInitial ? "(0)" : "")}"),
                            math = HtmlWriter.Text($"{quantity.Symbol}{(isInitial ? "(0)" : "")}"),
                            meaning = isInitial || open.Written.Parameters[k].Value is not null
                                ? quantity.Meaning
                                : "has no value in the text",
                            unit = isInitial ? null : open.Look.UnitOf(quantity.Symbol),
                            written = (
                                isInitial ? model.States[k - model.Parameters.Count].Initial : open.Written.Parameters[k].Value
                            )?.ToString(),
                            value = model.AtCurrentValues(each.Name).Evaluate(),
                            range = new Scale(each.Range.Least, each.Range.Most, each.Range.IsLogarithmic),
                            isInitial,
                        };
                    }
                )
                .ToList(),
        };
    }
}
