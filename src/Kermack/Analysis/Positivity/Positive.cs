using Kermack.Algebra.Expressions;
using Kermack.Algebra.Inequalities;
using Kermack.Analysis.Basis;
using Kermack.Models;

namespace Kermack.Analysis.Positivity;

/// <summary>
/// Whether no population can go negative at the current values. None can if each one's rate is not negative wherever it is
/// zero and the others are not negative (Nagumo's condition), and no event makes one so.
/// </summary>
/// <param name="IsProved">Whether that is shown. If not, a <see cref="Counterexample"/> may show the opposite.</param>
internal sealed record Positive(bool IsProved) : Finding
{
    private const int MostScenarios = 64;

    public Counterexample? Counterexample { get; init; }

    /// <summary>Bounds that, once they hold, hold for ever.</summary>
    public IReadOnlyList<Simplex> Region { get; init; } = [];

    public static Positive Find(Subject subject)
    {
        var search = new CounterexampleSearch(subject);
        if (search.AtStart() is { } negativeStart)
        {
            return new Positive(false) { Standing = Standing.Proved, Counterexample = negativeStart };
        }

        var (scenarios, prover) = Scenarios(subject);
        var remainders = InvariantRegion.Remainders(subject, scenarios, prover);
        Symbol[] FacesInDoubt(IReadOnlyList<Simplex> region) =>
            [
                .. subject.States.Where(
                    (state, k) =>
                        subject.IsPopulation(state)
                        && !scenarios.TrueForAll(valued =>
                            prover.IsNonNegative(
                                valued(subject.Rates[k]).Substitute(state, Expr.Zero),
                                region.Select(simplex => simplex.Map(part => valued(part).Substitute(state, Expr.Zero)))
                            )
                        )
                ),
            ];

        var doubtful = FacesInDoubt(remainders);
        var relied = remainders;
        if (doubtful.Length > 0)
        {
            // The states that would go negative may lie past a bound that holds from the start, such as I ≤ N.
            var wider = InvariantRegion.Remainders(subject, scenarios, prover, ofStates: true);
            List<Simplex> held =
            [
                .. InvariantRegion.Find(subject, wider, prover).Where(simplex => simplex.HoldsAtStart(subject) == true),
            ];
            if (held.Count > 0 && FacesInDoubt(held).Length == 0)
            {
                (doubtful, relied) = ([], held);
            }
        }

        var risky = subject
            .Model.Events.SelectMany(change => change.Assignments.Select(assignment => (change, assignment)))
            .Where(each =>
                subject.IsPopulation(each.assignment.Target)
                && !scenarios.TrueForAll(valued => prover.IsNonNegative(valued(subject.Model.Expand(each.assignment.Value))))
            )
            .ToList();
        if (doubtful.Length == 0 && risky.Count == 0)
        {
            bool needsRemainders = relied.Count > 0 && FacesInDoubt([]).Length > 0;
            return new Positive(true)
            {
                Standing = Standing.Proved,
                Region = relied == remainders ? InvariantRegion.Find(subject, remainders, prover) : relied,
                Notes = needsRemainders ? ["This holds inside the region, where the model starts."] : [],
            };
        }

        var found = search.OnFaces(doubtful, remainders)
            ?? search.OnFaces(doubtful, [])
            ?? risky.Select(each => search.ByEvent(each.change, each.assignment)).FirstOrDefault(each => each is not null);
        return new Positive(false)
        {
            Standing = found is null ? Standing.NotFound : Standing.Proved,
            Counterexample = found,
            Reason =
                found is not null ? null
                : doubtful.Length > 0 ? $"the sign of the rate of {Prose.List(doubtful)} at zero could not be settled"
                : $"the event on line {risky[0].change.Line} may take more than {risky[0].assignment.Target} holds",
        };
    }

    /// <summary>A valuation for each combination of the values that events can give to parameters.</summary>
    private static (List<Func<Expr, Expr>> Scenarios, SignProver Prover) Scenarios(Subject subject)
    {
        var model = subject.Model;
        var assigned = model
            .Events.SelectMany(change => change.Assignments)
            .Where(assignment => model.Find(assignment.Target) is Parameter)
            .ToLookup(assignment => assignment.Target, assignment => model.Expand(assignment.Value));
        var changing = assigned.Select(values => values.Key).Concat(model.StateSymbols).Append(Symbol.Time).ToHashSet();

        // A parameter whose values cannot be listed stays a name, of any sign unless its values are plainly not negative.
        List<Dictionary<Symbol, Expr>> combinations =
        [
            [],
        ];
        var unlisted = new Dictionary<Symbol, IEnumerable<Expr>>();
        foreach (var values in assigned)
        {
            Expr[] all = [.. values.Prepend(model.AtCurrentValues(values.Key)).Distinct()];
            if (all.Any(value => value.ContainsAny(changing)) || combinations.Count * all.Length > MostScenarios)
            {
                unlisted[values.Key] = all;
                continue;
            }

            combinations =
            [
                .. combinations.SelectMany(known =>
                    all.Select(value => new Dictionary<Symbol, Expr>(known) { [values.Key] = value })
                ),
            ];
        }

        Symbol Standin(Symbol parameter) => new(parameter.Name + " after events");
        Func<Expr, Expr> Valuing(Dictionary<Symbol, Expr> values) =>
            formula =>
                model.AtCurrentValues(
                    formula.Substitute(name => unlisted.ContainsKey(name) ? Standin(name) : values.GetValueOrDefault(name))
                );

        List<Func<Expr, Expr>> scenarios = [.. combinations.Select(Valuing)];
        var standins = unlisted.Keys.Select(Standin).ToHashSet();
        var known = subject.Values.IsComplete ? subject.Notation.Bare : subject.Notation.Assumed;
        var hopeful = new SignProver(
            subject,
            known with
            {
                SignsOfName = name => standins.Contains(name) ? Signs.NonNegative : known.SignsOfName(name),
            }
        );
        return unlisted
            .Values.SelectMany(values => values)
            .All(value => scenarios.TrueForAll(valued => hopeful.IsNonNegative(valued(value))))
            ? (scenarios, hopeful)
            : (scenarios, new SignProver(subject, known));
    }
}
