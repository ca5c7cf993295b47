using Kermack.Algebra.Expressions;
using Kermack.Models;

namespace Kermack.Analysis.Basis;

/// <summary>
/// Published models often pick each rate from a table of scenarios. Written out, such definitions bury every formula, so a report
/// for people takes them as parameters. The paths stay the same.
/// </summary>
internal static class HeldDefinitions
{
    private const int MostNamesWrittenOut = 6;

    /// <summary>The model with its unwieldy constants as parameters, and without the parameters that only they used.</summary>
    public static CompartmentModel AsParameters(CompartmentModel model)
    {
        var refused = new HashSet<Symbol>();
        while (model.Grouping.Groups.Count == 0 && Choose(model, refused) is { Count: > 0 } held)
        {
            // A parameter that also acts on its own would show only a part of its effect.
            var result = Hold(model, held);
            var direct = result.NamesBehind([.. result.Rates, .. result.States.Select(state => state.Initial)]);
            var shared = held.FindAll(each => model.Expand(each.Formula).ContainsAny(direct));
            if (shared is [])
            {
                return Pruned(result, model.NamesBehind(model.PathFormulas));
            }

            refused.UnionWith(shared.Select(each => each.Symbol));
        }

        return model;
    }

    private static bool IsUnwieldy(Expr formula) =>
        formula.Symbols.Count > MostNamesWrittenOut || formula.Nodes().Any(node => node is Call { Function: Function.If });

    private static List<Definition> Choose(CompartmentModel model, HashSet<Symbol> refused)
    {
        var (used, assigned) = (model.NamesBehind(model.PathFormulas), model.Assigned);
        var (held, written) = (new List<Definition>(), new Dictionary<Symbol, Expr>());
        bool IsNumber(Expr formula) => double.IsFinite(model.AtCurrentValues(formula).Evaluate());

        foreach (var definition in model.Definitions.Where(each => used.Contains(each.Symbol)))
        {
            var formula = definition.Formula.Substitute(written);
            if (
                !refused.Contains(definition.Symbol)
                && IsUnwieldy(formula)
                && !model.Expand(formula).ContainsAny(model.StateSymbols)
                && !model.Expand(formula).HasTime
                && IsNumber(formula)
                && model
                    .Events.Select(change => After(model, change, definition))
                    .All(value => value is null || (!value.ContainsAny(assigned) && IsNumber(value)))
            )
            {
                held.Add(definition);
            }
            else
            {
                written[definition.Symbol] = formula;
            }
        }

        return held;
    }

    /// <summary>What an event makes of a definition; null if it leaves it alone.</summary>
    private static Expr? After(CompartmentModel model, ModelEvent change, Definition definition)
    {
        var (formula, values) = (
            model.Expand(definition.Formula),
            change.Assignments.ToDictionary(each => each.Target, each => model.Expand(each.Value))
        );
        return formula.Symbols.Any(values.ContainsKey) ? formula.Substitute(values) : null;
    }

    private static CompartmentModel Hold(CompartmentModel model, List<Definition> held)
    {
        IEnumerable<Assignment> Updates(ModelEvent change) =>
            from definition in held
            let value = After(model, change, definition)
            where value is not null
            select new Assignment(definition.Symbol, model.AtCurrentValues(value));

        Parameter Valued(Definition definition) =>
            new(definition.Symbol, model.AtCurrentValues(definition.Formula))
            {
                IsReal = model.AtCurrentValues(definition.Formula).Evaluate() < 0,
                Line = definition.Line,
                Dimension = definition.Dimension,
                Meaning = definition.Meaning
                    ?? Source([.. definition.Formula.Symbols.OrderBy(name => name.Name, StringComparer.Ordinal)]),
            };

        var result = model with
        {
            Parameters = [.. held.Select(Valued), .. model.Parameters],
            Definitions = [.. model.Definitions.Except(held)],
            Events =
            [
                .. model.Events.Select(change => change with { Assignments = [.. Updates(change), .. change.Assignments] }),
            ],
        };
        var acting = result.NamesBehind(result.Rates);
        State Settled(State state) =>
            IsUnwieldy(state.Initial)
            && !result.Expand(state.Initial).ContainsAny(acting)
            && model.AtCurrentValues(state.InitialSymbol) is Constant number
                ? state with
                {
                    Initial = number,
                }
                : state;

        return result with
        {
            States = [.. model.States.Select(Settled)],
        };
    }

    private static string Source(Symbol[] names) =>
        names.Length > 2 ? $"set by {names[0]} and {names.Length - 1} more" : $"set by {Prose.List(names)}";

    /// <summary>Drops the names that were in use and no longer are, with the assignments to them.</summary>
    private static CompartmentModel Pruned(CompartmentModel model, HashSet<Symbol> wereUsed)
    {
        var idle = model.Definitions.Select(each => each.Symbol).Where(name => !wereUsed.Contains(name));
        Expr[] asides =
        [
            .. idle,
            .. model.Infection.DiseaseFree.Concat(model.Infection.NewInfections).Select(hint => hint.Value),
            .. model.Observations.SelectMany(each => each.Arguments.Concat(each.Incidences.Select(sum => sum.Rate))),
        ];
        while (true)
        {
            var used = model.NamesBehind([.. model.PathFormulas, .. asides, .. model.StateSymbols]);
            bool IsKept(Symbol name) => used.Contains(name) || !wereUsed.Contains(name);

            if (model.Parameters.Concat<Quantity>(model.Definitions).All(each => IsKept(each.Symbol)))
            {
                return model;
            }

            model = model with
            {
                Parameters = [.. model.Parameters.Where(each => IsKept(each.Symbol))],
                Definitions = [.. model.Definitions.Where(each => IsKept(each.Symbol))],
                Events =
                [
                    .. model.Events.Select(change =>
                        change with
                        {
                            Assignments = [.. change.Assignments.Where(each => IsKept(each.Target))],
                        }
                    ),
                ],
            };
        }
    }
}
