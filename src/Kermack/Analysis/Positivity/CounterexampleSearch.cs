using System.Globalization;
using Kermack.Algebra.Expressions;
using Kermack.Analysis.Basis;
using Kermack.Models;
using Kermack.Numerics;

namespace Kermack.Analysis.Positivity;

/// <summary>Samples states, the simplest first, and keeps one only if interval arithmetic confirms it.</summary>
internal sealed class CounterexampleSearch(Subject subject)
{
    private const int Trials = 600;

    private readonly Dictionary<Symbol, double> start = subject.States.ToDictionary(
        state => state,
        state => subject.InitialValue(state).Evaluate()
    );

    public Counterexample? AtStart() =>
        subject
            .States.Where(state => subject.IsPopulation(state) && start[state] < 0)
            .Select(state => new Counterexample(state, Values(start)))
            .FirstOrDefault();

    public Counterexample? OnFaces(IReadOnlyList<Symbol> faces, IReadOnlyList<Simplex> region) =>
        (
            from state in faces
            let written = subject.Rates[subject.Model.IndexOf(state)]
            from stage in Stage.Of(subject.Model)
            let rate = stage.Valued(written)
            where
                stage.Span is not null
                || !rate.HasTime
                || !written.Symbols.Intersect(subject.Model.Assigned).Except(subject.States).Any()
            let excesses = region.Select(simplex => stage.Valued(simplex.Bound - simplex.Sum)).ToList()
            from point in Points(state).Select(point => Within(stage, point))
            where IsNegative(rate, point) && !excesses.Exists(excess => IsNegative(excess, point))
            select new Counterexample(state, Values(point))
            {
                Flows = [.. subject.Model.Flows.Where(flow => IsNegative(flow.Change(state) * stage.Valued(flow.Rate), point))],
                Time = rate.HasTime || stage.Span?.From > 0 ? point[Symbol.Time] : null,
            }
        ).FirstOrDefault();

    public Counterexample? ByEvent(ModelEvent change, Assignment assignment)
    {
        var value = subject.Model.AtCurrentValues(assignment.Value);
        var trigger = change is StateEvent { Condition: var condition } ? subject.Model.AtCurrentValues(condition) : 1;
        return value.Contains(Symbol.Time) || change is StateEvent { Delay: not null }
            ? null
            : Points(assignment.Target)
                .Where(point => IsNegative(value, point) && IsNegative(-trigger, point))
                .Select(point => new Counterexample(assignment.Target, Values(point)) { Event = change })
                .FirstOrDefault();
    }

    private static bool IsNegative(Expr formula, Dictionary<Symbol, double> point) =>
        formula.Enclose(name => point.TryGetValue(name, out double value) && double.IsFinite(value) ? value : Interval.Entire)
            is { Upper: < 0, MayBeUndefined: false };

    private static Dictionary<Symbol, double> Within(Stage stage, Dictionary<Symbol, double> point)
    {
        if (
            stage.Span is var (from, to)
            && point.GetValueOrDefault(Symbol.Time) is var time
            && !((time > from || from == 0) && time < to)
        )
        {
            point[Symbol.Time] = double.IsFinite(to) ? (from + to) / 2 : from + time + 1;
        }

        return point;
    }

    private static double Rounded(double value) =>
        double.Parse(value.ToString("G2", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private double[] Values(Dictionary<Symbol, double> point) => [.. subject.States.Select(state => point[state])];

    private IEnumerable<Dictionary<Symbol, double>> Points(Symbol empty)
    {
        yield return new(start) { [empty] = 0, [Symbol.Time] = 0 };
        var samples = new SamplePoints(subject);
        for (int trial = 0; trial < Trials; trial++)
        {
            var point = samples
                .Next()
                .ToDictionary(entry => entry.Key, entry => trial % 2 == 1 && samples.Uniform() < 0.5 ? 0 : Rounded(entry.Value));
            point[empty] = 0;
            yield return point;
        }
    }
}
