using Kermack.Algebra.Expressions;
using Kermack.Analysis;
using Kermack.Analysis.Reductions;
using Kermack.Language;
using Kermack.Models;
using Kermack.Simulation;
using static Kermack.Tests.Simulation.Runs;

namespace Kermack.Tests.Analysis;

public class ReductionTests
{
    private const string Sir = "S -> I : r*S*I; I -> R : l*I; l = 0.2; ";

    private static readonly double[] Times = [0.7, 5.3, 21.1, 59];

    [Theory]
    [MemberData(nameof(ScalingTests.Cases), MemberType = typeof(ScalingTests))]
    public void What_is_left_has_the_paths_of_the_whole(string name)
    {
        var analysis = Analysed.Case(name);

        AssertSamePaths(analysis, analysis.Reduction.Exact!);
    }

    [Theory]
    [InlineData(Sir + "r = 0.001; S(0) = 500; I(0) = 5", "R", "")]
    [InlineData(Sir + "r = 0.001; S(0) = 500; I(0) = 5; at t = 3: I = I + 9", "", "R")]
    [InlineData(Sir + "r = 0.001; S(0) = 500; I(0) = 5; when R > 50: I = I/2", "", "")]
    [InlineData("x' = -x; y' = 1 - y; z' = x + y - z; w' = z", "", "z w")]
    public void Says_which_states_go_and_why(string text, string eliminated, string followers)
    {
        var exact = Analysed.Text(text).Reduction.Exact!;

        Assert.Equal((eliminated, followers), (string.Join(' ', exact.Eliminated.Keys), string.Join(' ', exact.Followers)));
    }

    [Theory]
    [InlineData("textbook/sir_recruitment", "Lambda/mu")]
    [InlineData("research/chemostat_haldane", "s_in")]
    [InlineData("research/seir_fatal", "Lambda/mu")]
    [InlineData("research/dengue", "Λ_h/μ_h Λ_v/μ_v")]
    [InlineData(
        "S' = r*N*(1 - N/K) - b*S*I + g*I; I' = b*S*I - g*I; N = S + I; "
            + "r = 0.1; K = 90; b = 0.01; g = 0.2; S(0) = 9; I(0) = 1",
        "K"
    )]
    public void A_total_follows_its_closed_form_and_the_limiting_system_is_exact_at_the_limit(string source, string limits)
    {
        var model = source.Contains('=') ? ModelReader.Read(source) : Analysed.Case(source).Model;
        var found = new ModelAnalysis(model).Reduction;
        Assert.Equal(limits, string.Join(' ', found.Limits.Select(total => total.Law.Total)));

        var solution = Solve(model);
        foreach (var (total, time) in found.Limits.SelectMany(total => Times.Select(time => (total, time))))
        {
            var path = total.Path.Substitute(new Symbol(total.Name.Name + "(0)"), total.Start);
            AssertNear(Value(model, total.Law.Sum, solution, time), Value(model, path, solution, time));
        }

        // With every state of a total stretched alike, it starts at its limit.
        var settled = new ModelAnalysis(
            model with
            {
                States =
                [
                    .. model.States.Select(state =>
                        found.Limits.FirstOrDefault(total => total.Law.Sum.Contains(state.Symbol)) is { } total
                            ? state with
                            {
                                Initial = model.AtCurrentValues(state.InitialSymbol * total.Law.Total / total.Start),
                            }
                            : state
                    ),
                ],
            }
        );
        AssertSamePaths(settled, settled.Reduction.Limiting!);
    }

    [Theory]
    [InlineData("S' = L - b*S*I - m*S; I' = b*S*I - (m + a)*I; L = 1; b = 0.1; m = 0.1; a = 0.2")]
    [InlineData("S' = L - b*S*I - m*S; I' = b*S*I - m*I; L = 1; b = 0.1; m = 0.1; at t = 5: L = 2")]
    [InlineData("S' = L*t - b*S*I - m*S; I' = b*S*I - m*I; L = 1; b = 0.1; m = 0.1")]
    [InlineData("S' = L - b*S*I + m*S; I' = b*S*I + m*I; L = 1; b = 0.1; m = 0.1")]
    public void Claims_no_limit_for_a_total_without_a_fixed_equation_that_settles(string text) =>
        Assert.DoesNotContain(Analysed.Text(text).Reduction.Limits, total => total.Law.Sum == FormulaReader.Read("S + I"));

