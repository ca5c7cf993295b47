using Kermack.Compilation;
using Kermack.Numerics;

namespace Kermack.Simulation;

/// <summary>
/// The right-hand side as the methods see it in one run. States and rates are in the units of <see cref="StateScale"/>.
/// </summary>
internal sealed class RateFunction(OdeSystem system, Inputs inputs, StateScale scale)
{
    private readonly Evaluator plain = system.PlainRates.Bind(inputs);
    private readonly double[] nearby = new double[system.Size];
    private readonly double[] limit = new double[system.Size],
        otherLimit = new double[system.Size];
    private Evaluator rates = system.Field.Rates.Bind(inputs);
    private Evaluator? jacobian,
        stages;
    private WideDouble[] wideResults = [];

    public int Size => system.Size;

    public VectorField Field
    {
        get;
        set =>
            (field, rates, jacobian, stages) =
                value == field ? (field, rates, jacobian, stages) : (value, value.Rates.Bind(inputs), null, null);
    } = system.Field;

    /// <summary>Which states may be below zero: the real ones, and populations that the model has taken there.</summary>
    public bool[] IsSigned { get; } = [.. system.Model.States.Select(state => state.IsReal)];

    /// <summary>The instructions run in the slow arithmetic of very small states.</summary>
    public long WideWork { get; private set; }

    /// <summary>Null unless <see cref="Methods.FusedStages"/> can make the next explicit step.</summary>
    public Evaluator? StagesForStep() => scale.IsActive ? null : stages ??= Field.Stages.KernelForStep()?.Bind(inputs);

    public void Evaluate(double time, double[] state, double[] results)
    {
        if (scale.IsActive)
        {
            EvaluateWide(rates, time, state);
            for (int i = 0; i < results.Length; i++)
            {
                results[i] = wideResults[i].InUnitsOf(scale.Exponents[i]);
            }
        }
        else
        {
            rates.Evaluate(time, state, results);
        }

        if (!Vectors.AllFinite(results))
        {
            Repair(time, state, results);
        }
    }

    /// <summary>
    /// Gives what <see cref="JacobianKernel.Kernel"/> does, with 0 for an infinite slope such as that of √x at 0.
    /// </summary>
    public void EvaluateJacobian(double time, double[] state, double[] results)
    {
        jacobian ??= Field.Jacobian.Kernel.Bind(inputs);
        if (scale.IsActive)
        {
            EvaluateWide(jacobian, time, state);
            var (pattern, exponents) = (Field.Jacobian.Pattern, scale.Exponents);
            for (int row = 0; row < Size; row++)
            {
                results[pattern.Columns.Length + row] = wideResults[pattern.Columns.Length + row].InUnitsOf(exponents[row]);
                for (int k = pattern.RowStarts[row]; k < pattern.RowStarts[row + 1]; k++)
                {
                    results[k] = wideResults[k].InUnitsOf(exponents[row] - exponents[pattern.Columns[k]]);
                }
            }
        }
        else
        {
            jacobian.Evaluate(time, state, results);
        }

        for (int k = 0; k < results.Length; k++)
        {
            results[k] = double.IsFinite(results[k]) ? results[k] : 0;
        }
    }

    /// <summary>The rates at a true state, with all that rounding could make of them.</summary>
    public Interval[] Enclose(double time, double[] state)
    {
        static Interval Blur(double value) => value == 0 ? 0 : new Interval(Math.BitDecrement(value), Math.BitIncrement(value));
        var results = new Interval[Size];
        rates.Enclose(Blur(time), Array.ConvertAll(state, Blur), results);
        return results;
    }

    /// <summary>The rates along the straight line that given slopes trace for a while.</summary>
    public Interval[] EncloseAhead(double time, double[] state, Interval[] slopes, double duration)
    {
        var results = new Interval[Size];
        Interval[] box = [.. state.Zip(slopes, (value, slope) => value + new Interval(0, duration) * slope.Middle)];
        rates.Enclose(new(time, time + duration), box, results);
        return results;
    }

    private void EvaluateWide(Evaluator evaluator, double time, double[] state)
    {
        wideResults =
            wideResults.Length < evaluator.Kernel.OutputCount ? new WideDouble[evaluator.Kernel.OutputCount] : wideResults;
        evaluator.EvaluateWide(time, scale.Widen(state), wideResults);
        WideWork += evaluator.Kernel.Tape.Code.Length;
    }

    /// <summary>
    /// A trial point may lie just beyond a switch or just below zero, where a branch or a power has no value. The rate as
    /// written, at the nearest feasible state, then stands in; and for 0/0, as in S·I/N with nobody there, its limit if it
    /// has one.
    /// </summary>
    private void Repair(double time, double[] state, double[] results)
    {
        EvaluateNearby(time, state, limit, empty: 0);
        if (!Vectors.AllFinite(limit))
        {
            Replace(results, limit);
            EvaluateNearby(time, state, limit, empty: 1e-300);
            EvaluateNearby(time, state, otherLimit, empty: 1e-200);
            for (int i = 0; i < Size; i++)
            {
                bool agree = Math.Abs(limit[i] - otherLimit[i]) <= 1e-12 * Math.Abs(limit[i]) + 1e-100;
                limit[i] =
                    !agree ? double.NaN
                    : Math.Abs(limit[i]) < 1e-100 ? 0
                    : limit[i];
            }
        }

        Replace(results, limit);
    }

    private void Replace(double[] results, double[] standIns)
    {
        for (int i = 0; i < Size; i++)
        {
            results[i] =
                !double.IsFinite(results[i]) && scale.Exponents[i] == 0 && double.IsFinite(standIns[i])
                    ? standIns[i]
                    : results[i];
        }
    }

    private void EvaluateNearby(double time, double[] state, double[] results, double empty)
    {
        for (int i = 0; i < Size; i++)
        {
            // The two small values approach zero from different directions.
            double value = scale.TrueValue(i, state[i]);
            nearby[i] =
                value > 0 || (value < 0 && IsSigned[i]) || double.IsNaN(value) ? value : empty * (empty > 1e-250 ? i + 1 : 1);
        }

        plain.Evaluate(time, nearby, results);
    }
}
