using CsCheck;
using Kermack.Algebra.Expressions;
using Kermack.Algebra.Polynomials;
using Kermack.Analysis;
using Kermack.Analysis.Scaling;
using Kermack.Language;
using Kermack.Models;
using Kermack.Simulation;

namespace Kermack.Tests.Analysis;

public class ScalingTests
{
    private const string Sir = "S -> I : beta*S*I/N; I -> R : gamma*I; N = S + I + R; S(0) = 990; I(0) = 10; gamma = 0.2; ";

    public static TheoryData<string> Cases =>
        [
            .. "textbook research published"
                .Split(' ')
                .SelectMany(folder =>
                    Directory
                        .EnumerateFiles(Repository.PathOf("tests", "cases", folder), "*.km")
                        .Select(path => $"{folder}/{Path.GetFileNameWithoutExtension(path)}")
                )
                .Order(),
        ];

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_scaled_file_has_the_same_paths_and_the_same_R0(string name)
    {
        var analysis = Analysed.Case(name);

        var scaled = AssertSamePaths(analysis);

        Assert.Equal(analysis.Scaling.Fewest, analysis.Scaling.Groups.Count);
        Assert.Equal(analysis.Reproduction?.Value ?? -1, new ModelAnalysis(scaled).Reproduction?.Value ?? -1, 1e-8);
    }

    [Fact]
    public void So_do_random_flow_models()
    {
        var random = PCG.Parse("0000000000ab");
        foreach (
            var analysis in Enumerable
                .Range(0, 25)
                .Select(_ => Analysed.Text(RandomFlowModels.Texts.Generate(random, null, out var _)))
        )
        {
            var scaled = new ModelAnalysis(AssertSamePaths(analysis));

            Assert.Equal(analysis.Scaling.Fewest, analysis.Scaling.Groups.Count);
            Assert.Equal(analysis.Reproduction!.Value!.Value, scaled.Reproduction?.Value ?? -1, 1e-8);
        }
    }

    [Theory]
    [InlineData(1, "x' = r*x*log(K/x) - h*x; r = 0.3; K = 50; h = 0.1; x(0) = 2")]
    [InlineData(2, "x' = v*x^n/(K^n + x^n) - d*x; v = 3; n = 2.5; K = 2; d = 0.4; x(0) = 3")]
    [InlineData(1, "x' = r*x*(1 - (x/K)^theta); r = 0.3; K = 50; theta = 0.7; x(0) = 2")]
    [InlineData(1, "S' = -b*S*I^p; I' = b*S*I^p - g*I; b = 0.002; p = 0.8; g = 0.1; S(0) = 500; I(0) = 3")]
    [InlineData(0, "y' = a - b*y^2; a = 2; b = 0.3")]
    [InlineData(0, "m' = a*m^(2/3) - b*m; a = 2; b = 0.3; m(0) = 1")]
    [InlineData(1, "y' = r*y - a*y^3 + b*y^2; r = 1; a = 0.2; b = 0.3; y(0) = 1")]
    [InlineData(2, "x' = r*(1 + a*cos(w*t))*x - c*x^2; r = 0.4; a = 0.3; w = 2; c = 0.01; x(0) = 5")]
    [InlineData(2, "x' = r*x - min(c*x, h) - q*x^2; r = 0.5; c = 0.3; h = 2; q = 0.01; x(0) = 1")]
    [InlineData(2, "x' = if(t > start and x > 0, -d*x, r*x); start = 4; d = 0.3; r = 0.2; x(0) = 1")]
    [InlineData(0, "x' = b*exp(-m*delay) - (d + e)*x; b = 3; m = 0.1; delay = 2; d = 0.1; e = 0.2")]
    [InlineData(1, "x' = (b - d)*x - c*x^2; b = 0.1; d = 0.3; c = 0.01; x(0) = 5")]
    [InlineData(1, Sir + "beta = 0.5; at t = 10: S = S/2, R = R + S/2")]
    [InlineData(1, Sir + "beta = 0.5; at t = day: I = I + seed; day = 10; seed = 40")]
    [InlineData(2, Sir + "beta = 0.5; S -> R : v*S; v = 0; when I > cap: v = 0.1; cap = 50")]
    [InlineData(2, Sir + "beta = 0.5; R -> S : w*R; w = 0")]
    [InlineData(1, Sir + "beta = 0.5; when I/N > 0.05 and t > 3: beta = beta/2")]
    public void Handles_calls_exponents_choices_and_events(int count, string text)
    {
        var analysis = Analysed.Text(text);

        AssertSamePaths(analysis);

        Assert.Equal(count, analysis.Scaling.Groups.Count);
    }

    [Theory]
    [InlineData(
        "sir_vital",
        "R0 = beta/(gamma + mu); eps = mu/(gamma + mu)",
        "eps - R0*S*I - eps*S; R0*S*I - I; (1 - eps)*I - eps*R"
    )]
    [InlineData("sir_limiting", "R0 = beta/(gamma + mu); eps = mu/(gamma + mu)", "eps - R0*S*I - eps*S; R0*S*I - I")]
    [InlineData("sis", "R0 = beta/gamma", "R0*(1 - I)*I - I")]
    [InlineData("logistic", "", "N*(1 - N)")]
    public void Makes_the_choices_of_the_textbook(string name, string groups, string rates) =>
        AssertForm(Analysed.Case("textbook/" + name), groups, rates);

