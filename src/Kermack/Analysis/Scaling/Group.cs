using Kermack.Algebra.Expressions;
using Kermack.Algebra.Polynomials;

namespace Kermack.Analysis.Scaling;

/// <summary>What a group measures.</summary>
internal enum GroupKind
{
    Other,
    Reproduction,
    Rate,
    Time,

    /// <summary>An amount of a state, or one over that.</summary>
    Level,

    /// <summary>An amount of a state in a unit of time.</summary>
    Flow,

    /// <summary>A rate for each member of a state, as in mass action.</summary>
    Contact,
}

/// <summary>A parameter of a scaled model.</summary>
/// <param name="Name">Its name there.</param>
/// <param name="Formula">What it stands for, in the model's own parameters and initial values.</param>
/// <param name="Source">The part of the equations that it is the scaled form of.</param>
internal sealed record Group(Symbol Name, Expr Formula, Expr Source)
{
    /// <summary>The name that it must have: the user's, or R0.</summary>
    public Symbol? Wanted { get; init; }

    public GroupKind Kind { get; init; }

    /// <summary>The state that a level, a flow, a contact or an initial value refers to.</summary>
    public Symbol? State { get; init; }

    /// <summary>Where the formula is a term over the sum that holds it, as μ/(γ + μ) is, those two.</summary>
    public (Expr Part, Expr Whole)? Share =>
        Quotient.Of(Formula) is { Below: [Sum whole], IsNegative: false } && whole.Terms.Contains(Formula * whole)
            ? (Formula * whole, whole)
            : null;

    /// <summary>What it measures against the units: the upper part of its formula.</summary>
    public Expr Numerator => Expr.Multiply(Quotient.Of(Formula).Above.Where(factor => factor is not Constant));

    /// <summary>With the kind that the weight of its source or its numerator shows.</summary>
    public Group Classified(Symmetries symmetries, IEnumerable<Symbol> states)
    {
        var time = Symbol.Time;
        (GroupKind Kind, Symbol? State, Expr Like)[] kinds =
        [
            (GroupKind.Other, null, 1),
            (GroupKind.Rate, null, 1 / time),
            (GroupKind.Time, null, time),
            .. states.SelectMany(state =>
                new (GroupKind, Symbol?, Expr)[]
                {
                    (GroupKind.Level, state, state),
                    (GroupKind.Level, state, 1 / state),
                    (GroupKind.Flow, state, state / time),
                    (GroupKind.Contact, state, 1 / (state * time)),
                }
            ),
        ];
        var (bySource, byNumerator) = (
            kinds.FirstOrDefault(kind => symmetries.AreAlike(Source, kind.Like)),
            kinds.FirstOrDefault(kind => symmetries.AreAlike(Numerator, kind.Like))
        );
        var match =
            bySource.Kind is GroupKind.Level or GroupKind.Time || byNumerator.Kind == GroupKind.Other ? bySource : byNumerator;
        return this with { Kind = match.Kind, State = match.State };
    }

    /// <summary>What it takes to read its definition. One that is asked for by name costs nothing.</summary>
    public int Length => Wanted is null ? Simplifier.Length(Formula) : 0;
}
