using Kermack.Algebra.Expressions;
using Kermack.Algebra.Polynomials;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Conservation;
using Kermack.Analysis.Steady;

namespace Kermack.Analysis.Infection;

/// <summary>
/// A disease-free state that is not solved for: the file's own, or the initial one with its infected given back.
/// </summary>
internal sealed class StartingState(Subject subject, InfectionStructure structure)
{
    private readonly ILookup<Symbol?, Symbol> returned = structure.Infected.ToLookup(state => structure.OriginOf(subject, state));

    public bool IsDeclared => subject.Model.Infection.DiseaseFree.Count > 0;

    /// <summary>The initial values of the uninfected classes that start empty, which formulas leave out.</summary>
    public Dictionary<Symbol, Expr> Empty =>
        subject
            .Model.States.Where(state => !structure.InfectedSet.Contains(state.Symbol) && state.Initial.IsZero)
            .ToDictionary(state => state.InitialSymbol, state => state.Initial);

    /// <exception cref="InputException">A value is not a number.</exception>
    public SteadyPoint AtValues(ConservedClass system) =>
        new(
            subject.Notation.Ring,
            system.States,
            [
                .. system.States.Select(state =>
                    subject.Values.Of(Written(state)) is Constant number
                        ? RationalFunction.From(number.Value)
                        : throw new InputException(
                            $"The disease-free value of {state}, {Written(state)}, is not a number. Check its formula."
                        )
                ),
            ],
            null
        );

    public Dictionary<Symbol, Expr> InSymbols(ConservedClass system) =>
        system.States.ToDictionary(
            state => state,
            state =>
            {
                var written = subject.Notation.Simplifier.Simplify(system.Specialise(Written(state)));
                return IsDeclared || written.Symbols.All(name => subject.Model.Find(name) is not null)
                    ? written
                    : Named(system, state, written);
            }
        );

    private Expr Written(Symbol state) =>
        IsDeclared
            ? subject.Model.Expand(subject.Model.Infection.DiseaseFree.FirstOrDefault(hint => hint.Target == state)?.Value ?? 0)
        : structure.InfectedSet.Contains(state) ? 0
        : Expr.Add(returned[state].Prepend(state).Select(subject.Initial));

    /// <summary>A sum of initial values reads better as N, as S0, or as the 0 or 1 that it is.</summary>
    private Expr Named(ConservedClass system, Symbol state, Expr sum)
    {
        var value = subject.Values.Of(sum);
        if (value.IsZero || value.IsOne || sum is Symbol)
        {
            return value.IsZero || value.IsOne ? value : sum;
        }

        var whole = system.Laws.FirstOrDefault(law =>
            law.Sum.Terms.All(term => term is Symbol)
            && returned[state].Append(state).All(law.Sum.Contains)
            && subject.Values.Of(subject.Notation.Plain(law.Total)) == value
        );
        return whole?.Total ?? subject.Notation.Introduce(sum, state.Name + "₀");
    }
}
