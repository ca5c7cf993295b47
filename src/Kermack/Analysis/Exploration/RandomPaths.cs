using Kermack.Algebra.Expressions;
using Kermack.Simulation;
using Kermack.Simulation.Jumps;

namespace Kermack.Analysis.Exploration;

/// <summary>A few runs of a model's jump process, for drawing.</summary>
/// <param name="Paths">For each run, rows that hold the time and then the formulas.</param>
/// <param name="AreExact">False for tau-leaping.</param>
internal sealed record RandomPaths(List<List<double[]>> Paths, bool AreExact)
{
    private const int Samples = 240;

    private const double LeapShare = 0.03;

    /// <summary>Exact paths if they need at most so many jumps each, and else leaps; null if those need more too.</summary>
    /// <exception cref="InputException">The model does not count individuals.</exception>
    public static RandomPaths? Of(
        ModelAnalysis analysis,
        IReadOnlyList<Expr> formulas,
        JumpOptions options,
        int runs,
        bool mayLeap
    )
    {
        var system = analysis.Subject.Compiled.Jumps;
        var (start, _) = system.Start(analysis.Subject.Compiled.Start(analysis.Model));
        var times = new OutputTimes(
            [.. Enumerable.Range(0, Samples + 1).Select(k => k / (double)Samples * options.End)],
            options.End
        );
        RandomPaths? Try(double? share)
        {
            try
            {
                var paths = new JumpEnsemble(system, start, options with { LeapShare = share }, runs, threads: 1).Paths(
                    formulas,
                    times
                );
                return new([.. paths.Select(path => path.Rows.Select(row => row.ToArray()).ToList())], share is null);
            }
            catch (ComputationException)
            {
                return null;
            }
        }

        return Try(null) ?? (mayLeap ? Try(LeapShare) : null);
    }
}
