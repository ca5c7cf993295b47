using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Analysis.Basis;
using Kermack.Models;

namespace Kermack.Analysis.Groups;

/// <summary>
/// A model with its labels taken away: one state a family, and each sum as one of its terms. It has the shape of the whole,
/// so it shows what infects what, but its numbers mean nothing.
/// </summary>
internal sealed class FamilyModel
{
    private readonly CompartmentModel whole;
    private readonly HashSet<Symbol> declaredInfected;
    private readonly HashSet<string?> partlyInfected;
    private readonly Dictionary<Expr, Expr> collapsed = new(ReferenceEqualityComparer.Instance),
        sketched = new(ReferenceEqualityComparer.Instance);

    public FamilyModel(CompartmentModel whole)
    {
        (this.whole, declaredInfected) = (whole, [.. whole.Infection.Infected ?? []]);
        partlyInfected = [.. declaredInfected.Select(state => MemberName.FamilyOf(state.Name))];
        var equations = whole
            .States.Where(state => state.Equation is not null)
            .GroupBy(state => (Of(state.Symbol), state.Line))
            .ToLookup(line => line.Key.Item1, line => Collapse(whole.Expand(line.ElementAt(line.Count() / 2).Equation!)));
        Subject = new Subject(
            new CompartmentModel
            {
                States =
                [
                    .. whole.States.GroupBy(
                        state => Of(state.Symbol),
                        (name, members) =>
                            new State(
                                name,
                                Mean(members.Select(state => (Expr)state.InitialSymbol)) ?? 1,
                                equations.Contains(name) ? Distinct(equations[name]) : null,
                                members.First().IsReal
                            )
                    ),
                ],
                Parameters =
                [
                    .. whole.Parameters.GroupBy(
                        parameter => Of(parameter.Symbol),
                        (name, members) =>
                            new Parameter(name, Mean(members.Select(parameter => (Expr)parameter.Symbol)), members.First().IsReal)
                    ),
                ],
                WrittenFlows =
                [
                    .. whole
                        .WrittenFlows.Where(flow => !flow.Rate.IsZero)
                        .GroupBy(flow => (flow.Line, Of(flow).Arrow))
                        .Select(line => line.ElementAt(line.Count() / 2))
                        .Select(flow => Of(flow) with { Rate = Collapse(whole.Expand(flow.Rate)) })
                        .Where(flow => flow.Sources.Concat(flow.Targets).Any(state => !equations.Contains(state))),
                ],
                Infection = new InfectionHints
                {
                    Infected = whole.Infection.Infected is { } infected ? [.. infected.Select(Of).Distinct()] : null,
                    NewInfections =
                    [
                        .. whole
                            .Infection.NewInfections.DistinctBy(hint => Of(hint.Target))
                            .Select(hint => new Assignment(Of(hint.Target), Collapse(whole.Expand(hint.Value)))),
                    ],
                },
            }
        );
    }

    public Subject Subject { get; }

    /// <summary>The name that stands for a member here. A family that is only in part declared infected has two.</summary>
    public Symbol Of(Symbol member)
    {
        string start = member.Name.EndsWith("(0)", StringComparison.Ordinal) ? "(0)" : "";
        var name = start == "" ? member : new Symbol(member.Name[..^start.Length]);
        return MemberName.FamilyOf(name.Name) is not { } family ? member
            : whole.Find(new Symbol(family)) is { Line: > 0 }
            || (partlyInfected.Contains(family) && !declaredInfected.Contains(name))
                ? new Symbol($"{family}[…]{start}")
            : new Symbol(family + start);
    }

    /// <summary>A formula with no definitions left in it, in the names of families.</summary>
    public Expr Collapse(Expr formula) => Collapse(formula, collapsed, isSketch: false);

    /// <summary>The same with only the ends of each long sum: a quick way to tell the terms of one written line apart.</summary>
    public Expr Sketch(Expr formula) => Collapse(formula, sketched, isSketch: true);

    private static Expr Distinct(IEnumerable<Expr> parts) => Expr.Add(parts.SelectMany(part => part.Terms).Distinct());

    private Expr Collapse(Expr node, Dictionary<Expr, Expr> known, bool isSketch)
    {
        if (!known.TryGetValue(node, out var result))
        {
            var parts = isSketch && LongSums.IsOne(node) ? [node.Operands[0], node.Operands[^1]] : node.Operands;
            Expr[] operands = [.. parts.Select(part => Collapse(part, known, isSketch))];
            result = node switch
            {
                Symbol name => Of(name),
                Sum => Distinct(operands),
                _ => node.WithOperands(operands),
            };

            // Products are the terms of sums: many, and seldom shared.
            if (node is not Product)
            {
                known[node] = result;
            }
        }

        return result;
    }

    private Flow Of(Flow flow) =>
        flow with
        {
            From = [.. flow.From.Select(share => share with { State = Of(share.State) })],
            To = [.. flow.To.Select(share => share with { State = Of(share.State) })],
        };

    private Expr? Mean(IEnumerable<Expr> members) =>
        members.Average(member => whole.AtCurrentValues(member).Evaluate()) is var mean && double.IsFinite(mean)
            ? Rationals.FromShortestDecimal(mean)
            : (Expr?)null;
}
