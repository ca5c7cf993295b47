using Kermack.Analysis;
using Kermack.Analysis.Geometry;
using Kermack.Reports.Documents;
using Kermack.Reports.Figures;
using Kermack.Reports.Plots;

namespace Kermack.Reports.Sections;

/// <summary>The figures that show a model's equilibria: those of its line, or those of its plane.</summary>
internal static class Portraits
{
    public static Block[] Of(ModelAnalysis analysis)
    {
        var request = PlotRequest.Of(analysis);
        FigureBlock Block(string name, Func<ModelAnalysis, bool> applies, Func<Figure?> draw) =>
            new(name, () => Course.Exists(analysis) && applies(analysis) ? draw() : null);

        return
        [
            Block("rate", each => Slice.Line(each) is { IsAutonomous: true }, () => new LinePlots(request).Rate()),
            Block("field", each => Slice.Line(each) is not null, () => new LinePlots(request).Field()),
            Block("phase", each => Slice.Plane(each) is not null, () => new PhasePlot(request).Draw()),
            Block("damped", each => Slice.Plane(each) is not null, () => DampedPlot.Draw(request)),
        ];
    }
}
