using Kermack.Algebra.Expressions;
using Kermack.Language.Diagnostics;
using Kermack.Language.Syntax;
using Kermack.Models;

namespace Kermack.Language.Meaning;

/// <summary>Warnings about a model that is sound, but probably not what its author meant.</summary>
internal static class LikelySlips
{
    public static void UnusedParameters(CompartmentModel model, Declarations declared, IReadOnlySet<string> used, MistakeLog log)
    {
        // A matrix need not use its diagonal, nor a chain its last rate.
        var usedFamilies = used.Select(MemberName.FamilyOf).OfType<string>().ToHashSet();
        foreach (
            string name in model
                .Parameters.Select(parameter => parameter.Name)
                .Where(name => !used.Contains(name) && !usedFamilies.Contains(MemberName.FamilyOf(name) ?? ""))
        )
        {
            log.Add(
                Mistake.UnusedParameter,
                declared.Values[name].Place,
                $"{MemberName.FamilyOf(name) ?? name} is never used.",
                declared.Scope.StateStartedBy(name) is { } state && !declared.Initials.ContainsKey(state)
                    ? $"{state} starts at 0. If {name} is meant as its initial value, add {state}(0) = {name}."
                    : "Check that no term is missing, or remove it."
            );
        }
    }

    public static void RatesPerHead(CompartmentModel model, List<Statement> statements, MistakeLog log)
    {
        foreach (
            var (flow, written) in model
                .WrittenFlows.Zip(statements.OfType<FlowStatement>())
                .DistinctBy(pair => pair.Second.Place)
        )
        {
            if (
                flow.Sources.ToList() is [var source]
                && !flow.Rate.IsZero
                && !flow.Rate.Contains(source)
                && !RateTerms.VanishesWith(model.Expand(flow.Rate), source)
                && !IsShielded(model, flow)
            )
            {
                string rate = log.Source.Quote(written.Rate.Place);
                string factor = flow.Rate.Terms.Count > 1 ? $"({rate})" : rate;
                log.Add(
                    Mistake.RatePerHead,
                    written.Rate.Place,
                    $"This flow goes on draining {source} when {source} is empty.",
                    $"A rate is that of the whole flow. If this one is per head, write {factor}*{source}."
                );
            }
        }
    }

    public static void MovedEventTimes(CompartmentModel model, List<Statement> statements, MistakeLog log)
    {
        var assigned = model.Assigned;
        foreach (var (change, written) in model.Events.Zip(statements.OfType<EventStatement>()))
        {
            if (
                change is TimedEvent { Time: var time }
                && model.Expand(time).Symbols.FirstOrDefault(assigned.Contains) is { } moved
            )
            {
                log.Add(
                    Mistake.FixedEventTime,
                    written.Trigger.Place,
                    $"This time is worked out once, at the start, so an event that changes {moved} does not move or repeat it.",
                    $"To follow {moved}, write when t >= {log.Source.Quote(written.Trigger.Place)}."
                );
            }
        }
    }

    /// <summary>Whether a switch in the rate may stop it in time.</summary>
    private static bool IsShielded(CompartmentModel model, Flow flow) =>
        model.Expand(flow.Rate).Nodes().Any(node => node is Call { Function.IsSwitch: true } && flow.Sources.Any(node.Contains));
}
