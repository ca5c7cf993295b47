using Kermack.Algebra.Expressions;
using Kermack.Analysis.Infection;

namespace Kermack.Tests.Analysis;

public class ReproductionTests
{
    private const string Vertical = """
        S' = b*(S + R) + (1 - q)*b*I - beta*S*I - b*S
        I' = beta*S*I + q*b*I - (b + r)*I
        R' = r*I - b*R
        b = 0.02; q = 0.3; beta = 0.5; r = 0.1; S(0) = 0.99; I(0) = 0.01

        """;

    private const string Zika = """
        Sv' = Lv - bv*Sv*Ih/N - m*Sv;  Iv' = bv*Sv*Ih/N - m*Iv
        Sh' = mu*N - (bh*Iv + bs*Ih)*Sh/N - mu*Sh;  Ih' = (bh*Iv + bs*Ih)*Sh/N - (g + mu)*Ih
        N = 1000; Lv = 200; bv = 0.3; m = 0.1; mu = 0.001; bh = 0.2; bs = 0.03; g = 0.199
        Sh(0) = 999; Ih(0) = 1; Sv(0) = 2000
        """;

    [Theory]
    [InlineData("R' = -k*R*S; S' = k*R*S - g*S; I' = g*S; k = 1; g = 0.5; R(0) = 1; S(0) = 0.1", "S")]
    [InlineData("a -> b : k*a*c; b -> c : g*b; c -> d : g*c; d -> a : g*d; k = 1; g = 0.5; a(0) = 1", "b c")]
    [InlineData("x' = p*y*(1 - x) - g*x; y' = p*x*(1 - y) - g*y; p = 1; g = 0.5", "x y")]
    [InlineData("S -> I : k*S*I; I -> R : g*I; R -> I : g*R/9; R -> : g*R; k = 1; g = 0.5; S(0) = 1", "I R")]
    [InlineData("S -> I : S*(1 - exp(-I - A)); I -> A : g*I; A -> : g*A; g = 0.5; S(0) = 1", "I A")]
    [InlineData("S' = -b*S*I; I' = p*b*S*I - g*I; b = 1; p = 0.8; g = 0.5; S(0) = 1", "I")]
    [InlineData("S' = r*S - b*S*I; I' = p*b*S*I - g*I; r = 1; b = 1; p = 0.8; g = 0.5", "")]
    [InlineData("S' = r*S*(1 - S/K) - h*S; r = 1; K = 9; h = 0.1", "")]
    [InlineData("S' = r*S - b*S*I; I' = c*S*I - d*I; r = 1; b = 0.5; c = 0.2; d = 0.6", "")]
    [InlineData("x' = a - (b + 1)*x + x^2*y; y' = b*x - x^2*y; a = 1; b = 3", "")]
    [InlineData("x' = x*(1 - x) - 5*x*y/(1 + 2*x); y' = 5*x*y/(1 + 2*x) - 0.4*y", "")]
    [InlineData("A -> B : A/25; 2 B -> B + C : 3e7*B^2; B + C -> A + C : 1e4*B*C; A(0) = 1", "")]
    public void The_infected_are_inferred_from_the_flows_and_not_from_names(string text, string infected) =>
        Assert.Equal(infected, string.Join(' ', Analysed.Text(text).Reproduction?.Structure.Infected ?? []));

    [Fact]
    public void Infection_at_birth_is_a_transition_unless_the_file_says_otherwise()
    {
        Assert.Equal(0.5 / (0.12 - 0.006), Analysed.Text(Vertical).Reproduction!.Value!.Value, 1e-12);
        Assert.Equal(
            0.506 / 0.12,
            Analysed.Text(Vertical + "new_infections I = beta*S*I + q*b*I").Reproduction!.Value!.Value,
            1e-12
        );
    }

    [Theory]
    [InlineData("S' = -(b - d)*S*I; I' = (b - d)*S*I - g*I")]
    [InlineData("S' = -(b - d)*S*I; E' = (b - d)*S*I - E; I' = E - g*I")]
    public void A_difference_in_the_contact_rate_stays_in_the_new_infections(string equations) =>
        Assert.Equal(3, Analysed.Text(equations + "; b = 2; d = 0.5; g = 0.5; S(0) = 1").Reproduction!.Value!.Value, 1e-12);

    [Fact]
    public void The_file_can_choose_the_disease_free_state()
    {
        var found = Analysed.Text(Vertical + "disease_free S = 1/2, R = 1/2").Reproduction!;

        Assert.Equal(DiseaseFreeSource.Declared, found.DiseaseFree!.Source);
        Analysed.AssertSameFormula("beta/(2*(b + r - q*b))", found.Formula!.Plain);
        Assert.Contains(found.Notes, note => note.Contains("not at rest", StringComparison.Ordinal));
    }

