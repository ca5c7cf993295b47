using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Algebra.Polynomials;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Conservation;
using Kermack.Analysis.Scaling;

namespace Kermack.Analysis.Reductions;

/// <summary>A weighted sum of states that obeys an equation of its own, linear or logistic, and tends to a limit.</summary>
/// <param name="Law">The sum, with its limit as its total.</param>
/// <param name="Name">The model's name for the sum, or a new one.</param>
/// <param name="Rate">Its rate of change, in that name.</param>
/// <param name="Path">Its value at time t.</param>
/// <param name="Start">The sum at t = 0, in initial values. The path calls it N(0).</param>
internal sealed record LimitingTotal(Law Law, Symbol Name, Expr Rate, Expr Path, Expr Start)
{
    private const int MostRatesTried = 8;

    /// <summary>A sum with longer weights than (γ + α)/γ is no help to a reader.</summary>
    private const int MostTermsInWeight = 3;

    public static List<LimitingTotal> Find(Subject subject, IReadOnlyList<Law> conserved)
    {
        var found = new List<LimitingTotal>();
        var covered = conserved.SelectMany(law => law.Sum.Symbols).ToHashSet();
        foreach (var weights in Candidates(subject))
        {
            Symbol[] members = [.. subject.States.Where((_, k) => !weights[k].IsZero)];
            if (
                members.Length > 1
                && !members.Any(covered.Contains)
                && weights.All(weight => weight is { CommonSign: >= 0, TermCount: <= MostTermsInWeight })
                && WorkBudget.Within(Budgets.Formula, () => Of(subject, weights, members, found)) is { } total
            )
            {
                found.Add(total);
                covered.UnionWith(members);
            }
        }

        return found;
    }

    /// <summary>
    /// Each population's head count, and the sums for which x' + b·x adds up to a constant, for a shared death rate b.
    /// </summary>
    private static IEnumerable<RationalFunction[]> Candidates(Subject subject)
    {
        var feeding = subject.Rates.SelectMany(rate => rate.Symbols).ToHashSet();
        foreach (var group in subject.Populations.Select(group => group.Where(feeding.Contains).ToHashSet()))
        {
            yield return
            [
                .. subject.States.Select(state => group.Contains(state) ? RationalFunction.One : RationalFunction.Zero),
            ];
        }

        var shared = subject
            .States.SelectMany(state => PerHead.Terms(subject, state, -1))
            .CountBy(rate => rate)
            .Where(rate => rate.Value > 1)
            .OrderByDescending(rate => rate.Value)
            .Take(MostRatesTried);
        foreach (var (death, _) in shared)
        {
            var relations = LinearLaws.Of(
                subject.Notation.Ring,
                [.. subject.States, new Symbol("#inflow")],
                [.. subject.States.Zip(subject.Rates, (state, rate) => rate + death * state), 1]
            );
            foreach (var weights in relations?.Weights ?? [])
            {
                yield return weights[..^1];
            }
        }
    }

    private static LimitingTotal? Of(Subject subject, RationalFunction[] weights, Symbol[] members, List<LimitingTotal> others)
    {
        var (model, notation, ring) = (subject.Model, subject.Notation, subject.Notation.Ring);
        var sum = Expr.Add(weights.Zip(subject.States, (weight, state) => notation.Simplifier.Write(weight) * state));

        // With the sum as a variable in place of one of its states, no other state may be left in its rate.
        var (total, last) = (new Symbol("#total"), members[^1]);
        var slope = sum.Derivative(last);
        var rate = ring.TryConvert(LawScope.RateOf(subject, sum).Substitute(last, (total - (sum - slope * last)) / slope));
        int variable = ring.IndexOf(total);
        HashSet<Symbol> varying = [total, Symbol.Time, .. subject.States, .. Dynamics.Changed(model)];
        if (
            rate is null
            || rate.Denominator.Contains(variable)
            || LawScope.IsChangedByEvents(subject, sum)
            || rate.Variables.Any(atom => atom != variable && ring[atom].ContainsAny(varying))
        )
        {
            return null;
        }

        RationalFunction[] terms =
        [
            .. rate.Numerator.Coefficients(variable).Select(part => RationalFunction.Of(part, rate.Denominator)),
        ];
        var (gain, loss, isLogistic) = terms switch
        {
            [var inflow, var perHead] => (inflow, -perHead, false),
            [{ IsZero: true }, var growth, var crowding] => (growth, -crowding, true),
            _ => (RationalFunction.Zero, RationalFunction.Zero, false),
        };
        var start = sum.Substitute(name => (model.Find(name) as Models.State)?.InitialSymbol);
        bool IsPositive(Expr formula) => subject.Values.Number(formula) > 0 || Scales.IsPositive(subject, formula);
        if (
            !IsPositive(notation.Simplifier.Write(gain))
            || !IsPositive(notation.Simplifier.Write(loss))
            || (isLogistic && !IsPositive(start))
        )
        {
            return null;
        }

        string number = others.Count == 0 ? "" : $"{others.Count + 1}";
        var name = model.Definitions.FirstOrDefault(definition => model.Expand(definition.Formula) == sum)?.Symbol
            ?? notation.Unused([.. (sum.Terms.All(term => term is Symbol) ? "NPM" : "WZ").Select(letter => $"{letter}{number}")]);
        var (limit, speed) = (notation.Simplifier.Write(gain / loss), notation.Simplifier.Write(isLogistic ? gain : loss));
        var (first, decay) = (new Symbol(name.Name + "(0)"), Expr.Exp(-speed * Symbol.Time));
        return new LimitingTotal(
            new Law(weights, sum, limit),
            name,
            isLogistic ? speed * name * (1 - name / limit) : notation.Simplifier.Write(gain) - speed * name,
            isLogistic ? limit / (1 + (limit / first - 1) * decay) : limit + (first - limit) * decay,
            start
        );
    }
}
