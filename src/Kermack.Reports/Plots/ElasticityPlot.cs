using Kermack.Analysis;
using Kermack.Reports.Documents;
using Kermack.Reports.Figures;

namespace Kermack.Reports.Plots;

internal static class ElasticityPlot
{
    private const int MostBars = 20;

    /// <summary>Null if R0 has no elasticities in numbers.</summary>
    public static Figure? Draw(ModelAnalysis analysis)
    {
        var all = analysis.Elasticities.Where(each => each.Value is not null).ToList();
        var bars = all.Take(MostBars).Reverse().Select(each => (each.Parameter, Value: each.Value!.Value)).ToList();
        if (bars.Count == 0)
        {
            return null;
        }

        var r0 = analysis.Reproduction!.Name;
        double reach = 1.55 * bars.Max(bar => Math.Abs(bar.Value));
        Mark[] marks =
        [
            .. bars.Select(
                (bar, k) =>
                    new Bar(k, bar.Value, bar.Value > 0 ? Colour.Vermilion : Colour.Blue)
                    {
                        Label = $"{(bar.Value > 0 ? "+" : "")}{bar.Value:3}",
                    }
            ),
            new Rule(0, IsVertical: true, Colour.Ink, Stroke.Thin),
        ];
        var names = new Axis(Phrase.Empty, -0.6, bars.Count - 0.4)
        {
            Categories = [.. bars.Select(Phrase (bar) => $"{bar.Parameter}")],
        };
        return new Figure(new Chart(new Axis($"elasticity of {r0}", -reach, reach), names, marks))
        {
            Caption =
                $"The percentage by which {r0} changes when a parameter rises by 1%"
                + $"{(all.Count > MostBars ? $", for the {MostBars} that matter most" : Phrase.Empty)}.",
        };
    }
}
