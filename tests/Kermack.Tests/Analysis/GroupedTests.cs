using CsCheck;
using Kermack.Language;
using Kermack.Simulation;
using Kermack.Tests.Cli;

namespace Kermack.Tests.Analysis;

public class GroupedTests
{
    private const string Plain = "S -> E : 0.6*S*I/N\nE -> I : E/3\nI -> R : I/4\nN = S + E + I + R\nS(0) = 11988\nI(0) = 12";

    /// <summary>Each has over 24 states, and another way of defeating a shortcut.</summary>
    public static TheoryData<string> Structures =>
        [
            // Births, ageing and vaccination, so the disease-free state is not the initial one.
            "index a, b = 1..9\n-> S[1] : 5\nS[a] -> S[a + 1] : S[a]/9\nI[a] -> I[a + 1] : I[a]/9\nR[a] -> R[a + 1] : R[a]/9\nS[a] -> : a*S[a]/90\nI[a] -> : a*I[a]/90\nR[a] -> : a*R[a]/90\nS[2] -> R[2] : S[2]/5\nS[a] -> I[a] : S[a]*sum(b, I[b]/(1 + abs(a - b)))/40\nI[a] -> R[a] : I[a]\nS[a](0) = 3\nI[1](0) = 1",
            // Hosts and vectors, as equations with remainders: K has two eigenvalues of the largest size.
            "index p, q = 1..13\nx[p]' = (1 - x[p])*sum(q, y[q]/(p + q)) - x[p]/7\ny[p]' = 0.3*x[p]*(1 - y[p]) - y[p]/2\nx[1](0) = 0.01",
            // One way down a river, through water: every town has the same eigenvalue.
            "index p = 1..9\nS[p] -> I[p] : S[p]*W[p]/500\nI[p] -> R[p] : I[p]/3\n-> W[p] : I[p]\nW[p] -> W[p + 1] : W[p]/2\nW[9] -> : W[9]/2\nS[p](0) = 200\nI[1](0) = 1",
            // Stages by age, with a saturating force.
            "index a, b = 1..4\nindex k = 1..5\nS[a] -> I[a, 1] : S[a]*(1 - exp(-sum(b, k, (a + 2*b)*I[b, k])/9000))\nI[a, k] -> I[a, k + 1] : I[a, k]\nI[a, 5] -> R[a] : I[a, 5]\nS[a](0) = 50*a\nI[2, 1](0) = 3",
        ];

    [Theory]
    [InlineData(2, 1)]
    [InlineData(3, 4)]
    public void Identical_groups_give_the_ungrouped_answer(int ages, int places)
    {
        var plain = Analysed.Text(Plain);
        var grouped = Analysed.Text(Identical(ages, places));

        Assert.Equal(2.4, grouped.Reproduction!.Value!.Value, 9);
        Assert.Equal(plain.Outbreak!.GrowthRate!.Value, grouped.Outbreak!.GrowthRate!.Value, 9);
        Assert.Equal(plain.Outbreak.HerdImmunity!.Fraction!.Value, grouped.Outbreak.HerdImmunity!.Fraction!.Value, 9);
        Assert.Equal(plain.Outbreak.Run!.Peak.Value, grouped.Outbreak.Run!.Peak.Value, 1e-4);
        Assert.All(grouped.Breakdown!.Groups.SelectMany(group => group.Labels), label =>
        {
            Assert.Equal(plain.Outbreak.AttackRate!.Value, label.AttackRate!.Value, 1e-6);
            Assert.Equal(plain.Outbreak.Run.Peak.Time, label.Peak!.Time, 0.01);
            Assert.Equal(2.4, label.Cases, 9);
        });
        Assert.Equal(
            Table.Of("simulate - --times 40", Plain)["I"][0],
            Table.Of("simulate - --times 40 --columns I", Identical(ages, places))["I"][0],
            1e-4
        );
    }

    [Theory]
    [MemberData(nameof(Structures))]
    public void The_sparse_method_agrees_with_the_matrix_in_exact_arithmetic(string text)
    {
        var analysis = Analysed.Text(text);
        var (sparse, dense) = (analysis.Reproduction!, analysis.Exact.Reproduction!);

        Assert.NotNull(sparse.Generations);
        Assert.Equal(dense.Structure.Infected, sparse.Structure.Infected);
        Assert.Equal(dense.Value!.Value, sparse.Value!.Value, 1e-7 * dense.Value.Value);
        Assert.Equal(dense.Matrices!.GrowthRate, sparse.Generations.GrowthRate!.Value, 1e-7);
    }

    [Fact]
    public void Proportionate_mixing_has_its_closed_forms()
    {
        // With contacts c[a], R0 = β·Σc²N / (γ·ΣcN), and ln(1 − z[a]) is in proportion to c[a].
        var analysis = Analysed.Text(
            "index a, b = 1..10\nS[a] -> I[a] : 0.05*a*S[a]*sum(b, b*I[b])/55000\nI[a] -> R[a] : 0.2*I[a]\nS[a](0) = 1000\nI[1](0) = 1e-6"
        );
        var labels = analysis.Breakdown!.Groups[0].Labels;

        Assert.Equal(0.25 * 385 / 55, analysis.Reproduction!.Value!.Value, 7);
        Assert.Equal(10, Math.Log(1 - labels[9].AttackRate!.Value) / Math.Log(1 - labels[0].AttackRate!.Value), 5);
        Assert.All(labels, label => Assert.Null(label.CoverageAlone));
    }

