using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Algebra.Inequalities;
using Kermack.Algebra.Polynomials;
using Kermack.Algebra.Solving;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Infection;
using Kermack.Analysis.Stability;
using Kermack.Analysis.Steady;

namespace Kermack.Analysis.Equilibria;

/// <summary>
/// An equilibrium in symbols, with its conditions. Where it rests on the root of an equation, that state's own name stands for
/// the root in the other values and in the conditions. A shown value may also hold the names of those before it.
/// </summary>
/// <param name="Source">The solution that it was written from.</param>
/// <param name="Values">One for each state. The plain forms hold no state if the source is closed.</param>
internal sealed record EquilibriumFormula(SteadyFormula Source, IReadOnlyList<Formula> Values)
{
    private const int MostStatesToLinearise = 16;

    private const int LongestPlainCondition = 110;

    private const int MostTermsInRatio = 8;

    /// <summary>
    /// By how much, as <see cref="Simplifier.Length"/> counts, a formula must shrink to be given in another value.
    /// </summary>
    private const int WorthAReference = 5;

    /// <summary>What is zero at the root, in powers of it.</summary>
    public Formula? Equation { get; init; }

    /// <summary>When it is real and no population is negative; null if that is not known.</summary>
    public Formula? Exists { get; init; }

    public Linearisation? Linearisation { get; init; }

    /// <summary>Null if even the values are too large to write.</summary>
    /// <param name="source">The solution.</param>
    /// <param name="reproduction">R0, if the model has one.</param>
    /// <param name="point">The same equilibrium at the current values, if it exists there.</param>
    public static EquilibriumFormula? Write(SteadyFormula source, Reproduction? reproduction, SteadyPoint? point)
    {
        var notation = source.System.Subject.Notation;
        var abbreviations = (source.System.HasNamedExits ? reproduction?.AbbreviationsInParts : reproduction?.Abbreviations)
            ?? [];

        // An unknown that the elimination made up, such as the root of a state, means nothing to a reader.
        if (source.Unknown is { } unknown && !source.System.States.Contains(unknown))
        {
            return source.Root is null
                ? null
                : WorkBudget.Within(Budgets.Formula, () =>
                    new EquilibriumFormula(source, [.. source.Values.Select(value => notation.Formula(source.Closed(value)))])
                );
        }

        if (WorkBudget.Within(2 * Budgets.Formula, () => WithValues(source, abbreviations)) is not { } written)
        {
            return null;
        }

        if (WorkBudget.Within(Budgets.Formula, () => new Existence(source)) is not { } existence)
        {
            return written;
        }

        var exists = WorkBudget.Within(Budgets.Formula, () => existence.Condition(new ConditionWriter(notation, abbreviations)));
        exists = exists is not null && source.System.HasNamedExits ? WithoutTruisms(exists, notation) : exists;
        var system =
            source.Part.Guards.Count == 0 ? source.System
            : point is null ? null
            : Switches.SmoothAround(source.System, point);
        if (system is null || system.Free.Count > MostStatesToLinearise || exists is { Shown.IsZero: true })
        {
            return written with { Exists = exists };
        }

        // One that exists only at other values, under a condition too long to read, is not worth more work.
        bool isObscure = exists is null || Simplifier.Length(exists.Shown) > LongestPlainCondition;
        if (point is null && isObscure && system.Subject.Values.IsComplete && system.Free.Count > 2)
        {
            return written with { Exists = exists };
        }

        var lineariser = new Lineariser(notation, abbreviations, existence.Known)
        {
            SameSign = existence.SameSign,
            Settled = IsTakenForR0(source, reproduction, point)
                ? (reproduction!.Structure.InfectedSet, BelowOne(reproduction))
                : null,
        };
        return written with
        {
            Exists = exists,
            Linearisation = WorkBudget.Within(Budgets.Question, () =>
                system.JacobianAt(source.Values) is { } jacobian ? lineariser.Of(system.Free, jacobian) : null
            ),
        };
    }

    /// <summary>
    /// Without any condition that the numbers contradict. That would be a fault in the algebra, and must not be printed.
    /// </summary>
    public EquilibriumFormula CheckedAgainst(SteadyPoint point, LocalStability stability)
    {
        if (
            stability.Type is EquilibriumType.Degenerate
            || stability.Eigenvalues.Any(each => each.Real == 0 && each.Imaginary == 0)
        )
        {
            return this;
        }

        var notation = Source.System.Subject.Notation;
        double Number(Formula formula) =>
            formula.Shown.Evaluate(name => point.States.Contains(name) ? point[name] : notation.Value(name));
        Formula? Agreeing(Formula? condition, bool holds) =>
            condition is not null && Number(condition) != 0 == holds ? condition : null;

        var linear = Linearisation;
        bool isPeriodRight =
            linear?.Oscillation is { } oscillation
            && (
                stability.Period is { } period
                    ? Math.Abs(Number(oscillation.Period) - period) <= 1e-5 * period
                    : !(Number(oscillation.Period) < 1e6 * stability.EFolding)
            );
        return this with
        {
            Exists = Agreeing(Exists, true),
            Linearisation = linear is null
                ? null
                : linear with
                {
                    Stable =
                        stability.Type is EquilibriumType.Centre
                            ? linear.Stable
                            : Agreeing(linear.Stable, stability.Verdict is Verdict.Stable),
                    Oscillation = isPeriodRight ? linear.Oscillation : null,
                },
        };
    }

