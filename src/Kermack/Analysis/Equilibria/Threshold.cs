using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Algebra.Polynomials;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Conservation;
using Kermack.Analysis.Infection;
using Kermack.Analysis.Stability;
using Kermack.Analysis.Steady;

namespace Kermack.Analysis.Equilibria;

/// <summary>
/// The direction of the bifurcation at R0 = 1, reached by scaling transmission. It is backward where the flow on the centre
/// manifold leads away from the disease-free state (Castillo-Chavez and Song, 2004).
/// </summary>
/// <param name="IsBackward">At the current values; null if it is not known.</param>
internal sealed record Threshold(bool? IsBackward) : Finding
{
    private const int MostStatesForAlgebra = 20;

    /// <summary>When it is backward: 1 for always, 0 for never, and null if the algebra did not reach.</summary>
    public Formula? BackwardWhen { get; init; }

    /// <summary>Whether that condition failed at all of many values tried, so that it may well be impossible.</summary>
    public bool IsRemote { get; init; }

    /// <summary>Null where there is no such bifurcation: with no infection, or no isolated disease-free equilibrium.</summary>
    public static Threshold? Find(Subject subject, ClassBuilder classes, Reproduction? reproduction)
    {
        if (
            reproduction
                is not
                {
                    Standing: not Standing.NotFound,
                    Value: not 0,
                    DiseaseFree: { Source: DiseaseFreeSource.Equilibrium } state
                }
            || subject.DependsOnTime
        )
        {
            return null;
        }

        var structure = reproduction.Structure;
        var system = structure.Scaled(classes.AtValues!, ThresholdDrift.Scale);
        bool isSmall = system.Free.Count <= MostStatesForAlgebra && structure.Infected.All(system.Free.Contains);
        var condition = isSmall ? WorkBudget.Within(2 * Budgets.Formula, () => Condition(reproduction)) : null;
        string[] notes =
            structure.Imports.Count > 0
                ? ["This is for the model without infection from outside, which blurs the threshold."]
                : [];
        if (state.Point is not { } point)
        {
            return new Threshold(condition?.Shown is Constant always ? always.IsOne : null)
            {
                BackwardWhen = condition,
                Standing = condition is null ? Standing.NotFound : Standing.Proved,
                Reason = condition is null ? subject.Values.MissingReason : null,
                Notes = notes,
            };
        }

        var smooth = Switches.SmoothAround(system, point);
        int? exact =
            smooth is not null && isSmall
                ? WorkBudget.Within(Budgets.Question, () => ThresholdDrift.Exactly(smooth, structure, point))?.Sign
                : null;
        int? drift = exact ?? (smooth is null ? null : ThresholdDrift.Numerically(smooth, structure, point));
        bool isProved = exact is not null && subject.Values.IsExact;
        return new Threshold(drift is null ? null : drift > 0)
        {
            BackwardWhen =
                drift is not null && condition?.Shown.Evaluate(subject.Notation.Value) == (drift > 0 ? 1 : 0) ? condition : null,
            IsRemote = drift < 0 && condition is { Plain: not Constant } && !CanHold(condition.Plain, subject, reproduction),
            Standing =
                drift is null ? Standing.NotFound
                : isProved ? Standing.Proved
                : Standing.Numerical,
            Reason =
                drift is null ? "the zero eigenvalue at R0 = 1 is not simple, or the terms that were tried do not decide"
                : isProved ? null
                : "the centre manifold was found in floating point",
            Notes = notes,
        };
    }

    /// <summary>Tries values up to a thousand times off the current ones, at which the infected still leave each class.</summary>
    private static bool CanHold(Expr condition, Subject subject, Reproduction reproduction)
    {
        var samples = new SamplePoints(subject);
        Expr[] exits = [.. reproduction.Working!.V.Select((row, k) => subject.Notation.Plain(row[k]))];
        Symbol[] names = [.. condition.Symbols];
        return Enumerable
            .Range(0, 3000)
            .Any(trial =>
            {
                var values = names.ToDictionary(
                    name => name,
                    name =>
                        (subject.Notation.Value(name) is var own and not 0 ? own : 1)
                        * Math.Pow(10, (1 + trial % 3) * (2 * samples.Uniform() - 1))
                );
                double Value(Symbol name) => values.TryGetValue(name, out double value) ? value : subject.Notation.Value(name);
                return condition.Evaluate(Value) == 1 && !exits.Any(exit => exit.Evaluate(Value) <= 0);
            });
    }

    private static Formula? Condition(Reproduction reproduction)
    {
        var structure = reproduction.Structure;
        if (
            reproduction is not { Formula: { } r0, DiseaseFree: { InSymbols: { } general } state }
            || general.Subject.Model.Infection.NewInfections.Count > 0
            || !general.States.All(state.Formulas.ContainsKey)
            || (r0.Plain is not Symbol && reproduction.Abbreviations.Count != 1)
        )
        {
            return null;
        }

        var notation = general.Subject.Notation;
        var (form, meaning) = r0.Plain is Symbol own
            ? new Abbreviation(own, notation.Ring.Convert(own))
            : reproduction.Abbreviations[0];

        // A root cannot be divided out exactly. Then R0 = 1 is imposed on a parameter, and the scale stays a name.
        var scale = form is Power ? Polynomial.Variable(notation.Ring.Fresh()) : meaning.Pow(-1);
        var atState = general.Evaluator([.. general.States.Select(name => notation.Ring.Convert(state.Formulas[name]))]);
        var valueOf = atState;
        if (form is Power { WholeExponent: { } degree })
        {
            var unity = meaning * scale.Pow(degree) - RationalFunction.One;
            var (variable, value) = meaning
                .Variables.Select(each => (each, unity.SolveFor(each)))
                .FirstOrDefault(solved =>
                    solved.Item2 is { CommonSign: > 0 }
                    && structure.Contacts.Any(term => term.Rate.Symbols.Contains(notation.Ring[solved.each]))
                );
            valueOf = formula => value is null ? null : atState(formula)?.Substitute(variable, value);
        }

        var system = structure.Scaled(general, ThresholdDrift.Scale);
        return
            CentreManifold.Reduce(
                system.ReducedRates,
                system.Free,
                valueOf,
                new Dictionary<Symbol, RationalFunction> { [ThresholdDrift.Scale] = scale }
            )
                is { Order: 2 } manifold
            && structure.InfectedSet.Contains(system.Free[manifold.Pivot])
            && new ConditionWriter(notation, []).Positive(manifold.Coefficient, notation.Assumed) is var condition
            && !condition.Shown.Symbols.Any(PolynomialRing.IsFresh)
            ? condition
            : null;
    }
}
