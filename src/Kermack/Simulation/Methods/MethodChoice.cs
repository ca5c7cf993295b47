namespace Kermack.Simulation.Methods;

/// <summary>
/// Turns to a stiff method while stability holds explicit steps back, and returns once its steps are too short to pay.
/// </summary>
internal sealed class MethodChoice(RateFunction rates, ErrorControl control, SolverMethod asked)
{
    /// <summary>Stability ends near 3.3, but at tight tolerances a stiff state holds the step well below that.</summary>
    private const double StiffStep = 0.8;

    private const int LeastPatience = 12;

    /// <summary>The explicit steps that a dense system takes before a stiff method is worth its set-up.</summary>
    private const int DensePatience = 5000;

    /// <summary>From so many states, the fewer solves of <see cref="Bdf"/> outweigh its shorter steps.</summary>
    public const int LeastSizeForBdf = 32;

    /// <summary>Steps that <see cref="Bdf"/> needs to reach its stride, and how often it may be stopped short of that.</summary>
    private const int RunUp = 40,
        MostFalseStarts = 8;

    private readonly NewtonMatrix matrix = new(rates);
    private int denseSteps,
        evidence,
        stepsWithMethod,
        falseStarts,
        standInSteps,
        lastStride = RunUp,
        patience = LeastPatience;
    private bool usesBdf = asked == SolverMethod.Bdf || (asked != SolverMethod.Rodas && rates.Size >= LeastSizeForBdf);

    public IStepMethod Current =>
        !IsStiff ? Explicit
        : usesBdf && standInSteps == 0 ? Multistep
        : Rosenbrock;

    public bool IsStiff { get; private set; } = asked is not (SolverMethod.Auto or SolverMethod.Explicit);

    /// <summary>Keeps to <see cref="Rodas"/>, which unlike the others lets its own error die away near any equilibrium.</summary>
    public bool IsNearRest { get; set; }

    private DormandPrince Explicit => field ??= new DormandPrince(rates);

    private Rodas Rosenbrock => field ??= new Rodas(rates, matrix);

    private Bdf Multistep => field ??= new Bdf(rates, control, matrix);

    /// <summary>Weighs an accepted step. True if the next one is to use another method.</summary>
    public bool Review(StepPolynomial step)
    {
        if (standInSteps > 0)
        {
            return --standInSteps == 0;
        }

        if (asked is not (SolverMethod.Auto or SolverMethod.Stiff))
        {
            return false;
        }

        if (!IsStiff && rates.Field.IsDense && (++denseSteps < DensePatience || !rates.Field.CanFormJacobian))
        {
            return false;
        }

        if (IsNearRest || (IsStiff && usesBdf && IsOftenRestarted()))
        {
            bool changes = !IsStiff || usesBdf;
            (IsStiff, usesBdf) = (true, false);
            return changes;
        }

        if (asked == SolverMethod.Stiff)
        {
            return false;
        }

        // With no sign of stiffness, a look at every eighth step is enough.
        if (++stepsWithMethod % 8 != 0 && !IsStiff && evidence == 0)
        {
            return false;
        }

        bool otherIsBetter =
            !IsStiff ? Explicit.Stiffness(step, control.Tolerances) > StiffStep
            : usesBdf
                ? Multistep.StepsSinceStart > RunUp
                    && (step.End - step.Start) * matrix.FastestRate < 0.6 + matrix.RelativeCost / 6
            : (step.End - step.Start) * matrix.FastestRate < 2.5 + matrix.RelativeCost;
        evidence = otherIsBetter ? evidence + 1 : Math.Max(evidence - (IsStiff ? 3 : 1), 0);
        if (evidence < (IsStiff ? LeastPatience : patience))
        {
            return false;
        }

        // A trial of the stiff method that did not last makes the next one wait longer.
        patience =
            !IsStiff ? patience
            : stepsWithMethod < 3 * LeastPatience + (usesBdf ? RunUp : 0) ? Math.Min(2 * patience, 1000)
            : LeastPatience;
        (IsStiff, evidence, stepsWithMethod) = (!IsStiff, 0, 0);
        return true;
    }

    /// <summary>
    /// Lets <see cref="Rodas"/> stand in for a while, if <see cref="Bdf"/> is in use. At its low orders that cannot keep the
    /// relative accuracy of a state that leaves zero or reaches it.
    /// </summary>
    public bool GiveWayToOneStep()
    {
        bool givesWay = Current is Bdf;
        (standInSteps, falseStarts) = givesWay ? (RunUp, falseStarts + 1) : (standInSteps, falseStarts);
        return givesWay;
    }

    /// <summary>Events, switches and clamps each put a multistep method back to order 1.</summary>
    private bool IsOftenRestarted()
    {
        falseStarts += Multistep.StepsSinceStart == 1 && lastStride < RunUp ? 1 : 0;
        lastStride = Multistep.StepsSinceStart;
        return falseStarts > MostFalseStarts;
    }
}