    [Fact]
    public void Parameters_without_values_give_a_formula_and_no_number()
    {
        var found = Analysed
            .Text("S' = L - b*S*I - m*S; E' = b*S*I - (k + m)*E; I' = k*E - (g + m)*I; parameter L, b, m, k, g")
            .Reproduction!;

        Analysed.AssertSameFormula("b*k*L/(m*(k + m)*(g + m))", found.Formula!.Plain);
        Assert.Null(found.Value);
    }

    [Fact]
    public void With_no_initial_values_the_population_is_of_unknown_size()
    {
        var analysis = Analysed.Text("S -> I : b*S*I/(S + I + R); I -> R : g*I; b = 1; g = 0.4");

        Assert.Equal(("b/g", 2.5), (analysis.Reproduction!.Formula!.Plain.ToString(), analysis.Reproduction.Value));
        Assert.Equal("S0 has no value", analysis.Outbreak!.Reason);
    }

    [Fact]
    public void A_guard_against_negative_values_changes_nothing() =>
        Assert.Equal(
            4,
            Analysed.Text("S -> I : S*max(0, I); I -> S : max(0, I)/2; S(0) = 1; I(0) = 1").Reproduction!.Value!.Value,
            1e-12
        );

    [Fact]
    public void A_large_R0_is_the_sum_of_its_routes()
    {
        var analysis = Analysed.Case("published/sidarthe");
        var routes = analysis.Reproduction!.Working!.Routes;

        Assert.Equal(["I", "I D", "I A", "I D R", "I A R"], routes.Select(route => string.Join(' ', route.Path)));
        Assert.Equal(2.378199888472425, routes.Sum(route => route.Cases.Evaluate(analysis.Subject.Notation.Value)), 1e-12);
    }

    [Theory]
    [InlineData("S -> I : b*S*I; b = 1; S(0) = 1; I(0) = 1", "never leave")]
    [InlineData("S -> I : S*sqrt(I); I -> : I; S(0) = 1; I(0) = 1", "no finite slope")]
    [InlineData("S -> I : S*I; I -> S : I/2 + if(I > 0, 1, 0); S(0) = 9; I(0) = 1", "jumps")]
    [InlineData("S -> E : S*I; E -> I : E; I -> : I; S(0) = 1; infected I", "List every stage")]
    public void Where_the_theory_does_not_apply_R0_is_not_found(string text, string reason)
    {
        var found = Analysed.Text(text).Reproduction!;

        Assert.Equal((Standing.NotFound, null), (found.Standing, found.Value));
        Assert.Contains(reason, found.Reason, StringComparison.Ordinal);
    }

    [Fact]
    public void A_wrong_R0_in_the_file_is_pointed_out_and_keeps_its_name()
    {
        var found = Analysed.Text(Vertical + "R0 = beta/r").Reproduction!;

        Assert.NotEqual("R0", found.Name.Name);
        Assert.Contains("The file defines R0 as 5, which differs.", found.Notes);
    }

    [Fact]
    public void Elasticities_are_those_of_the_closed_form() =>
        Assert.Equal(
            [("beta", 1), ("gamma", -0.8), ("mu", -0.2)],
            Analysed
                .Case("textbook/sir_vital", "gamma=0.2", "mu=0.05")
                .Elasticities.Select(each => (each.Parameter.Name, Math.Round(each.Value!.Value, 12)))
        );

    [Fact]
    public void Without_a_formula_elasticities_come_from_differences()
    {
        int[][] contacts =
        [
            [5, 1, 2],
            [3, 7, 1],
            [1, 2, 4],
        ];
        var analysis = Analysed.Text(
            string.Join(
                '\n',
                contacts.Select(
                    (row, i) =>
                        $"S{i} -> I{i} : b*S{i}*({string.Join(" + ", row.Select((rate, j) => $"{rate}*I{j}"))}); I{i} -> S{i} "
                        + $": g*I{i}; S{i}(0) = 1"
                )
            ) + "\nb = 0.1; g = 0.3"
        );

        Assert.Equal((Standing.Numerical, null), (analysis.Reproduction!.Standing, analysis.Reproduction.Formula));
        Assert.Equal(
            [("b", 1.0), ("g", -1.0)],
            analysis.Elasticities.Select(each => (each.Parameter.Name, Math.Round(each.Value!.Value, 6)))
        );
    }

    [Fact]
    public void Herd_immunity_leaves_vectors_out_and_counts_direct_spread()
    {
        // A host infects 0.15 hosts directly, and 3 mosquitoes that infect 2 each.
        var herd = Analysed.Text(Zika).Outbreak!.HerdImmunity!;

        Assert.Equal("Iv", Assert.Single(herd.Vectors).Name);
        Assert.Equal(1 - 1 / 6.15, herd.Fraction!.Value, 1e-10);
    }
}
