using Kermack.Algebra.Expressions;
using Kermack.Analysis;
using Kermack.Analysis.Stability;
using MathNet.Numerics.LinearAlgebra;

namespace Kermack.Tests.Analysis;

/// <summary>
/// The checks here use only the model's rates, evaluated in floating point, and none of the analysis' own machinery.
/// </summary>
public class RandomModelTests
{
    [Fact]
    public void Each_equilibrium_is_one_Newton_finds_no_other_and_R0_has_the_sign_of_the_leading_eigenvalue()
    {
        var (endemic, several, reached) = (0, 0, 0);
        var random = new Random(1927);
        RandomFlowModels.Texts.Seeded(40, text =>
        {
            var analysis = Analysed.Text(text);
            var listed = analysis.Equilibria.Current.Select(each => CreateVector.DenseOfEnumerable(each.Point.Values)).ToList();
            Assert.Equal(Standing.Proved, analysis.Equilibria.Standing);
            Assert.All(listed, state =>
                Assert.True(state.Minimum() >= 0 && Residual(analysis, state).InfinityNorm() < 1e-9, text)
            );

            for (int start = 0; start < 60; start++)
            {
                if (Newton(analysis, CreateVector.Dense(4, _ => Math.Pow(10, 3 * random.NextDouble() - 2))) is { } root)
                {
                    Assert.True(listed.Exists(known => (known - root).InfinityNorm() < 1e-5), $"{text}\nmisses {root}");
                    reached++;
                }
            }

            var diseaseFree = listed.Single(state => state[1] == 0 && state[2] == 0);
            double leading = Slopes(state => Rates(analysis, state), diseaseFree)
                .SubMatrix(1, 2, 1, 2)
                .Evd()
                .EigenValues.Max(each => each.Real);
            Assert.Equal(Math.Abs(leading) < 1e-6 ? 0 : Math.Sign(leading), Math.Sign(analysis.Reproduction!.Value!.Value - 1));
            Assert.All(analysis.Equilibria.Current.Zip(listed), pair =>
                AssertVerdict(analysis, pair.First.Stability, pair.Second)
            );
            (endemic, several) = (endemic + Math.Min(1, listed.Count - 1), several + (listed.Count > 2 ? 1 : 0));
        });
        Assert.True(endemic > 10 && several > 0 && reached > 500, $"{endemic} endemic, {several} with several, {reached} roots");
    }

    [Fact]
    public void Equations_give_the_same_answers_as_flows() => RandomFlowModels.Texts.Seeded(25, text =>
        {
            var flows = Analysed.Text(text);
            var equations = Analysed.Text(
                string.Join(
                    '\n',
                    flows
                        .Model.States.Zip(flows.Model.Rates, (state, rate) => $"{state.Name}' = {rate}")
                        .Concat(text.Split('\n').Where(line => !line.Contains("->", StringComparison.Ordinal)))
                )
            );

            Assert.Equal(flows.Reproduction!.Value!.Value, equations.Reproduction!.Value!.Value, 1e-10);
            Assert.Equal(flows.Conserved.Laws.Select(law => law.Sum), equations.Conserved.Laws.Select(law => law.Sum));
            Assert.Equal(flows.Threshold!.IsBackward, equations.Threshold!.IsBackward);
            Assert.True(equations.Positive.IsProved);
        });

    private static void AssertVerdict(ModelAnalysis analysis, LocalStability stability, Vector<double> state)
    {
        var parts = Slopes(each => Rates(analysis, each), state)
            .Evd()
            .EigenValues.Select(each => each.Real)
            .OrderBy(Math.Abs)
            .Skip(analysis.Conserved.Laws.Count)
            .ToList();
        if (Math.Abs(parts[0]) > 1e-5)
        {
            Assert.Equal(parts.Max() < 0 ? Verdict.Stable : Verdict.Unstable, stability.Verdict);
            Assert.Equal(parts.Max(), stability.Eigenvalues[0].Real, 1e-4);
        }
    }

    private static Vector<double> Rates(ModelAnalysis analysis, Vector<double> state) =>
        CreateVector.DenseOfEnumerable(
            analysis.Subject.RatesAtValues.Select(rate => rate.Evaluate(name => state[analysis.Model.IndexOf(name)]))
        );

    /// <summary>Where the total is conserved, it takes the place of the last rate.</summary>
    private static Vector<double> Residual(ModelAnalysis analysis, Vector<double> state)
    {
        var residual = Rates(analysis, state);
        residual[3] = analysis.Model.Text!.Contains("p3*N", StringComparison.Ordinal) ? state.Sum() - 2 : residual[3];
        return residual;
    }

    private static Matrix<double> Slopes(Func<Vector<double>, Vector<double>> function, Vector<double> at) =>
        CreateMatrix.DenseOfColumnVectors(
            CreateMatrix
                .DenseDiagonal(4, 1e-6)
                .EnumerateColumns()
                .Select(step => (function(at + step) - function(at - step)) / 2e-6)
        );

    private static Vector<double>? Newton(ModelAnalysis analysis, Vector<double> state)
    {
        for (int step = 0; step < 40 && state.All(double.IsFinite); step++)
        {
            var change = Slopes(each => Residual(analysis, each), state).Solve(Residual(analysis, state));
            state -= change;
            if (change.InfinityNorm() < 1e-11)
            {
                return state.Minimum() > -1e-10 && Residual(analysis, state).InfinityNorm() < 1e-9 ? state : null;
            }
        }

        return null;
    }
}
