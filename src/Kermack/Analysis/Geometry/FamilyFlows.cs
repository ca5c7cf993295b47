using Kermack.Algebra.Expressions;
using Kermack.Models;

namespace Kermack.Analysis.Geometry;

/// <summary>The arrows of a model with groups: one box a family, and each rate as it was written.</summary>
internal sealed class FamilyFlows
{
    public FamilyFlows(CompartmentModel outline, Grouping grouping)
    {
        int Generality(State state) => MemberName.LabelsOf(state.Name).Count(word => grouping.GroupOf(word) is not null);
        var boxes = outline
            .States.GroupBy(state => MemberName.FamilyOf(state.Name) ?? state.Name)
            .SelectMany(family => family.Select(state => (state.Symbol, Box: family.MaxBy(Generality)!.Symbol)))
            .ToDictionary();

        var arrows = FlowGraph.Of(outline with { Definitions = [] });
        var isWithin = arrows.ToLookup(arrow => arrow is { From: { } from, To: { } to } && boxes[from] == boxes[to]);
        (Boxes, Within) = ([.. boxes.Values.Distinct()], [.. isWithin[true]]);
        Between =
        [
            .. isWithin[false]
                .GroupBy(
                    arrow => (From: arrow.From is null ? null : boxes[arrow.From], To: arrow.To is null ? null : boxes[arrow.To]),
                    (ends, alike) => new Transfer(ends.From, ends.To, Expr.Add(alike.Select(arrow => arrow.Rate)))
                ),
        ];
    }

    /// <summary>Each family in its most general spelling, such as <c>S[a]</c>.</summary>
    public IReadOnlyList<Symbol> Boxes { get; }

    public List<Transfer> Between { get; }

    /// <summary>From one label to another, as in ageing and travel.</summary>
    public List<Transfer> Within { get; }
}
