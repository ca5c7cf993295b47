using Kermack.Algebra.Expressions;
using Kermack.Analysis.Basis;

namespace Kermack.Analysis.Conservation;

/// <summary>A basis of the linear conservation laws. Each law is proved; the standing is that of there being no other.</summary>
internal sealed record Conserved(IReadOnlyList<Law> Laws) : Finding
{
    public static Conserved Find(Subject subject, ClassBuilder classes)
    {
        var ring = subject.Notation.Ring;
        if (LinearLaws.Of(ring, subject.States, subject.RatesAtValues) is not { } current)
        {
            return new Conserved([]) { Standing = Standing.NotFound, Reason = "the algebra is too large" };
        }

        // A model has at least the laws of its general form, so with none now there are none to find in symbols.
        var (laws, pins) = classes
            .Specialisations()
            .TakeWhile(_ => current.Weights.Count > 0)
            .Select(pins =>
                (Laws: LinearLaws.Of(ring, subject.States, [.. subject.Rates.Select(rate => rate.Substitute(pins))]), pins)
            )
            .FirstOrDefault(version => version.Laws?.Weights.Count == current.Weights.Count);
        var named = laws is null
            ? classes.Name(current, subject.States, subject.Values.Of)
            : classes.Name(laws, subject.States, formula => formula.Substitute(pins));

        bool isComplete = (current.IsComplete && subject.Values.IsExact) || SampledRank.MostLaws(subject) == named.Count;
        return new Conserved(named)
        {
            Standing = isComplete ? Standing.Proved : Standing.Numerical,
            Reason = isComplete ? null : "there may be further laws",
            Notes = named.Count == 0 ? [] : [.. Caveats(subject, named, laws is null ? null : pins)],
        };
    }

    private static IEnumerable<string> Caveats(Subject subject, List<Law> laws, Dictionary<Symbol, Expr>? pins)
    {
        if (pins is null)
        {
            yield return "This holds at the current values, and may not hold at others.";
        }
        else if (pins.Count > 0)
        {
            yield return $"This relies on {Prose.List(pins.Select(pin => $"{pin.Key} = {pin.Value}"))}.";
        }

        var inLaws = laws.SelectMany(law => law.Sum.Symbols)
            .Concat(pins?.SelectMany(pin => pin.Value.Symbols.Append(pin.Key)) ?? [])
            .ToHashSet();
        if (
            subject
                .Model.Events.SelectMany(change => change.Assignments)
                .Any(assignment => pins is null || inLaws.Contains(assignment.Target))
        )
        {
            yield return "This holds between events; an event may change a total.";
        }
    }
}