    [Theory]
    [InlineData(Sir + "r = 0.001; S(0) = 500; I(0) = 5")]
    [InlineData(Sir + "r = 0.001; S(0) = 500; I(0) = 5; R(0) = 200")]
    [InlineData("S -> I : b*S*I/N; I -> R : g*I; N = S + I + R; b = 0.5; g = 0.2; S(0) = 990; I(0) = 10")]
    [InlineData("S -> I : b*S*I; I -> R : g*I; I -> D : a*I; b = 0.001; g = 0.2; a = 0.05; S(0) = 990; I(0) = 10")]
    [InlineData("S' = -b*S*I; I' = p*b*S*I - g*I; b = 0.001; p = 0.6; g = 0.2; S(0) = 990; I(0) = 10; infected I")]
    public void One_equation_gives_the_whole_epidemic(string text)
    {
        var analysis = Analysed.Text(text);
        var (model, found) = (analysis.Model, analysis.Reduction.Epidemic!);
        Expr Valued(Expr formula) => model.AtCurrentValues(analysis.Subject.Notation.Plain(formula));
        double Number(Expr formula) => Valued(formula).Evaluate();

        var whole = Solve(model);
        var removed = Solve(ModelReader.Read($"{found.Removed}' = {Valued(found.Rate)}"));
        var scaled = Solve(
            ModelReader.Read($"u' = {Valued(found.A)} - {Valued(found.B)}*u - exp(-u)"),
            60 / Number(found.TimeScale)
        );
        foreach (double time in Times)
        {
            double u = scaled.At(time / Number(found.TimeScale))[0];
            AssertNear(removed.At(time)[0], Number(found.Threshold.Name) * u);
            AssertNear(whole.At(time)[0], Number(found.Start) * Math.Exp(-u));
            AssertNear(
                whole.At(time)[1],
                Number(found.Start / found.Weight) * (Number(found.A) - Number(found.B) * u - Math.Exp(-u)),
                1e-5
            );
        }
    }

    [Theory]
    [InlineData("textbook/seir")]
    [InlineData("textbook/sirs")]
    [InlineData("textbook/sir_vital")]
    [InlineData("textbook/sir_intervention")]
    public void Other_epidemics_are_not_one_equation(string name) => Assert.Null(Analysed.Case(name).Reduction.Epidemic);

    [Theory]
    [InlineData("0.00025")]
    [InlineData("0.0005")]
    public void The_error_of_the_mild_outbreak_is_that_between_the_two_simulations(string contact)
    {
        var model = ModelReader.Read($"{Sir} r = {contact}; S(0) = 999.9; I(0) = 0.1");
        var mild = new ModelAnalysis(model).Reduction.Mild!;
        var quadratic = ModelReader.Read($"z' = y/5; y = 0.0001 + (R - 1)*z - (R*z)^2/2; R = 5000*{contact}");
        var (whole, rough) = (Solve(model, 3000), Solve(quadratic, 3000));
        double Approximate(double time) => 1000 * Value(quadratic, new Symbol("y"), rough, time);

        AssertNear(whole.At(mild.PeakTime.Exact)[0], 1000 / mild.R0);
        AssertNear(whole.At(mild.PeakTime.Exact)[1], mild.Peak.Exact);
        AssertNear(whole.At(3000)[2], mild.FinalSize.Exact);
        AssertNear(1000 * rough.At(3000)[0], mild.FinalSize.Approximate);
        Assert.All(Times, time =>
            AssertNear(
                Approximate(time),
                mild.Peak.Approximate / Math.Pow(Math.Cosh(mild.Speed * 0.2 * (time - mild.PeakTime.Approximate) / 2), 2),
                1e-6
            )
        );
    }

    [Fact]
    public void The_error_of_the_peak_shrinks_as_a_third_of_R0_less_one()
    {
        var mild = new ModelAnalysis(ModelReader.Read(Sir + "r = 0.202; S(0) = 1; I(0) = 1e-10")).Reduction.Mild!;

        AssertNear(-0.01 / 3, mild.Peak.RelativeError, 0.02);
    }

    private static DenseSolution Solve(CompartmentModel model, double end = 60)
    {
        var system = new OdeSystem(model);
        return new DenseSolution(system, system.Start(), end, new SolverOptions { RelativeTolerance = 1e-11 });
    }

    private static double Value(CompartmentModel model, Expr formula, DenseSolution solution, double time) =>
        model.AtCurrentValues(formula).Evaluate(name => name == Symbol.Time ? time : solution.At(time)[model.IndexOf(name)]);

    private static void AssertSamePaths(ModelAnalysis analysis, ReducedSystem reduced)
    {
        var (model, notation) = (analysis.Model, analysis.Subject.Notation);
        Expr Plain(Expr formula) =>
            notation.Plain(formula).Substitute(name => model.Find(name) is null ? model.AtCurrentValues(name) : null);

        var small = new CompartmentModel
        {
            States =
            [
                .. reduced.Core.Select(each => new State(
                    each.State,
                    analysis.Subject.InitialValue(each.State),
                    Plain(each.Rate),
                    !analysis.Subject.IsPopulation(each.State)
                )),
            ],
            Parameters = model.Parameters,
            Definitions = [.. reduced.Eliminated.Select(each => new Definition(each.Key, Plain(each.Value)))],
            Events = model.Events,
        };
        var (whole, part) = (Solve(model), Solve(small));
        foreach (
            var state in reduced
                .Core.Select(each => each.State)
                .Concat(reduced.Eliminated.Keys)
                .Where(state => !small.Expand(state).Symbols.Intersect(reduced.Followers).Any())
        )
        {
            double size = Times.Max(time => whole.At(time).Max(Math.Abs));
            Assert.All(Times, time =>
                Assert.Equal(Value(model, state, whole, time), Value(small, state, part, time), 1e-7 * size)
            );
        }
    }
}
