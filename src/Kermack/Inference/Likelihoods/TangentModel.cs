using Kermack.Algebra.Expressions;
using Kermack.Models;
using Kermack.Simulation;

namespace Kermack.Inference.Likelihoods;

/// <summary>
/// A model with its forward sensitivities as further states, so that any solver gives exact gradients. Where an event or a jump
/// in a rate moves with an unknown, the sensitivities jump by the rule of Galán, Feehery and Barton (1999).
/// </summary>
internal sealed class TangentModel
{
    private readonly CompartmentModel model;
    private readonly Expr[] rates;
    private readonly Dictionary<Symbol, Dictionary<Symbol, Expr>> slopes = [];
    private readonly Symbol[] moving;

    /// <param name="model">Its states come first in the result, and its parameters too.</param>
    /// <param name="unknowns">Some of its parameters.</param>
    public TangentModel(CompartmentModel model, IReadOnlyList<Symbol> unknowns)
    {
        (this.model, rates) = (model, [.. model.Rates.Select(model.Expand)]);
        Symbol[] assigned =
        [
            .. model
                .Events.SelectMany(change => change.Assignments)
                .Select(each => each.Target)
                .Distinct()
                .Except(model.StateSymbols),
        ];
        var used = model
            .Events.SelectMany(OdeSystem.FormulasOf)
            .Concat(model.States.Select(state => state.Initial))
            .Select(model.Expand)
            .Concat(rates)
            .SelectMany(formula => formula.Symbols)
            .Concat(assigned);
        moving = [.. unknowns.Intersect(used)];
        foreach (var unknown in unknowns)
        {
            var known = slopes[unknown] = new() { [unknown] = 1 };
            foreach (var name in model.StateSymbols.Concat(assigned).Where(_ => moving.Contains(unknown)))
            {
                known[name] = Tangent(name, unknown);
                known[new Symbol($"{name}(0)")] = new Symbol($"{Tangent(name, unknown)}(0)");
            }
        }

        Model = new CompartmentModel
        {
            Name = model.Name,
            Definitions = model.Definitions,
            Parameters =
            [
                .. model.Parameters,
                .. from unknown in moving
                from name in assigned
                select new Parameter(Tangent(name, unknown), name == unknown ? 1 : 0, IsReal: true),
            ],
            States =
            [
                .. model.States.Zip(rates, (state, rate) => state with { Equation = rate }),
                .. from unknown in moving
                from each in model.States.Zip(rates)
                select new State(
                    Tangent(each.First.Symbol, unknown),
                    Slope(each.First.Initial, unknown),
                    Slope(each.Second, unknown),
                    IsReal: true
                ),
            ],
            Events = [.. model.Events.Select(WithJumps), .. RateJumps()],
        };
    }

    public CompartmentModel Model { get; }

    /// <summary>Whether the time of some event or jump moves with an unknown. The likelihood can then have kinks.</summary>
    public bool HasMovingJumps { get; private set; }

    /// <summary>Whether a rate steps with a floor or a ceiling that moves, for which no rule is applied.</summary>
    public bool HasMovingSteps =>
        rates
            .SelectMany(rate => rate.Nodes())
            .Any(node => node is Call { Function: Function.Floor or Function.Ceil } && Moves(node.Operands[0]));

    /// <summary>The sensitivity of a state or of a parameter that events change. No model can spell its name.</summary>
    public static Symbol Tangent(Symbol name, Symbol unknown) => new($"∂{name.Name}/∂{unknown.Name}");

    /// <summary>The derivative of a formula by an unknown, at a fixed time.</summary>
    public Expr Slope(Expr formula, Symbol unknown) => model.Expand(formula).Derivative(slopes[unknown].GetValueOrDefault);

    private static IEnumerable<Expr> Gaps(Expr formula) =>
        formula
            .Nodes()
            .Where(node => node is Call { Function.IsComparison: true })
            .Select(node => node.Operands[0] - node.Operands[1]);

    private bool Moves(Expr formula) => moving.Any(unknown => !Slope(formula, unknown).IsZero);

