using Kermack.Algebra.Expressions;
using Kermack.Analysis;
using Kermack.Continuation;
using Kermack.Continuation.Families;
using Kermack.Reports.Documents;

namespace Kermack.Reports.Bifurcations;

/// <summary>The diagram in the report of an analysis.</summary>
internal static class ReportDiagram
{
    /// <summary>Against the ranges that the user names; or else against R0, for an epidemic with a threshold.</summary>
    public static IEnumerable<Block> Sections(ModelAnalysis analysis, IReadOnlyList<ParameterRange> ranges)
    {
        if (ranges.Count > 0)
        {
            return DiagramReport.Trace(analysis, ranges).Sections();
        }

        if (
            analysis.Threshold is null
            || analysis.Reproduction is not { Value: { } r0, Name: var name }
            || !analysis.Subject.Values.IsComplete
            || analysis.Classes.AtValues!.Free.Count > LimitCycles.MostStates
        )
        {
            return [];
        }

        try
        {
            var family = new ModelFamily(analysis, new ParameterRange(name, 0, Math.Max(4, Math.Ceiling(1.25 * r0))));
            return new ParameterReport(new BifurcationDiagram(family)) { Current = r0 }.Sections();
        }
        catch (Exception failure) when (failure is InputException or ComputationException)
        {
            return [new Section($"The long run against {(Expr)name}", Standing.NotFound, [new Paragraph($"{failure.Message}")])];
        }
    }
}