    [Theory]
    [InlineData("sir_limiting", "1/mu", "", "theta = beta/mu; xi = gamma/mu", "1 - theta*S*I - S; theta*S*I - (1 + xi)*I")]
    [InlineData("lv_logistic", null, "", "alpha = delta/r; gamma = delta/(c*K)", "p*(1 - p - q); alpha*q*(p/gamma - 1)")]
    [InlineData("sir_closed", null, "S = S + I + R", "R0 = r*(S + I + R)/delta", "-R0*S*I; R0*S*I - I; I")]
    public void Follows_the_choices_of_the_user(string name, string? time, string states, string groups, string rates)
    {
        var choices = new ScalingChoices(time, Items(states), Items(groups));
        var analysis = new ModelAnalysis(Analysed.Case("textbook/" + name).Model) { ScalingChoices = choices };

        AssertForm(analysis, groups.Replace("(S + I + R)", "(S(0) + I(0) + R(0))"), rates);
        AssertSamePaths(analysis);
    }

    [Theory]
    [InlineData("research/seasonal_measles", "1/gamma", "")]
    [InlineData("research/vaccination_day", "1/(gamma + mu)", "")]
    [InlineData("textbook/sir_vital", "365", "")]
    [InlineData("textbook/sir_proportions", null, "I = mu/(gamma + mu)")]
    [InlineData("textbook/sir_vital", null, "S = N; I = I(0)")]
    public void Takes_a_scale_that_no_symmetry_gives(string name, string? time, string states) =>
        AssertSamePaths(
            new ModelAnalysis(Analysed.Case(name).Model) { ScalingChoices = new ScalingChoices(time, Items(states), []) }
        );

    [Fact]
    public void A_parameter_with_no_value_stays_so()
    {
        var model = ModelReader.Read("x' = r*x*(1 - x/K) - h - d*x; parameter h, K; r = 2; d = 1; x(0) = 30");

        var scaled = ModelReader.Read(ModelWriter.Write(new ModelAnalysis(model).Scaling.Model!));

        Assert.Equal(
            [("h/(r*K)", null), ("d/r", "0.5"), ("30/K", null)],
            scaled.Parameters.Select(parameter => (parameter.Meaning, parameter.Value?.ToString()))
        );
    }

    [Fact]
    public void Carries_the_hints_for_R0_over()
    {
        var analysis = new ModelAnalysis(
            ModelReader.Read(
                """
                S' = b*N - q*b*I - beta*S*I/N - b*S; I' = beta*S*I/N + q*b*I - (g + b)*I
                N = 500; b = 0.1; q = 0.4; beta = 0.9; g = 0.3; S(0) = 490; I(0) = 10
                infected I; disease_free S = 0.8*N; new_infections I = beta*S*I/N + q*b*I
                """
            )
        );

        Assert.Equal((0.9 * 0.8 + 0.04) / 0.4, new ModelAnalysis(AssertSamePaths(analysis)).Reproduction!.Value!.Value, 1e-12);
    }

    [Fact]
    public void The_check_refuses_equations_that_are_wrong()
    {
        var subject = Analysed.Case("textbook/logistic").Subject;
        var dynamics = Dynamics.Of(subject.Model);
        var symmetries = new Symmetries(subject.Model, dynamics, new PolynomialRing());
        var scales = new Scales(subject, dynamics, symmetries, [], null, new Dictionary<Symbol, Expr>());
        Standing Check(string rate) =>
            new ScalingCheck(subject, dynamics, scales, _ => null).Of(
                dynamics with
                {
                    Rates = [FormulaReader.Read(rate)],
                },
                new Dictionary<Symbol, Expr>()
            );

        Assert.Equal(Standing.Proved, Check("N - N^2"));
        Assert.Equal(Standing.Numerical, Check("N*(sin(N)^2 + cos(N)^2 - N)"));
        Assert.Equal(Standing.NotFound, Check("N - 1.001*N^2"));
    }

    private static string[] Items(string list) =>
        list.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    private static void AssertForm(ModelAnalysis analysis, string groups, string rates)
    {
        var ring = new PolynomialRing();
        Assert.Equal(
            Items(groups)
                .Select(group => group.Split(" = "))
                .Select(sides => (sides[0], ring.Convert(FormulaReader.Read(sides[1])))),
            analysis.Scaling.Groups.Select(group => (group.Name.Name, ring.Convert(group.Formula)))
        );
        Assert.Equal(
            Items(rates).Select(FormulaReader.Read).Select(ring.Convert),
            analysis.Scaling.Model!.Rates.Select(ring.Convert)
        );
    }

    /// <summary>Simulates the model and the text of its scaled form, and maps one onto the other.</summary>
    private static CompartmentModel AssertSamePaths(ModelAnalysis analysis)
    {
        const double End = 60;
        var (found, model) = (analysis.Scaling, analysis.Model);
        Assert.Equal(Standing.Proved, found.Standing);
        var scaled = ModelReader.Read(ModelWriter.Write(found.Model!));
        double Scale(Symbol name) => model.AtCurrentValues(found.Scales[name]).Evaluate();
        static DenseSolution Solve(CompartmentModel model, double end)
        {
            var system = new OdeSystem(model);
            return new DenseSolution(system, system.Start(), end, new SolverOptions { RelativeTolerance = 1e-11 });
        }

        var (original, image) = (Solve(model, End), Solve(scaled, End / Scale(Symbol.Time)));
        double[] times = [0, 0.7, 5.3, 21.1, 59];
        foreach (var (k, state) in model.States.Index())
        {
            double size = times.Max(time => Math.Abs(original.At(time)[k]));
            Assert.All(times, time =>
                Assert.Equal(original.At(time)[k], Scale(state.Symbol) * image.At(time / Scale(Symbol.Time))[k], 1e-6 * size)
            );
        }

        return scaled;
    }
}
