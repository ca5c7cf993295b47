using CsCheck;
using Kermack.Analysis.Global;
using Kermack.Simulation;
using Kermack.Tests.Cli;
using Kermack.Tests.Reports;

namespace Kermack.Tests.Analysis;

/// <summary>Models that nobody would publish: any flows, with any rates, and values that are often zero or equal.</summary>
public class ArbitraryModelTests
{
    private static readonly Gen<string> States = Gen.OneOfConst("x", "y", "z");

    private static readonly Gen<string> Rates = Gen.OneOfConst(
        "A",
        "A",
        "A",
        "A*B",
        "A*B",
        "A^2",
        "1",
        "A*B/(x + y + z)",
        "A/(1 + B)",
        "A*B/(a + A)",
        "A*(1 - A)",
        "A*exp(-B)",
        "sqrt(A)",
        "min(A, b)",
        "A*B^2",
        "A*(2 - A - B)"
    );

    private static readonly Gen<string> Flows = Gen.Select(
        States,
        States,
        States,
        Rates,
        Gen.OneOfConst("a", "b", "c", "2"),
        Gen.Int[0, 3],
        (first, other, target, rate, weight, kind) =>
            (
                kind == 0 ? $"-> {first}"
                : kind == 1 || target == first ? $"{first} ->"
                : $"{first} -> {target}"
            ) + $" : {weight}*{rate.Replace("A", first, StringComparison.Ordinal).Replace("B", other, StringComparison.Ordinal)}"
    );

    private static readonly Gen<string> Texts = Gen.Select(
        Flows.Array[2, 5],
        Gen.OneOfConst("0", "1", "1", "1/2", "3", "0.01").Array[6],
        (flows, values) =>
            string.Join(
                '\n',
                [
                    .. flows,
                    "x -> y : x/9",
                    "y -> z : y/7",
                    .. "a b c x(0) y(0) z(0)".Split(' ').Zip(values, (name, value) => $"{name} = {value}"),
                ]
            )
    );

    private static readonly Gen<string> Planes = Gen.Int[-4, 4]
        .Array[10]
        .Select(k =>
            $"x' = x*({k[0]} + {k[1]}*x + {k[2]}*y - x^2 - {Math.Abs(k[3])}*x*y) + {Math.Max(0, k[8] - 2)}\n"
            + $"y' = y*({k[4]} + {k[5]}*x/(1 + {Math.Max(0, k[6])}*x) - {Math.Abs(k[7]) + 1}*y/4) + "
            + $"{Math.Max(0, k[9] - 2)}*x\nx(0) = 1; y(0) = 1"
        );

    [Fact]
    public void Each_gets_a_report() => Texts.Seeded(24, text =>
        {
            using var scratch = new Scratch();
            var run = CommandRun.WithInput(text, "analyze", "-", "-o", scratch.PathOf("report.html"));

            Assert.True(run.ExitCode == 0, $"{text}\n{run.Error}");
            Assert.DoesNotMatch(@"NaN|root \d|of unknowns", File.ReadAllText(scratch.PathOf("report.html")));
        });

    [Fact]
    public void In_a_plane_whatever_is_proved_attracts_simulated_paths()
    {
        var (proved, random) = (0, new Random(1901));
        Planes.Seeded(80, text =>
        {
            var analysis = Analysed.Text(text);
            foreach (var found in analysis.Global.Verdicts.Where(each => each.Verdict == GlobalVerdict.Proved))
            {
                var system = new OdeSystem(analysis.Model);
                for (int start = 0; start < 6; start++)
                {
                    double[] state = [Math.Pow(10, 4 * random.NextDouble() - 3), Math.Pow(10, 4 * random.NextDouble() - 3)];
                    var end = new DenseSolution(
                        system,
                        system.Start() with
                        {
                            State = state,
                        },
                        1e7,
                        SolverOptions.Default with
                        {
                            AbsoluteTolerance = 1e-200,
                        }
                    ).At(1e7);
                    Assert.True(
                        found.Equilibrium.Point.Values.Zip(end).All(pair => Math.Abs(pair.First - pair.Second) < 0.02),
                        text
                    );
                }

                proved++;
            }
        });
        Assert.True(proved >= 10, $"Only {proved} were proved.");
    }
}
