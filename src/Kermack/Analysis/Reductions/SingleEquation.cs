using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Conservation;
using Kermack.Analysis.Infection;
using Kermack.Analysis.Outbreaks;
using Kermack.Analysis.Scaling;

namespace Kermack.Analysis.Reductions;

/// <summary>
/// A closed epidemic as one equation (Kermack and McKendrick, 1927). Where S + c·I − ρ·log(S) is constant and S + c·I falls at
/// the rate l·c·I, the number z removed since the start gives S = S(0)·exp(−z/ρ) and z' = l·(N − z − S).
/// </summary>
/// <param name="Susceptible">S: a state, or a name for a remainder.</param>
/// <param name="Infected">I.</param>
/// <param name="Weight">c: the susceptibles that one of the infected stands for.</param>
/// <param name="Removed">z: the model's own state if it has one that starts empty and counts just that, or a new name.</param>
/// <param name="Threshold">ρ.</param>
/// <param name="Removal">l.</param>
/// <param name="Start">S(0).</param>
/// <param name="Total">N = S(0) + c·I(0).</param>
internal sealed record SingleEquation(
    Symbol Susceptible,
    Symbol Infected,
    Expr Weight,
    Symbol Removed,
    NamedPart Threshold,
    Expr Removal,
    Expr Start,
    Expr Total
)
{
    /// <summary>Sentences on the parameters that the formulas fix.</summary>
    public IReadOnlyList<string> Provisos { get; init; } = [];

    /// <summary>S in terms of z.</summary>
    public Expr Remaining => Start * Expr.Exp(-Removed / Threshold.Name);

    /// <summary>z'.</summary>
    public Expr Rate => Removal * (Total - Removed - Remaining);

    /// <summary>With u = z/ρ and time in this unit, u' = a − b·u − exp(−u).</summary>
    public Expr TimeScale => Threshold.Name / (Removal * Start);

    public Expr A => Total / Start;

    public Expr B => Threshold.Name / Start;

    /// <summary>Null if the model is no such epidemic.</summary>
    public static SingleEquation? Find(Subject subject, ClassBuilder classes, InfectionStructure structure) =>
        structure.Infected is [var infected] && ClosedEpidemic.Find(subject, classes, structure) is { } epidemic
            ? classes
                .InSymbols.Select(system => WorkBudget.Within(Budgets.Formula, () => Derive(system, epidemic, infected)))
                .FirstOrDefault(found => found is not null)
            : null;

    private static SingleEquation? Derive(ConservedClass system, ClosedEpidemic epidemic, Symbol infected)
    {
        if (epidemic is not { Susceptible: var (susceptible, meaning), Threshold: { } threshold, Integrals: [var integral] })
        {
            return null;
        }

        var (subject, notation, model) = (system.Subject, system.Subject.Notation, system.Subject.Model);
        Expr? Slope(Expr formula) =>
            notation.Ring.TryConvert(system.Reduce(system.Specialise(LawScope.RateOf(subject, formula)))) is { } rate
                ? notation.Simplifier.Write(rate)
                : null;
        bool AreEqual(Expr first, Expr second) => notation.Ring.TryConvert(notation.Plain(first - second)) is { IsZero: true };
        Expr AtStart(Expr formula) =>
            system.Specialise(formula.Substitute(name => model.StateSymbols.Contains(name) ? subject.Initial(name) : null));

        var weight = integral.Shown.Derivative(infected);
        if (
            weight.IsZero
            || Slope(meaning + weight * infected) is not { } outflow
            || Slope(meaning) is not { } depletion
            || !AreEqual(threshold.Formula * depletion / system.Reduce(meaning), outflow)
        )
        {
            return null;
        }

        var removal = notation.Simplifier.Simplify(-outflow / (weight * infected));
        var (start, total) = (AtStart(meaning), AtStart(meaning + weight * infected));
        if (
            removal.ContainsAny(model.StateSymbols)
            || subject.Values.Number(notation.Plain(start)) <= 0
            || !new[] { removal, weight, threshold.Formula }
                .Select(notation.Plain)
                .All(factor => subject.Values.Number(factor) > 0 || Scales.IsPositive(subject, factor))
        )
        {
            return null;
        }

        var own = subject.States.FirstOrDefault(state =>
            subject.InitialValue(state).IsZero && Slope(state) is { } rate && AreEqual(rate, -outflow)
        );

        // With nobody removed at the start, S(0) + I(0) is the conserved total.
        Expr NoneRemoved(Expr formula) =>
            own is not null && subject.Initial(own) is Symbol empty ? formula.Substitute(empty, 0) : formula;
        total = system
            .Laws.Select(law => law.Total)
            .FirstOrDefault(law => AreEqual(NoneRemoved(notation.Plain(law)), NoneRemoved(total)))
            ?? NoneRemoved(total);
        var removed = own ?? notation.Unused("z", "Z");
        return new SingleEquation(susceptible, infected, weight, removed, threshold, removal, NoneRemoved(start), total)
        {
            Provisos = system.Provisos,
        };
    }
}
