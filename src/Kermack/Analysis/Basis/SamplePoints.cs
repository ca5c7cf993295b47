using Kermack.Algebra.Expressions;

namespace Kermack.Analysis.Basis;

/// <summary>
/// Arbitrary states and times, spread over the orders of magnitude that a model works in. They are the same in every run.
/// </summary>
internal sealed class SamplePoints(Subject subject)
{
    private ulong seed = 0x2545F4914F6CDD1D;

    /// <summary>The size of the initial state, or one if it has none.</summary>
    public double Scale { get; } =
        subject.States.Sum(state => Math.Abs(subject.InitialValue(state).Evaluate())) is > 0 and var total ? total : 1;

    /// <summary>A number in [0, 1), by SplitMix64.</summary>
    public double Uniform()
    {
        ulong mixed = seed += 0x9E3779B97F4A7C15;
        mixed = (mixed ^ (mixed >> 30)) * 0xBF58476D1CE4E5B9;
        mixed = (mixed ^ (mixed >> 27)) * 0x94D049BB133111EB;
        return ((mixed ^ (mixed >> 31)) >> 11) / (double)(1L << 53);
    }

    /// <summary>A value for each state, and for t.</summary>
    public Dictionary<Symbol, double> Next()
    {
        // Most points keep near the model's scale, and some stray far from it.
        double decades = 1 + 9 * Math.Pow(Uniform(), 2);
        var point = subject.States.ToDictionary(
            state => state,
            state => (subject.IsPopulation(state) || Uniform() < 0.5 ? Scale : -Scale) * Math.Pow(10, decades * (Uniform() - 0.7))
        );
        point[Symbol.Time] = Math.Pow(10, 5 * Uniform() - 2);
        return point;
    }
}