    [Fact]
    public void Coverage_of_one_group_brings_R0_to_one()
    {
        // K = [[2, 0.375], [0.75, 0.5]], and det(I − K) = 0 where the first row is scaled by 0.5/1.28125.
        var analysis = Analysed.Text(
            "index a, b = 1..2\nS[a] -> I[a] : S[a]*sum(b, K[a, b]*I[b])\nI[a] -> R[a] : I[a]\nK[a, b] = [[2, 0.375], [0.75, 0.5]]\nS[a](0) = 1"
        );
        var labels = analysis.Breakdown!.Groups[0].Labels;

        Assert.Equal(1 - 0.5 / 1.28125, labels[0].CoverageAlone!.Value, 9);
        Assert.Null(labels[1].CoverageAlone);
    }

    [Fact]
    public void Either_of_two_sexes_can_be_immunised()
    {
        var analysis = Analysed.Text(
            "index g, h = male, female\nS[g] -> I[g] : S[g]*sum(h, K[g, h]*I[h])\nI[g] -> R[g] : I[g]\nK[g, h] = [[0, 1], [4, 0]]\nS[g](0) = 1; I[male](0) = 1e-12"
        );

        Assert.All(analysis.Breakdown!.Groups[0].Labels, label =>
            Assert.Equal((0.75, true), (Math.Round(label.CoverageAlone!.Value, 9), label.AttackRate > 0.5))
        );
    }

    [Fact]
    public void The_vaccinated_do_not_count_as_infected()
    {
        var outbreak = Analysed.Text(Examples.Text("schools")).Outbreak!;
        var recovered = Table.Of("simulate schools --times 2000 --columns R")["R"][0];

        Assert.Equal((recovered - 10) / 1e6, outbreak.AttackRate!.Value, 6);
        Assert.Null(Analysed.Text(Plain + "\nS -> V : v*S\nv = 0\nat t = 10: v = 0.1").Outbreak!.AttackRate);
    }

    [Theory]
    [InlineData("I[a]' = (S[a]/50 - 1)*I[a]\nS[a]' = -S[a]*I[a]/50\nS[a](0) = 99", "Multiply it out")]
    [InlineData("S[a] -> I[a] : S[a]*I[a]/(S[a] + I[a])\nI[a] -> S[a] : I[a]\nS[a](0) = a - 1", "a group is empty")]
    [InlineData("S[a] -> I[a] : S[a]*I[a]\nI[a] -> I[a + 1] : I[a]\nS[a](0) = 1", "never leave")]
    public void Says_why_a_large_model_has_no_R0(string lines, string reason)
    {
        var found = Analysed.Text("index a = 1..13\n" + lines).Reproduction!;

        Assert.Equal(Standing.NotFound, found.Standing);
        Assert.Contains(reason, found.Reason);
    }

    [Fact]
    public void Long_sums_run_as_loops_and_give_the_tapes_own_bits()
    {
        var system = new OdeSystem(ModelReader.Read(Identical(5, 50).Replace("/50", "/(p + q*q)")));
        var (kernel, inputs) = (system.PlainRates, system.NewInputs(system.Start()));
        Assert.NotNull(kernel.Loops);
        Gen.Double[0.1, 100]
            .Array[system.Size]
            .Seeded(5, state =>
            {
                double[] looped = new double[system.Size],
                    registers = new double[kernel.Tape.Code.Length];
                kernel.Bind(inputs).Evaluate(0, state, looped);
                kernel.Tape.RunFixed(inputs, registers);
                kernel.Tape.Run(0, state, registers);
                Assert.Equal(kernel.Tape.Outputs.Select(output => registers[output]), looped);
            });
    }

    [Fact]
    public void Nested_averages_over_identical_places_give_the_R0_of_one()
    {
        // Written out, each rate has over a million operations.
        var found = Analysed.Text(
            """
            index p, q, r, s = 1..70
            S[p] -> I[p] : 0.2*S[p]*sum(q, M[q]*(x[q] + sum(r, M[r]*(x[r] + sum(s, M[s]*x[s])))))
            I[p] -> R[p] : I[p]/4
            x[p] = I[p]/(S[p] + I[p] + R[p])
            M[p] = p/2485
            S[p](0) = 100
            """
        );

        Assert.Equal(2.4, found.Reproduction!.Value!.Value, 10);
    }

    [Fact]
    public void Groups_do_not_excuse_a_runaway_chain_of_definitions()
    {
        string chain = string.Concat(Enumerable.Range(0, 18).Select(k => $"a{k + 1} = a{k}*(a{k} + 1)\n"));

        var refusal = Assert.Throws<ModelException>(() => ModelReader.Read("index p = 1..201; x[p]' = a18; a0 = t\n" + chain));

        Assert.Contains("more than 1,000,000 operations", refusal.Message);
    }

    [Fact]
    public void The_report_keeps_the_indices()
    {
        using var scratch = new Reports.Scratch();
        string report = File.ReadAllText(scratch.Report("towns", "towns.md"));

        Assert.Contains("That makes 120 states", report);
        Assert.InRange(report.Split('\n').Length, 50, 200);
        Assert.DoesNotContain("_{17}", report);
    }

    private static string Identical(int ages, int places) =>
        $"""
            index a, b = 1..{ages}
            index p, q = 1..{places}
            S[a, p] -> E[a, p] : 0.6*S[a, p]*sum(b, q, C[a, b]*M[p, q]*I[b, q]/N[b, q])
            E[a, p] -> I[a, p] : E[a, p]/3
            I[a, p] -> R[a, p] : I[a, p]/4
            N[a, p] = S[a, p] + E[a, p] + I[a, p] + R[a, p]
            C[a, b] = 1/{ages}
            M[p, q] = 1/{places}
            S[a, p](0) = 11988/{ages * places}
            I[a, p](0) = 12/{ages * places}
            """;
}
