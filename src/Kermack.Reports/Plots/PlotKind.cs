using Kermack.Language.Diagnostics;
using Kermack.Reports.Figures;

namespace Kermack.Reports.Plots;

/// <summary>A figure that can be asked for by name.</summary>
/// <param name="Name">Its name on the command line.</param>
/// <param name="Takes">The options that mean something to it.</param>
/// <param name="Draw">Describes the figure, or says why the model has none.</param>
internal sealed record PlotKind(string Name, string[] Takes, Func<PlotRequest, Figure> Draw)
{
    /// <summary>Every kind there is; the first is the default.</summary>
    public static readonly PlotKind[] All =
    [
        new("time", ["--show", "--vary", "--scenario", "--to", "--range", "--log"], request => new TimePlot(request).Draw()),
        new("phase", ["--show", "--vary", "--scenario", "--to", "--range", "--from"], request => new PhasePlot(request).Draw()),
        new("damped", ["--show", "--to", "--range"], request =>
            DampedPlot.Draw(request)
            ?? throw new InputException(
                "This figure needs a solution that spirals into a stable focus, with no events. At these values there is none."
            )
        ),
        new("lyapunov", ["--show", "--to", "--range", "--from"], request =>
            GlobalPlots.Lyapunov(request)
            ?? throw new InputException(
                "This figure needs a Lyapunov function in the two states shown. See what there is with: kermack analyze --only "
                    + "global"
            )
        ),
        new("basins", ["--show", "--to", "--range", "--from"], request =>
            GlobalPlots.Basins(request)
            ?? throw new InputException(
                "This figure needs two states whose rates depend on no other, and a stable equilibrium that is not the only "
                    + "outcome."
            )
        ),
        new("rate", ["--show", "--vary", "--scenario", "--range"], request => new LinePlots(request).Rate()),
        new("field", ["--show", "--vary", "--scenario", "--to", "--range", "--from"], request => new LinePlots(request).Field()),
        new("mild", ["--to", "--range"], request =>
            MildPlot.Draw(request)
            ?? throw new InputException(
                "This figure needs a closed epidemic with one infected compartment, an outbreak and no events."
            )
        ),
        new("flows", [], request =>
            new FlowPlot(request.Analysis) is { Fits: true } flows
                ? flows.Draw()
                : throw new InputException(
                    $"A flow diagram holds at most {FlowPlot.MostStates} states and {FlowPlot.MostArrows} arrows, and this "
                        + $"model has more."
                )
        ),
        new("mixing", ["--by"], request =>
            GroupPlots.Mixing(request.Analysis, GroupPlots.Chosen(request))
            ?? throw new InputException(
                "This figure needs an R0 with a value, and new cases that have the index. See what there is with: kermack analyze --only r0"
            )
        ),
        new("attack", ["--by"], request =>
            GroupPlots.Attack(request.Analysis, GroupPlots.Chosen(request))
            ?? throw new InputException(
                "This figure needs an outbreak that ends, and new cases that have the index. See what there is with: kermack analyze --only groups"
            )
        ),
        new("spread", ["--by", "--show", "--to"], request => GroupPlots.Spread(request, GroupPlots.Chosen(request))),
        new("elasticities", [], request =>
            ElasticityPlot.Draw(request.Analysis)
            ?? throw new InputException(
                "This figure needs an R0 that depends on parameters with values. See what there is with: kermack analyze "
                    + "--only r0"
            )
        ),
    ];

    public static PlotKind Named(string name) =>
        Array.Find(All, kind => kind.Name == name)
        ?? throw new InputException(
            $"There is no figure called '{name}'."
                + (Spelling.Nearest(name, [.. All.Select(kind => kind.Name)]) is { } nearest ? $" Did you mean {nearest}?" : "")
                + $" The figures are {string.Join(", ", All.Select(kind => kind.Name))}."
        );
}
