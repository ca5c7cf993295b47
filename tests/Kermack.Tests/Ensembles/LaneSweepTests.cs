using Kermack.Algebra.Expressions;
using Kermack.Analysis.Sweeps;
using Kermack.Compilation.Lanes;
using Kermack.Language;
using Kermack.Simulation;
using Kermack.Simulation.Ensembles;
using static Kermack.Tests.Simulation.Runs;

namespace Kermack.Tests.Ensembles;

public class LaneSweepTests
{
    private const string Sir = "S -> I : k*S*I/1000; I -> R : 0.1*I; k = 1; S(0) = 999; I(0) = 1";
    private const int RunCount = 37;

    public static TheoryData<string, double, string> Models =>
        new()
        {
            { Sir, 150, "final(R) | max(I) | argmax(I) | min(S)" },
            { Sir + "; at t = 20: k = k/2; at t = 31.5: S = S/2", 150, "final(R) | max(I) | final(k)" },
            { Sir + "; when I > 50: k = 0.8*k", 150, "final(R) | max(I)" },
            {
                "S -> I : if(t > 10 and t < 10.01, 50, k)*S*I; I -> R : 0.1*min(I, 0.2); k = 1; S(0) = 1; I(0) = 0.01",
                40,
                "final(R) | max(I)"
            },
            {
                "x' = k*(1 + 0.5*cos(2*pi*t))*x*(1 - x) - 0.2*x^1.5*exp(-x) + 0.01*log(1 + x); k = 1; x(0) = 0.1",
                12,
                "final(x) | max(x)"
            },
            {
                "x' = k*tanh(y) - x*abs(sin(t)); y' = sqrt(x) - y + floor(t/3); k = 1; x(0) = 1; y(0) = 1",
                10,
                "final(y) | min(x + y)"
            },
            {
                string.Concat(Enumerable.Range(0, 90).Select(n => $"X{n} -> X{n + 1} : 9*k*X{n}/(1 + X{n}); X{n}(0) = 1; "))
                    + "k = 1",
                8,
                "final(X90) | min(X3)"
            },
        };

    [Theory]
    [MemberData(nameof(Models))]
    public void Lanes_agree_with_the_scalar_solver_and_every_width_gives_the_same_bits(string model, double end, string reports)
    {
        var (alone, _) = Solve(model, end, reports, lanes: null, tolerance: 1e-11);
        var (together, scalarRuns) = Solve(model, end, reports, LaneWidth.Four);

        Assert.Equal(0, scalarRuns);
        Assert.All(alone.Zip(together), pair => AssertNear(pair.First.Value, pair.Second.Value, 2e-6));
        Assert.Equal(together, Solve(model, end, reports, LaneWidth.Two, threads: 3).Cells);
        Assert.Equal(together, Solve(model, end, reports, LaneWidth.Eight).Cells);
    }

    [Theory]
    [InlineData(1e-5)]
    [InlineData(1e-11)]
    public void The_error_follows_the_tolerance(double tolerance)
    {
        var (cells, _) = Solve("N' = k*N*(1 - N/100); k = 1; N(0) = 1", 8, "final(N)", LaneWidth.Widest, tolerance: tolerance);

        Assert.All(cells.Index(), cell =>
            AssertNear(100 / (1 + 99 * Math.Exp(-8 * ValueOfK(cell.Index))), cell.Item.Value, 10 * tolerance)
        );
    }

    [Theory]
    [InlineData("x' = k*x^2; k = 1; x(0) = 1", 1.5)]
    [InlineData("x' = -if(k > 0.7, 1e7, 1)*(x - 2 - sin(t)); k = 1; x(0) = 1", 50)]
    [InlineData("x' = -k; k = 1; x(0) = 1", 1.5)]
    [InlineData("x' = if(x < 1, k, -1); k = 1; x(0) = 0", 1.5)]
    public void Runs_that_lanes_cannot_follow_are_solved_alone_and_the_rest_go_on(string model, double end)
    {
        var (alone, _) = Solve(model, end, "final(x)", lanes: null);
        var (together, scalarRuns) = Solve(model, end, "final(x)", LaneWidth.Widest);

        Assert.InRange(scalarRuns, 1, RunCount - 1);
        Assert.Equal(alone.Select(cell => cell.Failure), together.Select(cell => cell.Failure));
        Assert.All(alone.Zip(together).Where(pair => pair.First.Failure is null), pair =>
            AssertNear(pair.First.Value, pair.Second.Value, 2e-6)
        );
    }

    [Theory]
    [InlineData("x' = 3*k*(1 - exp(-x)) - x; k = 1; x(0) = 5")]
    [InlineData("x' = x*(1 - x/10)*k - x^2/(1 + x^2); k = 1; x(0) = 0.1")]
    [InlineData("x' = x*(x - k - 0.0123)*(2 - x); k = 1; x(0) = 0.6")]
    [InlineData("real x; x' = (x - k)*(x - k - 0.001)*(3 - x)*(x + 1); k = 1; x(0) = 0.1")]
    public void The_phase_line_finds_the_equilibrium_that_the_solution_reaches(string model)
    {
        var (alone, _) = Solve(model, null, "equilibrium(x)", lanes: null);
        var (together, scalarRuns) = Solve(model, null, "equilibrium(x)", LaneWidth.Four);

        Assert.InRange(scalarRuns, 0, RunCount / 4);
        Assert.All(alone.Zip(together), pair => Assert.Equal(pair.First.Value, pair.Second.Value, 1e-6));
        Assert.Equal(together, Solve(model, null, "equilibrium(x)", LaneWidth.Two).Cells);
    }

    private static double ValueOfK(int run) => 0.2 + 0.9 * run / (RunCount - 1);

    private static (Outcome[] Cells, long ScalarRuns) Solve(
        string text,
        double? end,
        string reports,
        LaneWidth? lanes,
        int threads = 1,
        double tolerance = 1e-8
    )
    {
        var model = ModelReader.Read(text);
        var sweep = new Sweep(
            model,
            new Design([new Variation(new Symbol("k"), [ValueOfK(0), ValueOfK(RunCount - 1)], RunCount)]),
            [.. reports.Split(" | ").Select(report => ReportReader.Read(model, report))],
            end,
            new SolverOptions { Lanes = lanes, RelativeTolerance = tolerance }
        );
        return ([.. sweep.Rows(threads).SelectMany(row => row.Cells)], sweep.ScalarRuns);
    }
}
