using System.Text.Json.Nodes;
using Kermack.Algebra.Expressions;
using Kermack.Analysis;
using Kermack.Analysis.Geometry;
using Kermack.Analysis.Global;
using Kermack.Language;
using Kermack.Reports.Sections;
using Kermack.Simulation;

namespace Kermack.Tests.Analysis;

public class GlobalTests
{
    [Fact]
    public void SIR_with_births_gets_the_textbook_function_for_all_R0_above_one()
    {
        var analysis = Analysed.Case("textbook/sir_scaled");
        var (diseaseFree, endemic) = (analysis.Global.Verdicts[0], analysis.Global.Verdicts[1]);
        ProofFormulas Written(GlobalStability found) =>
            new(found.General!.Proof, constant => analysis.Subject.Notation.Simplifier.Write(constant));

        Assert.Equal("S - S**log(S) + I - I**log(I)", Written(endemic).Function!.ToString());
        Assert.Equal("-eps*R0*(S - S*)^2/S", Assert.Single(Written(endemic).Slope).ToString());
        Assert.Equal("R0 > 1", endemic.General!.Condition!.Shown.ToString());
        Assert.Equal(
            ("S - log(S) + I", "R0 <= 1"),
            (Written(diseaseFree).Function!.ToString(), diseaseFree.General!.Condition!.Shown.ToString())
        );
        Assert.Equal(("I", "I"), (Assert.Single(endemic.Lyapunov!.Needed).Name, Assert.Single(diseaseFree.AttractsWithout).Name));
    }

    [Theory]
    [InlineData(
        "S' = L - b*S*I/(1 + a*I) - m*S; E' = b*S*I/(1 + a*I) - (k + m)*E; I' = k*E - (g + m)*I; L = 1; b = 0.9; a = 0.7; m = "
            + "0.1; k = 0.5; g = 0.4"
    )]
    [InlineData(
        "S' = L - b*S*I - m*S + w*R; I' = b*S*I - (g + m + d)*I; R' = g*I - (m + w)*R; L = 1; b = 0.1; m = 0.1; w = 0.3; g = "
            + "0.4; d = 0.05"
    )]
    [InlineData(
        "S' = m - a*S*I - b*S*J - m*S; I' = a*S*I - (g + m)*I; J' = b*S*J - (h + m)*J; m = 0.1; a = 1; b = 1.7; g = 0.4; h = 0.9"
    )]
    [InlineData("x' = x*(r - x - 0.4*y - 0.3*z); y' = y*(1 - 0.2*x - y - 0.5*z); z' = z*(1 - 0.3*x - 0.4*y - z); r = 1")]
    public void Standard_families_are_proved_and_their_written_proof_is_true(string text) =>
        AssertWrittenProofIsTrue(Analysed.Text(text));

    [Theory]
    [InlineData("textbook/sirs")]
    [InlineData("textbook/lv_logistic")]
    [InlineData("research/hiv_stages")]
    [InlineData("research/two_groups")]
    [InlineData("research/ross_macdonald")]
    [InlineData("research/cholera")]
    [InlineData("research/virus")]
    public void Reference_models_are_proved_for_all_values_and_their_written_proof_is_true(string name) =>
        AssertWrittenProofIsTrue(Analysed.Case(name));

    [Theory]
    [InlineData("research/budworm", "Unstable OtherEquilibrium Unstable OtherEquilibrium")]
    [InlineData("research/two_competitors", "Unstable Unstable OtherEquilibrium OtherEquilibrium Unstable")]
    [InlineData("textbook/lotka_volterra", "Unstable FirstIntegral")]
    public void A_disproof_has_a_witness(string name, string kinds) =>
        Assert.Equal(kinds, string.Join(' ', Analysed.Case(name).Global.Verdicts.Select(each => each.Witness?.Kind)));

