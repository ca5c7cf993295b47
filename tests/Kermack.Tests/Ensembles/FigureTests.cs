using Kermack.Analysis.Outbreaks;
using Kermack.Reports.Documents;
using Kermack.Reports.Ensembles;
using Kermack.Reports.Figures;
using Kermack.Tests.Analysis;

namespace Kermack.Tests.Ensembles;

public class FigureTests
{
    [Theory]
    [InlineData("S -> I : 0.002*S*I\nI -> R : I\nS(0) = 1000; I(0) = 3", 7.0 / 8)]
    [InlineData("S -> E : 0.004*S*I\nE -> I : E\nE -> : E\nI -> R : I\nS(0) = 1000; E(0) = 1", 0.25)]
    [InlineData("S -> I : 0.002*S*J\nI -> R : I\nU -> J : 0.003*U*I\nJ -> : J\nS(0) = 1000; U(0) = 1000; I(0) = 1", 5.0 / 8)]
    public void The_chance_of_a_major_outbreak_has_its_closed_form(string model, double chance) =>
        Assert.Equal(chance, Branching.Find(Analysed.Text(model))!.ChanceOfMajor, 1e-9);

    [Fact]
    public void Below_the_threshold_there_is_no_major_outbreak() =>
        Assert.Null(Branching.Find(Analysed.Text("S -> I : 0.0005*S*I\nI -> R : I\nS(0) = 1000; I(0) = 3")));

    [Fact]
    public void The_contours_of_a_plane_lie_on_its_round_levels()
    {
        var map = new Relief(
            new Axis(Phrase.Empty, 0, 1),
            new Axis(Phrase.Empty, 0, 2),
            Phrase.Empty,
            [
                [0, 6],
                [1, 7],
            ]
        ).HeatMap(hasKey: true);
        var heights = map
            .Marks.OfType<Curve>()
            .SelectMany(curve => curve.Points)
            .Select(point => Math.Round(point.X + 3 * point.Y, 6));

        Assert.Equal([1, 2, 3, 4, 5, 6], heights.Distinct().Order());
    }

    [Theory]
    [InlineData("sweep sir --vary beta=0.1..1:9 --vary gamma=0.1,0.2 --report beta/gamma", "From 18 runs")]
    [InlineData("sweep sir --vary beta=1..0.1:9 --vary gamma=0.1..1:9:log --report sqrt(beta-gamma) --report 1", "leave a gap")]
    [InlineData("sweep sir --vary beta=0.1..1 --sample lhs --runs 30 --seed 1 --report beta", "From 30 runs")]
    [InlineData("simulate sir --stochastic --seed 1 --to 5", "One random run")]
    [InlineData("simulate sir --stochastic --seed 1 --runs 5 --to 5 --report extinction(I)", "no finite value in 5")]
    public void Each_kind_of_figure_is_drawn(string command, string caption) =>
        Assert.Contains(caption, System.Xml.Linq.XDocument.Parse(Cli.Table.Of($"{command} --plot").Run.Output).Root!.Value);
}
