using Kermack.Numerics;

namespace Kermack.Simulation.Methods;

/// <summary>
/// Backward differentiation formulas of orders 1 to 5, in backward differences at a step that changes seldom (Shampine and
/// Reichelt, 1997). A step mostly costs one evaluation and one solve, with factors that last for several.
/// </summary>
internal sealed class Bdf(RateFunction rates, ErrorControl control, NewtonMatrix matrix) : IStepMethod
{
    private const int HighestOrder = 5,
        MostIterations = 4,
        LongestLifeOfFactors = 40;

    /// <summary>Unlike a pair, it goes on from the solution whose error it estimates, so it aims lower.</summary>
    private const double Caution = 3;

    /// <summary>The sums 1 + 1/2 + ... + 1/k.</summary>
    private static readonly double[] Harmonic = [0, 1, 3.0 / 2, 11.0 / 6, 25.0 / 12, 137.0 / 60];

    private static readonly double[] Ones = [1, 1, 1, 1, 1, 1];

    /// <summary>The interpolant's bends from the differences. Its fifth power is replaced by the nearest quartic.</summary>
    private static readonly double[][] DenseWeights =
    [
        [0, 0, 1.0 / 2, 1.0 / 6, 2.0 / 24, (6 + 1.0 / 32) / 120],
        [0, 0, 0, 1.0 / 6, 3.0 / 24, (11 - 9.0 / 16) / 120],
        [0, 0, 0, 0, 1.0 / 24, 7.5 / 120],
    ];

    private readonly double[] zero = new double[rates.Size],
        history = new double[rates.Size],
        correction = new double[rates.Size],
        change = new double[rates.Size];

    /// <summary>Before the step, and after its last attempt.</summary>
    private double[][] differences = NewRows(rates.Size),
        updated = NewRows(rates.Size);
    private double length,
        factoredShift,
        contraction;
    private int equalSteps,
        ageOfFactors,
        attempts;

    public int Order { get; private set; }

    /// <summary>The steps since it last had to start again at order 1.</summary>
    public int StepsSinceStart { get; private set; }

    public void Prepare(StepPolynomial step, bool continues)
    {
        attempts = 0;
        if (!continues || Order == 0)
        {
            (Order, length, factoredShift, equalSteps, StepsSinceStart) = (1, 1, 0, 0, 0);
            step.First.CopyTo(differences[0], 0);
            rates.Evaluate(step.Start, step.First, differences[1]);
        }
    }

    public void Attempt(StepPolynomial step, double[] errors)
    {
        Order = ++attempts > 2 ? Math.Max(Order - 1, 1) : Order;
        if (Math.Abs(step.End - step.Start - length) > 1e-15 * Math.Abs(step.End))
        {
            Resample(step.End - step.Start);
        }

        bool isFresh = factoredShift != Harmonic[Order] / length || ++ageOfFactors > LongestLifeOfFactors;
        if (!Correct(step, refactors: isFresh) && (isFresh || !Correct(step, refactors: true)))
        {
            Array.Fill(errors, double.NaN);
            return;
        }

        correction.CopyTo(updated[Order + 1], 0);
        for (int j = Order; j > 0; j--)
        {
            Vectors.Add(updated[j], differences[j], 1, updated[j + 1]);
        }

        step.Last.CopyTo(updated[0], 0);
        for (int k = 0; k < DenseWeights.Length; k++)
        {
            int first = Math.Min(k + 2, Order + 1);
            Vectors.Combine(step.Bends[k], zero, -1, DenseWeights[k].AsSpan(first..(Order + 1)), updated.AsSpan(first));
        }

        Vectors.Add(errors, zero, Caution / (Order + 1), correction);
    }

    /// <summary>After enough equal steps, it turns to the neighbouring order that promises the longest.</summary>
    public double? Accept(StepPolynomial step, double error)
    {
        (differences, updated, StepsSinceStart) = (updated, differences, StepsSinceStart + 1);
        if (++equalSteps <= Order)
        {
            return 1;
        }

        double Growth(double size, int order) => Math.Pow(size, -1.0 / (order + 1));
        Vectors.Add(change, correction, -1, updated[Order + 1]);
        double same = 0.8 * Growth(error, Order),
            lower = Order == 1 ? 0 : 0.75 * Growth(control.Measure(step, differences[Order]) * Caution / Order, Order - 1),
            higher = Order == HighestOrder ? 0 : 0.75 * Growth(control.Measure(step, change) * Caution / (Order + 2), Order + 1);
        double best = Math.Max(same, Math.Max(lower, higher));
        if (best is > 0.9 and < 1.15)
        {
            return 1;
        }

        (Order, equalSteps) = (
            Order
                + (
                    best == same ? 0
                    : best == lower ? -1
                    : 1
                ),
            0
        );
        return best;
    }

    private static double[][] NewRows(int size) => [.. Enumerable.Range(0, HighestOrder + 2).Select(_ => new double[size])];

    /// <summary>Solves the formula by a simplified Newton iteration. False if that does not converge.</summary>
    private bool Correct(StepPolynomial step, bool refactors)
    {
        double shift = Harmonic[Order] / length;
        Vectors.Combine(step.Last, differences[0], 1, Ones.AsSpan(0, Order), differences.AsSpan(1));
        Vectors.Combine(history, zero, 1 / length, Harmonic.AsSpan(1, Order), differences.AsSpan(1));
        if (refactors)
        {
            matrix.Linearise(step.End, step.Last);
            (factoredShift, ageOfFactors, contraction) = (matrix.Factor(shift) ? shift : 0, 0, 1);
        }

        Array.Clear(correction);
        double previous = double.PositiveInfinity;
        for (int iteration = 0; iteration < MostIterations && factoredShift != 0; iteration++)
        {
            rates.Evaluate(step.End, step.Last, change);
            Vectors.Add(change, change, -1, history);
            matrix.Solve(change);
            Vectors.Add(step.Last, step.Last, 1, change);
            Vectors.Add(correction, correction, 1, change);
            double size = control.Measure(step, change);
            contraction = iteration == 0 ? contraction : Math.Max(0.1 * contraction, size / previous);
            if (size * Math.Min(contraction, 1) <= 0.05)
            {
                return true;
            }

            if (!(size < 2 * previous))
            {
                break;
            }

            Vectors.Add(history, history, shift, change);
            previous = size;
        }

        return false;
    }

    /// <summary>The differences of the same polynomial at another spacing.</summary>
    private void Resample(double wanted)
    {
        Span<double> weights = stackalloc double[Order];
        for (int order = 1; order <= Order; order++)
        {
            weights.Clear();
            double binomial = 1;
            for (int back = 1; back <= order; back++)
            {
                // Newton's backward formula, so many new steps ago.
                binomial *= -(order - back + 1.0) / back;
                double basis = 1;
                for (int j = 1; j <= Order; j++)
                {
                    basis *= (j - 1 - back * wanted / length) / j;
                    weights[j - 1] += binomial * basis;
                }
            }

            Vectors.Combine(differences[order], zero, 1, weights[(order - 1)..], differences.AsSpan(order));
        }

        (length, equalSteps) = (wanted, 0);
    }
}
