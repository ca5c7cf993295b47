using Kermack.Algebra.Expressions;
using Kermack.Analysis;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Exploration;
using Kermack.Analysis.Geometry;
using Kermack.Language;
using Kermack.Language.Groups;
using Kermack.Models;
using Kermack.Reports.Figures;
using Kermack.Reports.Plots;
using Kermack.Simulation;

namespace Kermack.Explorer.Sessions;

/// <summary>
/// One text: its compiled code, and the choices that are made once at its own values so that the page stays still as they change.
/// Requests share it, so everything is worked out here and only read later.
/// </summary>
internal sealed class OpenModel
{
    public const int MostStates = 500;

    /// <summary>Up to so many parameters keep the text's order.</summary>
    private const int FewParameters = 24;

    private readonly SolverOptions options;

    public OpenModel(string text, SolverOptions options, TableSource? tables = null)
    {
        (this.options, Written) = (options, ModelReader.Read(text, "model", out _, tables));
        if (Written.States.Count > MostStates)
        {
            throw new InputException(
                $"The explorer takes at most {MostStates} states, and this model has {Written.States.Count}. Use kermack "
                    + $"simulate and plot."
            );
        }

        // A slider must start somewhere.
        Model = Written with { Parameters = [.. Written.Parameters.Select(each => each with { Value = each.Value ?? 1 })] };
        Compiled = new CompiledModel(Model);
        var analysis = new ModelAnalysis(Model, options, Compiled, isBrief: Model.States.Count > 24);
        var request = PlotRequest.Of(analysis);
        Look = request.Look;
        Array.ForEach([.. analysis.Subject.States], state => _ = (Look.ColourOf(state), Look.UnitOf(state)));
        Sliders = Ordered(SliderRange.Of(analysis), analysis.Subject);
        Telling = ModelVersions.MostTelling(analysis, Sliders);
        Line = Slice.Line(analysis);
        Plane = Line is null ? Slice.Plane(analysis)?.States : null;
        Outputs = [.. Model.Definitions.OrderBy(each => each.Line).Select(each => each.Symbol).Where(Varies)];
        Panels = new TimePlot(request).Layout();
        LongSpan = Panels.Max(panel => panel.End);

        // There is room for a first wave beside the long run of one group of states. Of several groups, it says more.
        Panels = Panels.Count > 2 && Panels[0].End < LongSpan ? Panels.FindAll(panel => panel.End < LongSpan) : Panels;

        // The definitions of a single equation are the classes that it stands for.
        Panels.AddRange(
            Model.States.Count == 1 && Outputs.Count > 1
                ? [Panels[^1] with { Formulas = [.. Outputs.Take(TimePlot.MostCurves)] }]
                : []
        );
    }

    /// <summary>As the text has it. Some parameters may have no value.</summary>
    public CompartmentModel Written { get; }

    public CompartmentModel Model { get; }

    public CompiledModel Compiled { get; }

    public Look Look { get; }

    public List<(Symbol Name, SliderRange Range)> Sliders { get; }

    /// <summary>What the diagram varies, until the user chooses.</summary>
    public Symbol Telling { get; }

    /// <summary>Null unless the model has one independent state.</summary>
    public Slice? Line { get; }

    public IReadOnlyList<Symbol>? Plane { get; }

    /// <summary>The definitions that change along a solution.</summary>
    public List<Symbol> Outputs { get; }

    public List<TimePanel> Panels { get; }

    /// <summary>The time by which the solution has shown its fate. The panels may end sooner.</summary>
    public double LongSpan { get; }

    public double Span => Panels.Max(panel => panel.End);

    public Recent<Figure> Diagrams { get; } = new(8);

    /// <summary>The values of names that the model has, as settings. Others belong to an earlier text.</summary>
    public Dictionary<string, string> Known(Dictionary<string, string> values) =>
        values.Where(each => Sliders.Exists(slider => slider.Name.Name == each.Key)).ToDictionary();

    public ModelAnalysis At(Dictionary<string, string> values, bool isBrief) =>
        new(
            ModelEdits.Set(Model, [.. Known(values).Select(each => $"{each.Key} = {each.Value}")], "value"),
            options,
            Compiled,
            isBrief
        );

    /// <summary>Those that act on the most states come first, so that a contact matrix does not bury the rates.</summary>
    private static List<(Symbol Name, SliderRange Range)> Ordered(List<(Symbol Name, SliderRange Range)> sliders, Subject subject)
    {
        int count = subject.Model.Parameters.Count;
        if (count <= FewParameters)
        {
            return sliders;
        }

        var reach = subject.Rates.SelectMany(rate => rate.Symbols.Distinct()).CountBy(name => name).ToDictionary();
        return [.. sliders.Take(count).OrderByDescending(each => reach.GetValueOrDefault(each.Name)), .. sliders.Skip(count)];
    }

    private bool Varies(Symbol name) =>
        Model.Expand(name).Symbols.Any(each => each == Symbol.Time || Model.StateSymbols.Contains(each));
}
