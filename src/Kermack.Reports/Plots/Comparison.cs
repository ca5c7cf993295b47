using Kermack.Algebra.Expressions;
using Kermack.Reports.Documents;
using Kermack.Simulation;

namespace Kermack.Reports.Plots;

/// <summary>What changes between scenarios. The numbers are for all time, whatever span is drawn.</summary>
internal static class Comparison
{
    public static Table Of(IReadOnlyList<Scenario> scenarios, Expr formula, Look look)
    {
        bool hasR0 = scenarios.All(each => each.Analysis.Reproduction?.Value is not null);
        bool hasAttackRate = scenarios.All(each => each.Analysis.Outbreak?.AttackRate is not null);
        Phrase[] Row(Scenario scenario)
        {
            var run = scenario.Course.LongRunOf(formula);
            return
            [
                scenario.Name,
                .. hasR0 ? [$"{scenario.Analysis.Reproduction!.Value!.Value:3}"] : Array.Empty<Phrase>(),
                $"{run.Peak.Value}{(run.Fate is Fate.Undecided or Fate.BlowsUp ? " so far" : "")}",
                run.Peak.IsOnlyApproached ? Say($"only approached") : $"{run.Peak.Time:3}",
                hasAttackRate ? Say($"{scenario.Analysis.Outbreak!.AttackRate!.Value:%}")
                : scenario.Course.LimitOf(formula) is { } limit ? Say($"{limit}")
                : $"{(run.Fate == Fate.Undecided ? "not found" : "none")}",
            ];
        }

        string start = scenarios.Any(each => each.Analysis.Model.Events.Count > 0) ? " at the start" : "";
        return new Table(
            [
                "",
                .. hasR0 ? [$"R₀{start}"] : Array.Empty<string>(),
                "peak",
                look.TimeUnits is { } units ? $"its time ({units})" : "its time",
                hasAttackRate ? "final size" : "final value",
            ],
            [.. scenarios.Select(Row)]
        );
    }
}
