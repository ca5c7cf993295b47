using Kermack.Continuation;
using Kermack.Continuation.Branches;
using Kermack.Tests.Analysis;

namespace Kermack.Tests.Continuation;

public class PlaneTests
{
    [Fact]
    public void The_plane_of_SIR_has_the_classical_curves_and_regions()
    {
        var plane = Analysed.Case("textbook/sir_scaled").Over(Traced.Range("R0", 0, 10), Traced.Range("eps", 0, 0.9));

        Assert.Empty(plane.LooseEnds);
        Assert.Equal(
            [PointKind.Branch, PointKind.NodeFocus, PointKind.NodeFocus],
            plane.Curves.Select(curve => curve.Kind).Order()
        );
        Assert.All(plane.Curves, curve =>
            Assert.All(curve.Places, place =>
                Assert.Equal(
                    0,
                    curve.Kind == PointKind.Branch ? place[2] - 1 : place[3] - 4 * (place[2] - 1) / (place[2] * place[2]),
                    1e-8
                )
            )
        );
        Assert.Equal(
            [(Approach.Damped, false), (Approach.Direct, false), (Approach.Direct, true), (Approach.Direct, false)],
            plane
                .Regions.Select(region => Assert.Single(Assert.Single(region.Samples).Regime.Attractors))
                .Select(each => (each.Approach, each.IsDiseaseFree))
        );
    }

    [Fact]
    public void The_budworm_has_its_cusp_where_the_scaled_model_does()
    {
        var plane = Analysed.Case("research/budworm").Over(Traced.Range("K", 50, 800), Traced.Range("r", 0.2, 3));

        // K/A = 3√3 and rA/B = 3√3/8.
        var cusp = plane.Points.Only(PointKind.Cusp);
        Assert.Equal(120 * Math.Sqrt(3), cusp.Place[1], 1e-6);
        Assert.Equal(9 * Math.Sqrt(3) / 8, cusp.Place[2], 1e-8);
        Assert.Equal([1, 2], plane.Regions.Select(region => Assert.Single(region.Samples).Regime.Attractors.Count));
    }

    [Fact]
    public void The_Hopf_curve_of_the_normal_form_ends_at_its_Bogdanov_Takens_point()
    {
        var plane = Analysed
            .Text("x' = y\ny' = a + b*x + x^2 - x*y\nreal x, y, a, b\na = 0\nb = 0")
            .Over(Traced.Range("a", -1, 1), Traced.Range("b", -1, 1));

        Assert.All(plane.Points.Only(PointKind.BogdanovTakens).Place, value => Assert.Equal(0, value, 1e-8));
        Assert.All(Assert.Single(plane.Curves, curve => curve.Kind == PointKind.Hopf).Places, place =>
            Assert.True(Math.Abs(place[2]) < 1e-8 && place[3] < 1e-8)
        );
        Assert.All(Assert.Single(plane.Curves, curve => curve.Kind == PointKind.Fold).Places, place =>
            Assert.Equal(place[3] * place[3], 4 * place[2], 1e-8)
        );
    }

    [Fact]
    public void A_Hopf_curve_changes_criticality_where_the_cubic_term_does()
    {
        var plane = Analysed
            .Text("x' = g*x - y\ny' = g*y + x\ng = a + (b - 0.25)*(x^2 + y^2) - (x^2 + y^2)^2\nreal x, y, a, b\na = 0\nb = 0")
            .Over(Traced.Range("a", -0.5, 0.5), Traced.Range("b", -1, 1));

        Assert.Equal(0.25, plane.Points.Only(PointKind.GeneralisedHopf).Parameter, 1e-7);
    }
}