    /// <summary>With the rates of leaving under names of their own, a condition may hold only because of what they stand for.</summary>
    private static Formula WithoutTruisms(Formula condition, Notation notation)
    {
        bool Holds(Expr part) =>
            part is Call { Function: Function.Less or Function.Greater, Operands: [var left, var right] } comparison
            && WorkBudget.Within(Budgets.Step, () =>
                notation.Assumed.Of(notation.Plain(comparison.Function == Function.Less ? right - left : left - right))
                == Signs.Positive
                    ? part
                    : null
            )
                is not null;

        IReadOnlyList<Expr> parts = condition.Shown is Call { Function: Function.And } all ? all.Operands : [condition.Shown];
        return parts.Where(part => !Holds(part)).ToList() is var open && open.Count < parts.Count
            ? ConditionWriter.Join(Function.And, [notation.Formula(1), .. open.Select(notation.Formula)])
            : condition;
    }

    private static EquilibriumFormula WithValues(SteadyFormula source, IReadOnlyList<Abbreviation> abbreviations)
    {
        var (notation, set) = (source.System.Subject.Notation, source.Part.Set);
        Expr Shown(RationalFunction value) =>
            source.Root is not null && notation.Ring.ToExpr(value) == source.Unknown
                ? new ClosedRoots(notation.Assumed, notation.Simplifier, abbreviations).Of(set.Equations[0], set.Free[0])[
                    source.Branch
                ]
                : notation.Simplifier.Write(value, abbreviations);
        Expr InPowers(IReadOnlyList<Abbreviation> names) =>
            Expr.Add(
                (set.Equations[0].Coefficients(set.Free[0])[^1].CommonSign < 0 ? -set.Equations[0] : set.Equations[0])
                    .Coefficients(set.Free[0])
                    .Select(
                        (coefficient, power) => notation.Simplifier.Write(coefficient, names) * Expr.Pow(source.Unknown!, power)
                    )
                    .Reverse()
            );

        return new EquilibriumFormula(
            source,
            [
                .. source
                    .Values.Select(value => new Formula(Shown(value), notation.Plain(source.Closed(value))))
                    .Select((written, k) => written with { Shown = InEarlierValues(source, k, written.Shown) }),
            ]
        )
        {
            Equation = source.Unknown is null ? null : new Formula(InPowers(abbreviations), notation.Plain(InPowers([]))),
        };
    }

    /// <summary>A value in terms of one before it, as in R* = γI*/μ, where that is much shorter.</summary>
    private static Expr InEarlierValues(SteadyFormula source, int index, Expr shown)
    {
        var (simplifier, values) = (source.System.Subject.Notation.Simplifier, source.Values);
        if (source.Unknown is not null || values[index].IsZero)
        {
            return shown;
        }

        var forms =
            from earlier in source.System.States.Zip(values, (state, value) => new Abbreviation(state, value)).Take(index)
            where earlier.Meaning.Variables.Any()
            let ratio = values[index] / earlier.Meaning
            let form = ratio.TermCount <= MostTermsInRatio ? simplifier.Write(ratio) * earlier.Form : shown
            from candidate in new[] { form, earlier.Meaning.TermCount <= 2 ? simplifier.Write(values[index], [earlier]) : shown }
            select candidate;
        return forms.Where(form => Simplifier.Length(form) <= Simplifier.Length(shown) - WorthAReference).MinBy(Simplifier.Length)
            ?? shown;
    }

    /// <summary>
    /// At the state where R0 is taken, the infected block is stable exactly when R0 &lt; 1 (van den Driessche and Watmough).
    /// </summary>
    private static bool IsTakenForR0(SteadyFormula source, Reproduction? reproduction, SteadyPoint? point) =>
        reproduction
            is
        {
            Formula: not null,
            Structure: { Imports.Count: 0 } structure,
            DiseaseFree: { Source: DiseaseFreeSource.Equilibrium } state
        }
        && structure.Infected.All(source.System.Free.Contains)
        && source
            .System.States.Zip(source.Values)
            .All(pair =>
                state.Formulas.TryGetValue(pair.Item1, out var value)
                    ? value == source.Closed(pair.Item2)
                    : point is not null && state.Point?.IsNear(point.Values, 1e-9) == true
            );

    private static Formula BelowOne(Reproduction reproduction) =>
        Expr.Apply(Function.Less, reproduction.Formula!.Plain, 1) is var plain && plain is Constant
            ? new(plain, plain)
            : new(Expr.Apply(Function.Less, reproduction.Name, 1), plain);
}