    private Expr Speed(Expr formula, Expr[] field) =>
        formula.Derivative(name =>
            name == Symbol.Time ? Expr.One
            : model.IndexOf(name) is >= 0 and int state ? field[state]
            : null
        );

    /// <summary>How much later a gap closes, for a unit of the unknown. What holds from the start does not move.</summary>
    private Expr Delay(Expr gap, Expr[] field, Symbol unknown) =>
        Expr.If(Expr.Apply(Function.Greater, Symbol.Time, 0), -Slope(gap, unknown) / Speed(gap, field), 0);

    private Expr Delay(ModelEvent change, Symbol unknown)
    {
        if (change is TimedEvent timed)
        {
            return Slope(timed.Time, unknown);
        }

        // Of the comparisons in a condition, the one that is nearest to equality has just changed.
        Expr[] gaps = [.. Gaps(model.Expand(((StateEvent)change).Condition)).Where(gap => !Speed(gap, rates).IsZero)];
        Expr[] distances = Array.ConvertAll(gaps, gap => Expr.Apply(Function.Abs, gap));
        return gaps.Length == 0
            ? 0
            : gaps.Zip(distances)
                .Skip(1)
                .Aggregate(Delay(gaps[0], rates, unknown), (otherwise, each) =>
                    Expr.If(
                        Expr.Apply(Function.LessOrEqual, each.Second, Expr.Apply(Function.Min, distances)),
                        Delay(each.First, rates, unknown),
                        otherwise
                    )
                );
    }

    private ModelEvent WithJumps(ModelEvent change)
    {
        var after = change.Assignments.ToDictionary(each => each.Target, each => model.Expand(each.Value));
        var jumps = new List<Assignment>(change.Assignments);
        foreach (var unknown in moving)
        {
            var delay = Delay(change, unknown);
            HasMovingJumps |= !delay.IsZero;
            foreach (var name in model.States.Select(state => state.Symbol).Union(after.Keys))
            {
                var value = after.GetValueOrDefault(name, name);
                var rateAfter = model.IndexOf(name) is >= 0 and int state ? rates[state].Substitute(after) : 0;
                var jumped = Slope(value, unknown) + (Speed(value, rates) - rateAfter) * delay;
                jumps.AddRange(jumped == Tangent(name, unknown) ? [] : [new Assignment(Tangent(name, unknown), jumped)]);
            }
        }

        return change with
        {
            Assignments = jumps,
        };
    }

    /// <summary>An event for each way of crossing each comparison in the rates. abs, min and max do not jump.</summary>
    private IEnumerable<ModelEvent> RateJumps()
    {
        var seen = new HashSet<Expr>();
        foreach (var gap in rates.SelectMany(Gaps).Where(gap => seen.Add(gap) & seen.Add(Mirror(gap)) && Moves(gap)))
        {
            Expr[] Side(int sign) => Array.ConvertAll(rates, rate => rate.Replace(node =>
                        node is Call { Function.IsComparison: true } call
                        && call.Operands[0] - call.Operands[1] is var own
                        && (own == gap || own == Mirror(gap))
                            ? call.Function.Holds(own == gap ? sign : -sign)
                                ? Expr.One
                                : Expr.Zero
                            : null
                    ));

            foreach (int sign in new[] { 1, -1 })
            {
                var (before, after) = (Side(-sign), Side(sign));
                HasMovingJumps = true;
                if (Speed(gap, before).IsZero)
                {
                    continue;
                }

                yield return new StateEvent(
                    Expr.Apply(sign > 0 ? Function.Greater : Function.Less, gap, 0),
                    [
                        .. from unknown in moving
                        from k in Enumerable.Range(0, rates.Length)
                        where before[k] != after[k]
                        let tangent = Tangent(model.States[k].Symbol, unknown)
                        select new Assignment(tangent, tangent + (before[k] - after[k]) * Delay(gap, before, unknown)),
                    ]
                );
            }
        }

        static Expr Mirror(Expr gap) => Expr.Add(gap.Terms.Select(term => -term));
    }
}