    [Fact]
    public void A_stable_focus_inside_two_cycles_is_disproved_by_a_start_that_goes_elsewhere()
    {
        // In polar coordinates about (4, 4), r′ = −r(r² − 1)(r² − 4)/100: the cycle r = 2 attracts everything beyond r = 1.
        var found = Assert.Single(
            Analysed
                .Text(
                    """
                    real x, y;  u = x - 4;  v = y - 4;  g = -(u^2 + v^2 - 1)*(u^2 + v^2 - 4)/100
                    x' = g*u - v;  y' = g*v + u;  x(0) = 1
                    """
                )
                .Global.Verdicts
        );

        Assert.Equal(
            (GlobalVerdict.Disproved, Standing.Numerical, Fate.KeepsOscillating),
            (found.Verdict, found.Standing, found.Sample!.StrayFate)
        );
    }

    [Theory]
    [InlineData("K=2.19", true)]
    [InlineData("K=2.21", false)]
    public void The_plane_settles_each_side_of_a_Hopf_point(string setting, bool converges)
    {
        var picture = Analysed.Case("textbook/saturating", setting).Global;

        Assert.Equal(converges, picture.Verdicts[^1].Verdict == GlobalVerdict.Proved);
        Assert.Equal(converges, picture.Plane!.InsideCycle is null);
    }

    [Fact]
    public void A_proof_for_positive_parameters_is_not_used_where_one_is_zero()
    {
        // Without crowding this is Lotka and Volterra's centre.
        const string Text = "p' = r*p - a*p^2 - b*p*q; q' = c*p*q - d*q; r = 1; a = 0.1; b = 0.5; c = 0.2; d = 0.6";
        Assert.Equal(GlobalVerdict.Proved, Analysed.Text(Text).Global.Verdicts[^1].Verdict);
        Assert.Equal(GlobalVerdict.Disproved, Analysed.Text(Text, "a=0").Global.Verdicts[^1].Verdict);

        var analysis = Analysed.Text(
            "S' = L - b*S*I - m*S + w*R; I' = b*S*I - (g + m + d)*I; R' = g*I - (m + w)*R; L = 1; b = 0.1; m = 0.1; w = 0.3; g "
                + "= 0.4; d = 0"
        );
        Assert.Equal(["The formulas take d = 0, as now."], analysis.Global.Verdicts[^1].General!.Provisos);
    }

    [Fact]
    public void The_phase_line_gives_every_basin() =>
        Assert.Equal(
            [(0, 25, null), (25, 75, 75), (75, double.PositiveInfinity, 75)],
            Analysed
                .Case("textbook/harvested")
                .Global.PhaseLine!.Stretches.Select(each => (each.Lower, each.Upper, each.Goal?.Values[0]))
        );

    [Fact]
    public void The_basins_of_two_equal_competitors_meet_on_the_diagonal()
    {
        var slice = Slice.Plane(Analysed.Text("x' = x*(1 - x - 2*y); y' = y*(1 - y - 2*x); x(0) = 1"))!;
        var basins = new Basins(slice, new Window(new(0, 1.5), new(0, 1.5)))
            .Find()
            .ToLookup(basin => basin.Goal.Point.Values[0], basin => basin.Outline);

        Assert.All(basins[1].SelectMany(outline => outline), point => Assert.True(point[0] > point[1] - 0.03));
        Assert.All(basins[0].SelectMany(outline => outline), point => Assert.True(point[0] < point[1] + 0.03));
        Assert.All(basins, basin => Assert.True(basin.Sum(outline => outline.Count) > 100));
        Assert.Equal(2, basins.Count);
    }

    [Fact]
    public void A_first_integral_shows_that_a_centre_is_one() =>
        Assert.True(Analysed.Case("textbook/lotka_volterra").Global.Verdicts[1].IsCentre);

