using Kermack.Algebra.Expressions;
using Kermack.Algebra.Polynomials;
using Kermack.Analysis.Geometry;
using Kermack.Numerics;

namespace Kermack.Tests.Analysis;

public class GeometryTests
{
    [Fact]
    public void A_contour_is_one_closed_curve_on_the_circle_and_skips_a_pole()
    {
        var circle = Assert.Single(Contours.Zeros((x, y) => (x * x + y * y - 1) / (x - 1.501), new(-2, 2.1), new(-2, 2.1)));

        Assert.Equal(circle[0], circle[^1]);
        Assert.All(circle, point => Assert.Equal(1, double.Hypot(point[0], point[1]), 1e-9));
    }

    [Fact]
    public void Orbits_of_predator_and_prey_close_and_keep_the_first_integral()
    {
        static double Integral(double[] at) => 0.2 * at[0] - 0.6 * Math.Log(at[0]) + 0.5 * at[1] - Math.Log(at[1]);
        var slice = Slice.Plane(Analysed.Text("p' = p - 0.5*p*q\nq' = 0.2*p*q - 0.6*q\np(0) = 5\nq(0) = 1\ninfected none"))!;
        var orbit = new PhasePlane(slice, new Window(new(0, 10), new(0, 6))).Orbit([4, 2]);

        Assert.Equal(orbit[0], orbit[^1]);
        Assert.Contains(orbit, point => point[0] < 2.5);
        Assert.All(orbit, point => Assert.Equal(Integral([4, 2]), Integral(point), 1e-5));
    }

    [Fact]
    public void The_manifolds_of_a_saddle_are_the_known_curves()
    {
        var slice = Slice.Plane(Analysed.Text("x' = x\ny' = x^2 - y\nreal x, y\nx(0) = 0.1\ny(0) = 1"))!;
        var plane = new PhasePlane(slice, new Window(new(-2, 2), new(-2, 2)));
        var (stable, unstable) = (plane.Manifolds(stable: true), plane.Manifolds(stable: false));

        Assert.Equal([-1, 1], unstable.Select(branch => Math.Sign(Math.Round(branch[^1][0]))).Order());
        Assert.All(unstable.SelectMany(branch => branch), point => Assert.Equal(point[0] * point[0] / 3, point[1], 1e-4));
        Assert.Equal([-1, 1], stable.Select(branch => Math.Sign(Math.Round(branch[0][1]))).Order());
        Assert.All(stable.SelectMany(branch => branch), point => Assert.Equal(0, point[0]));
    }

    [Fact]
    public void An_orbit_ends_at_a_saddle_only_along_an_axis()
    {
        var slice = Slice.Plane(Analysed.Text("x' = x*(1 - x - y)\ny' = y*(2*x - 1)\nx(0) = 1\ny(0) = 1\ninfected none"))!;
        var plane = new PhasePlane(slice, new Window(new(0, 2), new(0, 2)));

        var (held, passing) = (plane.Orbit([0.5, 0]), plane.Orbit([0.5, 1e-12]));

        Assert.InRange(held[^1][0], 0.99, 0.9999);
        Assert.All(passing[^1], value => Assert.Equal(0.5, value, 0.01));
    }

    [Fact]
    public void Conservation_reduces_a_model_to_a_triangle_with_the_known_nullcline()
    {
        var slice = Slice.Plane(Analysed.Text(Kermack.Language.Examples.Find("sirs")!))!;
        var bound = Assert.Single(slice.Bounds);
        var curves = new PhasePlane(slice, PhasePlane.Frame(slice, [slice.Initial])).Nullcline(1);

        Assert.True(slice.IsAutonomous);
        Assert.Equal(0, bound.Slack([3000, 7000]), 1e-9);
        Assert.Equal(2, curves.Count);
        Assert.All(curves[0].Where(point => !double.IsNaN(point[0])), point => Assert.Equal(0.2 / 5e-5, point[0], 1e-6));
        Assert.All(curves[1].Where(point => !double.IsNaN(point[0])), point => Assert.Equal(0, point[1]));
    }

    [Fact]
    public void A_latent_stage_leaves_only_a_projection_onto_susceptible_and_infectious()
    {
        var slice = Slice.Plane(Analysed.Case("textbook/seir_vital"))!;

        Assert.False(slice.IsClosed);
        Assert.Equal(["S", "I"], slice.States.Select(state => state.Name));
    }

    [Fact]
    public void The_linearised_solution_and_the_envelope_are_those_of_the_theory()
    {
        const double R0 = 1.5,
            Eps = 0.05,
            Level = Eps * (1 - 1 / R0),
            Decay = Eps * R0 / 2;
        var analysis = Analysed.Text(Kermack.Language.Examples.Find("sir_scaled")!);
        var approach = DampedApproach.Find(Slice.Plane(analysis)!, new Course(analysis), 150)!;

        double frequency = Math.Sqrt(Eps * (R0 - 1) - Decay * Decay),
            offset = 0.01 - Level,
            slope = R0 * Level * (0.99 - 1 / R0);
        Assert.Equal(0.05, approach.Amplitude, 0.003);
        Assert.All(approach.Linearised.Times.Zip(approach.Linearised.Column(1)), sample =>
            Assert.Equal(
                Level
                    + Math.Exp(-Decay * sample.First)
                        * (
                            offset * Math.Cos(frequency * sample.First)
                            + (slope + Decay * offset) / frequency * Math.Sin(frequency * sample.First)
                        ),
                sample.Second,
                1e-7
            )
        );
    }

    [Fact]
    public void The_phase_line_points_from_the_unstable_harvest_level_to_the_stable_one()
    {
        var line = new PhaseLine(Slice.Line(Analysed.Text(Kermack.Language.Examples.Find("harvested")!))!);

        Assert.Equal([(25, 0), (25, 75), (100, 75)], line.Stretches(new Interval(0, 100)));
    }

    [Fact]
    public void A_trace_finds_the_peak_and_follows_a_definition_through_an_event()
    {
        var course = new Course(Analysed.Text("x' = k*cos(t)\nreal x\ny = k*x\nk = 1\nat t = 2: k = 0\nx(0) = 0"));
        var trace = course.Follow([new Symbol("x"), new Symbol("y")], 3);

        Assert.Equal(Math.PI / 2, trace.Summit(0)!.Time, 1e-4);
        Assert.Equal(1, trace.Summit(0)!.Value, 1e-6);
        Assert.Equal([2], trace.Events);
        Assert.Equal(
            [Math.Round(Math.Sin(2), 6), 0],
            trace.Rows.Where((_, k) => trace.Times[k] == 2).Select(row => Math.Round(row[1], 6))
        );
    }

    [Theory]
    [InlineData("published/sidarthe")]
    [InlineData("research/dengue")]
    [InlineData("research/food_chain")]
    [InlineData("research/virus")]
    public void The_arrows_of_a_flow_diagram_add_up_to_the_equations(string name)
    {
        var model = Analysed.Case(name).Model;
        var arrows = FlowGraph.Of(model);

        Assert.All(model.States.Zip(model.Rates), each => Assert.True(
                new PolynomialRing()
                    .Convert(
                        model.Expand(
                            each.Second
                                - Expr.Add(
                                    arrows.Select(arrow =>
                                        arrow.To == each.First.Symbol ? arrow.Rate
                                        : arrow.From == each.First.Symbol ? -arrow.Rate
                                        : 0
                                    )
                                )
                        )
                    )
                    .IsZero
            ));
    }
}
