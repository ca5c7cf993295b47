using Kermack.Algebra;
using Kermack.Algebra.Expressions;

namespace Kermack.Models;

/// <summary>
/// Finds the flows behind a set of equations. Terms that depend on the states in the same way are gathered, and the gains
/// among them are paid for out of the losses. The flows always add up to the equations; what finds no partner enters or
/// leaves the system.
/// </summary>
internal static class FlowRecovery
{
    /// <summary>Beyond this many gains of one kind, only all of them together and each alone are tried against a loss.</summary>
    private const int MostGainsToCombine = 8;

    public static IReadOnlyList<Flow> FromEquations(CompartmentModel model)
    {
        var byKernel = new OrderedDictionary<Expr, List<Entry>>();
        foreach (var state in model.States.Where(state => state.Equation is not null))
        {
            foreach (var term in RateTerms.Split(model, state.Equation!, state.Symbol))
            {
                var (weight, kernel) = RateTerms.Separate(model, term);
                byKernel.TryAdd(kernel, []);
                byKernel[kernel].Add(new Entry(state, weight));
            }
        }

        return
        [
            .. byKernel
                .SelectMany(pair => Pair(pair.Key, pair.Value))
                .GroupBy(flow => flow.Arrow)
                .Select(parallel => parallel.First() with { Rate = Expr.Add(parallel.Select(flow => flow.Rate)) })
                .OrderBy(flow => flow.Line),
        ];
    }

    private static List<Flow> Pair(Expr kernel, List<Entry> entries)
    {
        var gains = entries.Where(entry => entry.Weight.Coefficient.Sign > 0).ToList();
        var transfers = new List<Flow>();
        var unpaired = new List<Flow>();
        foreach (var losses in entries.Where(entry => entry.Weight.Coefficient.Sign < 0).GroupBy(entry => entry.State))
        {
            var source = losses.Key;
            var loss = Expr.Add(losses.Select(entry => -entry.Weight));

            // A flow may leave only a state that its rate vanishes with, or chance matches would make phantom flows.
            // A rate that holds no state, such as a fixed number of doses, is paired only with its exact opposite.
            bool mayLeave = RateTerms.VanishesWith(kernel, source.Symbol);
            if (mayLeave || kernel.IsOne)
            {
                var candidates = gains.Where(gain => gain.State != source).ToList();
                bool mayLeaveRemainder = mayLeave && (kernel is Symbol || loss is not Constant);
                var (paid, remainder) = Payable(loss, candidates, mayLeaveRemainder);
                loss = remainder;
                foreach (var gain in paid)
                {
                    gains.Remove(gain);
                    transfers.Add(new Flow([One(source)], [One(gain.State)], gain.Weight * kernel) { Line = source.Line });
                }
            }

            // A second reactant, as in A + B -> C.
            int shared = mayLeave
                ? transfers.FindIndex(flow => flow.Rate == loss * kernel && flow.Change(source.Symbol).IsZero)
                : -1;
            if (shared >= 0)
            {
                transfers[shared] = transfers[shared] with { From = [.. transfers[shared].From, One(source)] };
            }
            else if (!loss.IsZero)
            {
                unpaired.Add(new Flow([One(source)], [], loss * kernel) { Line = source.Line });
            }
        }

        foreach (var (state, weight) in gains)
        {
            // A second product, such as a counter of cases.
            int shared = kernel.IsOne
                ? -1
                : transfers.FindIndex(flow => flow.Rate == weight * kernel && flow.Change(state.Symbol).IsZero);
            if (shared >= 0)
            {
                transfers[shared] = transfers[shared] with { To = [.. transfers[shared].To, One(state)] };
            }
            else
            {
                unpaired.Add(new Flow([], [One(state)], weight * kernel) { Line = state.Line });
            }
        }

        return [.. transfers, .. unpaired];
    }

    /// <summary>The most gains that a loss can pay for, and what is left of it.</summary>
    private static (List<Entry> Paid, Expr Remainder) Payable(Expr loss, List<Entry> gains, bool mayLeaveRemainder)
    {
        IEnumerable<List<Entry>> choices =
            gains.Count <= MostGainsToCombine
                ? Enumerable.Range(1, (1 << gains.Count) - 1).Select(mask => gains.Where((_, k) => (mask >> k & 1) == 1).ToList())
                : [gains, .. gains.Select(gain => new List<Entry> { gain })];
        var whole = MultiplyOut(loss);
        foreach (var choice in choices.OrderByDescending(choice => choice.Count))
        {
            var remainder = whole - Expr.Add(choice.Select(gain => MultiplyOut(gain.Weight)));
            if (remainder.IsZero)
            {
                return (choice, remainder);
            }

            // Prefer the remainder as written, with its shares whole.
            foreach (var form in new[] { loss - Expr.Add(choice.Select(gain => gain.Weight)), remainder })
            {
                if (mayLeaveRemainder && !form.IsZero && form.Terms.All(term => term.Coefficient.Sign > 0))
                {
                    return (choice, form);
                }
            }
        }

        return ([], loss);
    }

    private static Expr MultiplyOut(Expr weight) => WorkBudget.Within(10_000, () => Expansion.MultiplyOut(weight)) ?? weight;

    private static Share One(State state) => new(state.Symbol, Rational.One);

    private sealed record Entry(State State, Expr Weight);
}
