namespace Kermack.Simulation.Methods;

/// <summary>
/// Turns to the stiff method while stability holds explicit steps back, and returns once its steps are too short to pay.
/// </summary>
internal sealed class MethodChoice(RateFunction rates, SolverMethod asked)
{
    /// <summary>Stability ends near 3.3, but at tight tolerances a stiff state holds the step well below that.</summary>
    private const double StiffStep = 0.8;

    private const int LeastPatience = 12;

    private int evidence,
        stepsWithMethod,
        patience = LeastPatience;

    public IStepMethod Current => IsStiff ? Stiff : Explicit;

    public bool IsStiff { get; private set; } = asked == SolverMethod.Stiff;

    /// <summary>
    /// Keeps to the stiff method, which unlike the explicit one lets its own error die away near an equilibrium.
    /// </summary>
    public bool IsNearRest { get; set; }

    private DormandPrince Explicit => field ??= new DormandPrince(rates);

    private Rodas Stiff => field ??= new Rodas(rates);

    /// <summary>Weighs an accepted step. True if the next one is to use the other method.</summary>
    public bool Review(StepPolynomial step, double[] tolerances)
    {
        if (asked != SolverMethod.Auto)
        {
            return false;
        }

        if (IsNearRest)
        {
            bool changes = !IsStiff;
            IsStiff = true;
            return changes;
        }

        bool otherIsBetter = IsStiff
            ? (step.End - step.Start) * Stiff.FastestRate < Stiff.RelativeCost
            : Explicit.Stiffness(step, tolerances) > StiffStep;
        stepsWithMethod++;
        evidence = otherIsBetter ? evidence + 1 : Math.Max(evidence - (IsStiff ? 3 : 1), 0);
        if (evidence < (IsStiff ? LeastPatience : patience))
        {
            return false;
        }

        // A trial of the stiff method that did not last makes the next one wait longer.
        patience =
            !IsStiff ? patience
            : stepsWithMethod < 3 * LeastPatience ? Math.Min(2 * patience, 1000)
            : LeastPatience;
        (IsStiff, evidence, stepsWithMethod) = (!IsStiff, 0, 0);
        return true;
    }
}
