using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Algebra.Polynomials;
using Kermack.Analysis.Basis;
using Kermack.Models;

namespace Kermack.Analysis.Infection;

/// <summary>The percentage by which R0 changes when a parameter rises by one per cent: (p/R0)·∂R0/∂p.</summary>
/// <param name="Parameter">The parameter p.</param>
/// <param name="Value">Null if some parameter has no value.</param>
/// <param name="Formula">Null unless it is short.</param>
internal sealed record Elasticity(Symbol Parameter, double? Value, Expr? Formula)
{
    private const int LongestFormula = 40;

    /// <summary>Without a formula each parameter costs two analyses, so states times parameters is limited to this.</summary>
    private const int MostDifferencing = 1500;

    /// <summary>In a large model, the members of a family of parameters are raised together.</summary>
    private const int MostFamilies = 40;

    private const double Nudge = 1e-5;

    /// <summary>Largest first, and only those that are not zero. They are numerical where R0 has no formula.</summary>
    public static List<Elasticity> Of(Subject subject, Reproduction reproduction)
    {
        var parameters = subject.Model.Parameters.Where(parameter => parameter.Value is not { IsZero: true }).ToList();
        var all = reproduction switch
        {
            { Value: 0 } => [],
            { Generations: not null } when subject.States.Count <= MostDifferencing => parameters
                .GroupBy(parameter => MemberName.FamilyOf(parameter.Name) ?? parameter.Name)
                .Take(MostFamilies)
                .Select(family =>
                    ByDifferences(
                        subject.Model,
                        reproduction.Structure,
                        new Symbol(family.Key),
                        [.. family.Select(each => each.Symbol)]
                    )
                ),
            { Formula.Plain: var formula } => parameters
                .Where(parameter => formula.Contains(parameter.Symbol))
                .Select(parameter => ByFormula(subject, formula, parameter.Symbol)),
            { Matrices: not null } when parameters.Count * subject.States.Count <= MostDifferencing => parameters.Select(
                parameter => ByDifferences(subject.Model, reproduction.Structure, parameter.Symbol, [parameter.Symbol])
            ),
            _ => [],
        };
        return
        [
            .. all.Where(each => each.Value is { } value ? Math.Abs(value) > 1e-9 : each.Formula is not null)
                .OrderByDescending(each => Math.Round(Math.Abs(each.Value ?? 0), 9)),
        ];
    }

    private static Elasticity ByFormula(Subject subject, Expr formula, Symbol parameter)
    {
        var (inner, exponent) = formula is Power { Exponent: Constant } root ? (root.Base, root.Exponent) : (formula, 1);
        var elasticity = exponent * parameter * inner.Derivative(parameter) / inner;
        var simple =
            inner.Size > 60 ? null : WorkBudget.Within(Budgets.Step, () => subject.Notation.Simplifier.Simplify(elasticity));
        double value = subject.Values.Number(simple ?? elasticity);
        return new Elasticity(
            parameter,
            double.IsFinite(value) ? value : null,
            simple is not null && Simplifier.Length(simple) <= LongestFormula ? simple : null
        );
    }

    private static Elasticity ByDifferences(
        CompartmentModel model,
        InfectionStructure structure,
        Symbol name,
        HashSet<Symbol> members
    )
    {
        double LogR0(double factor) =>
            Math.Log(
                Reproduction.ValueOf(
                    model with
                    {
                        Parameters =
                        [
                            .. model.Parameters.Select(other =>
                                members.Contains(other.Symbol) && other.Value is { } value
                                    ? other with
                                    {
                                        Value = Rationals.FromShortestDecimal(factor) * value,
                                    }
                                    : other
                            ),
                        ],
                    },
                    structure
                )
            );

        // A change that breaks a conservation law makes R0 jump, and the two one-sided slopes then differ.
        var (below, here, above) = (LogR0(1 - Nudge), LogR0(1), LogR0(1 + Nudge));
        bool isSmooth = Math.Abs(above - 2 * here + below) < 1e-2 * Nudge;
        return new Elasticity(name, isSmooth ? Math.Round((above - below) / (2 * Nudge), 7) : null, null);
    }
}