    [Fact]
    public void Whatever_is_proved_holds_along_simulated_paths_with_V_falling()
    {
        var (proved, random) = (0, new Random(1932));
        RandomFlowModels.Texts.Seeded(24, text =>
        {
            var analysis = Analysed.Text(text);
            foreach (var found in analysis.Global.Verdicts.Where(each => each.Verdict == GlobalVerdict.Proved))
            {
                string? formula = (string?)
                    JsonNode.Parse(new AnalysisReport(analysis, ["equilibria"]).Json())!["equilibria"]!
                        .AsArray()
                        .Single(each => (bool)each!["global"]!["proved"]!)!["global"]!["lyapunov"];

                // In a limiting system V need fall only once the total is at its limit.
                var function =
                    formula is null || found.Lyapunov!.Certificate.Limits.Count > 0
                        ? 0
                        : analysis.Model.AtCurrentValues(FormulaReader.Read(formula));
                for (int start = 0; start < 3; start++)
                {
                    double[] state = [.. Enumerable.Range(0, 4).Select(_ => Math.Pow(10, 3 * random.NextDouble() - 2))];
                    AssertArrives(
                        analysis,
                        found,
                        function,
                        analysis.Conserved.Laws.Count == 0 ? state : [.. state.Select(each => 2 * each / state.Sum())]
                    );
                }

                proved++;
            }
        });
        Assert.True(proved >= 8, $"Only {proved} were proved.");
    }

    [Fact]
    public void The_manual_lists_each_built_in_model_under_its_verdict()
    {
        string[] page = File.ReadAllLines(Repository.PathOf("docs", "global.md"));

        Assert.All(Examples.Names, name =>
        {
            var verdicts = Analysed.Text(Examples.Text(name)).Global.Verdicts;
            string result =
                verdicts.Count == 0 ? "No isolated equilibrium"
                : verdicts.All(each => each.Verdict == GlobalVerdict.Disproved) ? "Disproved"
                : verdicts.Single(each => each.Verdict == GlobalVerdict.Proved).IsGeneralNow ? "Proved for all values"
                : "Proved at the current values";
            Assert.Contains(
                $"`{name}`",
                page.Single(line => line.StartsWith($"| {result} |", StringComparison.Ordinal)),
                StringComparison.Ordinal
            );
        });
    }

    private static void AssertArrives(ModelAnalysis analysis, GlobalStability found, Expr function, double[] start)
    {
        var system = new OdeSystem(analysis.Model);
        var path = new DenseSolution(
            system,
            system.Start() with
            {
                State = start,
            },
            1e6,
            SolverOptions.Default with
            {
                AbsoluteTolerance = 1e-30,
            }
        );
        double[] values =
        [
            .. path.Times.Select(path.At).Select(state => function.Evaluate(name => state[analysis.Model.IndexOf(name)])),
        ];

        Assert.True(
            values.Zip(values.Skip(1)).All(pair => pair.Second <= pair.First + 1e-7 * (1 + Math.Abs(pair.First))),
            analysis.Model.Text
        );
        Assert.Equal(found.Equilibrium.Point.Values, path.At(1e6), (a, b) => Math.Abs(a - b) < 1e-3);
    }

    /// <summary>The printed terms of V′ add up to the derivative of the printed V, and none is positive.</summary>
    private static void AssertWrittenProofIsTrue(ModelAnalysis analysis)
    {
        var found = analysis.Global.Verdicts.Single(each => each.Verdict == GlobalVerdict.Proved);
        Assert.True(found.IsGeneralNow);

        var (notation, point, proof) = (analysis.Subject.Notation, found.Equilibrium.Point, found.General!.Proof);
        var formulas = new ProofFormulas(proof, constant => notation.Simplifier.Write(constant));
        var slope = formulas.Function!.Derivative(proof.Certificate.Rates.GetValueOrDefault);
        var stars = proof.Claim.States.ToDictionary(ProofFormulas.Star, state =>
            point.Number(state == proof.Claim.Census?.Name ? proof.Claim.Census.Value.Sum : state)
        );
        var random = new Random(7);
        for (int trial = 0; trial < 20; trial++)
        {
            var state = proof.Claim.States.ToDictionary(
                each => each,
                each => (stars[ProofFormulas.Star(each)] + 0.01) * Math.Exp(2 * random.NextDouble() - 1)
            );
            double Value(Expr formula) =>
                formula.Evaluate(name =>
                    state.TryGetValue(name, out double value) || stars.TryGetValue(name, out value) ? value : notation.Value(name)
                );

            Assert.All(formulas.Slope, term => Assert.True(Value(term) <= 0, $"{term}"));
            Assert.Equal(Value(slope), formulas.Slope.Sum(Value), 1e-8 * Math.Abs(Value(slope)));
        }
    }
}
