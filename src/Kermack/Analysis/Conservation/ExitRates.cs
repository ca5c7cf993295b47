using Kermack.Algebra.Expressions;
using Kermack.Models;

namespace Kermack.Analysis.Conservation;

/// <summary>
/// Names for the total rates of leaving each compartment. Their products multiply out to too many terms in a large model.
/// </summary>
internal static class ExitRates
{
    private const int MostTermsUnnamed = 24;

    public static string Spelling(Symbol state) => "k_" + state.Name.Replace("_", "", StringComparison.Ordinal);

    /// <summary>
    /// The system with each sum named, if it is large enough to need that. Signs that rest on those sums are then lost.
    /// </summary>
    public static ConservedClass Named(ConservedClass system)
    {
        var (model, notation) = (system.Subject.Model, system.Subject.Notation);
        var terms = system
            .States.Zip(system.Rates, (state, rate) =>
                RateTerms
                    .Split(model, rate, state)
                    .ToLookup(term => term.Coefficient.IsNegative && RateTerms.Separate(model, term).Kernel == state)
            )
            .ToList();
        if (terms.Aggregate(1.0, (product, each) => product * Math.Max(1, each[true].Count())) <= MostTermsUnnamed)
        {
            return system;
        }

        Expr Rate(Symbol state, ILookup<bool, Expr> split) =>
            system.Eliminated.ContainsKey(state) ? 0
            : notation.Simplifier.Simplify(Expr.Add(split[true].Select(term => -term / state))) is var exit && exit is Sum
                ? Expr.Add(split[false]) - notation.Introduce(exit, Spelling(state)) * state
            : Expr.Add(split.SelectMany(part => part));

        // The laws no longer follow from the rates, so the states that they determine lose theirs.
        return system.WithRates([.. system.States.Zip(terms, Rate)]) with
        {
            HasNamedExits = true,
        };
    }
}
