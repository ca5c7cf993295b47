using Kermack.Algebra.Expressions;
using Kermack.Analysis.Exploration;
using Kermack.Explorer.Sessions;
using Kermack.Language;
using Kermack.Language.Groups;
using Kermack.Models;
using Kermack.Reports.Typography;
using Kermack.Reports.Writers;

namespace Kermack.Explorer.Views;

/// <summary>What the page must know of a text in order to underline it, and to offer its sliders and choices.</summary>
internal static class Outline
{
    public static object Mistakes(string text, TableSource? tables)
    {
        IReadOnlyList<Diagnostic> found;
        try
        {
            ModelReader.Read(text, "model", out found, tables);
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
                label = PlainText.Of($"{name}"),
                colour = $"#{open.Look.ColourOf(name).Hex}",
                darkColour = $"#{open.Look.ColourOf(name).OnDark.Hex}",
                usual = open.Panels.Exists(panel => panel.Formulas.Contains(name)),
            };

        var declared = open
            .Written.Parameters.Select(each => (each.Symbol, ((Quantity)each, each.Value)))
            .Concat(model.States.Select(each => (each.InitialSymbol, ((Quantity)each, (Expr?)each.Initial))))
            .ToDictionary();
        object Slider(Symbol name, SliderRange range)
        {
            var (quantity, written) = declared[name];
            bool isInitial = quantity is State;
            return new
            {
                name.Name,
                label = PlainText.Of($"{quantity.Symbol}{(isInitial ? "(0)" : "")}"),
                math = HtmlWriter.Text($"{quantity.Symbol}{(isInitial ? "(0)" : "")}"),
                meaning = written is null ? "has no value in the text" : quantity.Meaning,
                unit = isInitial ? null : open.Look.UnitOf(quantity.Symbol),
                written = written?.ToString(),
                value = model.AtCurrentValues(name).Evaluate(),
                range = new Scale(range.Least, range.Most, range.IsLogarithmic),
                isInitial,
            };
        }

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
            sliders = open.Sliders.ConvertAll(each => Slider(each.Name, each.Range)),
        };
    }
}
