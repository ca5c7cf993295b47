using Kermack.Algebra.Expressions;
using Kermack.Compilation.Lanes;
using Kermack.Language;
using Kermack.Simulation;
using Kermack.Simulation.Ensembles;
using Kermack.Simulation.Jumps;

namespace Kermack.Tests.Ensembles;

public class LaneJumpTests
{
    private const string Sir = "S -> I : k*S*I/(S + I + R); I -> R : 0.1*I; k = 0.3; S(0) = 300; I(0) = 3";

    [Theory]
    [InlineData(Sir)]
    [InlineData(Sir + "; at t = 20: k = k/2; when I > 30: S = S/2")]
    [InlineData(Sir + "; -> S : 2*(1 + cos(t)); R -> S : if(t > 30 and t < 31, 1, 0.01)*R")]
    [InlineData(Sir + "; R -> : 3; S -> R : 0.001*(S - 200)")]
    [InlineData("-> I : 4*exp(-I/20); 2 I -> R : 0.01*I^1.5; I(0) = 1")]
    public void Lanes_of_any_width_give_the_bits_of_the_scalar_path(string text)
    {
        var model = ModelReader.Read(text);
        var system = new JumpSystem(model);
        string[] wanted = ["final(R)", "max(I)", "argmax(I)", "extinction(I)"];
        var reports = new ReportSet(system.Ode, [.. wanted.Select(report => ReportReader.Read(model, report))]);
        double[] Numbers(LaneWidth? lanes, int threads)
        {
            var ensemble = new JumpEnsemble(
                system,
                system.Start().Start,
                new JumpOptions(Seed: 7, End: 120) { Lanes = lanes },
                21,
                threads
            );
            var paths = ensemble.Paths([new Symbol("I"), new Symbol("R")], OutputTimes.At([0, 5, 20, 20.001, 77, 120], null));
            return
            [
                .. paths.SelectMany(path => path.Rows.SelectMany(row => row)),
                .. ensemble.Report(reports, default).SelectMany(row => row.Cells, (_, cell) => cell.Value),
            ];
        }

        double[] alone = Numbers(null, 1);

        Assert.True(JumpStepper.Covers(system));
        Assert.InRange(alone.Distinct().Count(), 40, int.MaxValue);
        Assert.Equal(alone, Numbers(LaneWidth.Two, 3));
        Assert.Equal(alone, Numbers(LaneWidth.Four, 1));
        Assert.Equal(alone, Numbers(LaneWidth.Eight, 2));
    }
}
