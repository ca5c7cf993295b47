using Kermack.Algebra.Expressions;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Infection;
using Kermack.Analysis.Outbreaks;
using Kermack.Models;
using Kermack.Simulation;

namespace Kermack.Analysis.Groups;

/// <param name="Label">Such as child.</param>
/// <param name="Cases">Those that a typical case with this label causes, in all groups.</param>
/// <param name="AttackRate">Null unless the infection dies out.</param>
/// <param name="Peak">Of the infected with this label.</param>
/// <param name="CoverageAlone">The immune fraction of this label alone that brings R0 to 1, if any does.</param>
internal sealed record LabelFindings(string Label, double Cases, double? AttackRate, Peak? Peak, double? CoverageAlone);

/// <param name="Group">The labels.</param>
/// <param name="WhoInfectsWhom">The cases with each label (row) that a typical case with each label (column) causes.</param>
/// <param name="Labels">In the group's order.</param>
internal sealed record GroupFindings(LabelSet Group, double[][] WhoInfectsWhom, IReadOnlyList<LabelFindings> Labels);

/// <summary>An infection by age, by place, or by whatever else its new cases are labelled with.</summary>
internal sealed record Breakdown(IReadOnlyList<GroupFindings> Groups) : Finding
{
    /// <summary>Each label costs one product with the next-generation matrix, and the matrix by label is kept whole.</summary>
    public const int MostLabels = 400;

    private const int MostEntriesForTargeting = 40;

    /// <summary>Whether <see cref="LabelFindings.CoverageAlone"/> was sought.</summary>
    public bool HasTargeting { get; init; }

    /// <summary>The groups in which new cases differ.</summary>
    public static IEnumerable<LabelSet> GroupsOf(Grouping grouping, IEnumerable<Symbol> entries) =>
        grouping.Groups.Where(group =>
            group.Labels.Count <= MostLabels
            && entries.Select(entry => grouping.PositionOf(entry.Name, group)).Where(position => position >= 0).Distinct().Count()
                > 1
        );

    public static double[][] WhoInfectsWhom(Grouping grouping, Offspring offspring, LabelSet group) =>
        offspring.Merged(group.Labels.Count, entry => grouping.PositionOf(entry.Name, group));

    /// <summary>Null for a model with no such groups, or no R0 in numbers.</summary>
    public static Breakdown? Find(CompartmentModel model, Reproduction reproduction, Outbreak outbreak)
    {
        var grouping = model.Grouping;
        if (reproduction.Offspring is not { } offspring || GroupsOf(grouping, offspring.Entries).ToList() is not [_, ..] groups)
        {
            return null;
        }

        bool targets = reproduction.Excess > 0 && offspring.Entries.Count <= MostEntriesForTargeting;
        GroupFindings Describe(LabelSet group)
        {
            double[][] matrix = WhoInfectsWhom(grouping, offspring, group);
            return new(
                group,
                matrix,
                [
                    .. group.Labels.Select(
                        (label, k) =>
                        {
                            bool HasLabel(Symbol state) => grouping.PositionOf(state.Name, group) == k;
                            return new LabelFindings(
                                label,
                                matrix.Sum(row => row[k]),
                                outbreak.DiesOut ? outbreak.ByGroup?.AttackRate(HasLabel) : null,
                                outbreak.DiesOut ? outbreak.ByGroup?.PeakOf(group, k) : null,
                                targets
                                    ? offspring.Coverage(entry =>
                                        HasLabel(entry) && outbreak.HerdImmunity?.IsOfHostFamily(entry) != false
                                    )
                                    : null
                            );
                        }
                    ),
                ]
            );
        }

        return new Breakdown([.. groups.Select(Describe)])
        {
            Standing = Standing.Numerical,
            HasTargeting = targets,
            Notes = outbreak switch
            {
                { ByGroup.CountsEachOnce: false } =>
                [
                    "The susceptible are replenished, so an attack rate counts infections, and can pass 100%.",
                ],
                { Run.Peak.Value: > 0, DiesOut: false } => ["The infection was not seen to die out, so there is no attack rate."],
                _ => [],
            },
        };
    }
}
