using Kermack.Algebra.Expressions;
using Kermack.Language.Diagnostics;
using Kermack.Language.Groups;
using Kermack.Language.Meaning;
using Kermack.Language.Syntax;
using Kermack.Language.Units;
using Kermack.Models;

namespace Kermack.Language;

/// <summary>Gives parameters and initial values new values, with the checks that a file's own values get.</summary>
internal static class ModelEdits
{
    /// <summary>Applies a setting such as <c>beta=0.3</c>, <c>eps=8/9</c>, <c>S(0)=990</c> or <c>mu=0.02 [1/year]</c>.</summary>
    public static CompartmentModel Set(CompartmentModel model, string setting) => Set(model, [setting]);

    /// <summary>
    /// Applies settings in order. Only the end result must be sound; a setting's line in a message is its number.
    /// </summary>
    public static CompartmentModel Set(CompartmentModel model, IReadOnlyList<string> settings, string source = "--set")
    {
        if (settings.Count == 0)
        {
            return model;
        }

        var log = new MistakeLog(new SourceText(string.Join('\n', settings), source));
        var (scope, units) = (Scope.Of(model, withTotals: false), UnitSystem.Of(model));
        var binder = new Binder(scope, units, log);
        var places = new Dictionary<Symbol, Place>();
        var statements = Parse(log);
        var expander = new StatementExpander(statements, new Indices(model.Grouping, log), null, log);
        var changed = new Dictionary<Symbol, Quantity>();
        (Place? Setting, CompartmentModel Model) before = (null, model);
        foreach (var statement in statements.SelectMany(each => expander.Expand([each])))
        {
            if (Target(statement, scope, log) is not var (name, written))
            {
                continue;
            }

            var (quantity, value) = (model.Find(new Symbol(name.Name))!, binder.Bind(written));
            CheckUnit(quantity, written, units, log);
            places[(quantity as State)?.InitialSymbol ?? quantity.Symbol] = statement.Place;
            changed[quantity.Symbol] = quantity is State state
                ? state with
                {
                    Initial = value,
                }
                : (Parameter)quantity with
                {
                    Value =
                        value.Symbols.Count == 0 ? value : Frozen(Before(statement), quantity.Symbol, value, written.Place, log),
                };
        }

        model = With(model, changed);
        log.ThrowIfAny();
        Place PlaceOf(Symbol name) => places.GetValueOrDefault(name, statements[^1].Place);
        var dependencies = new Dependencies(model, PlaceOf, log);
        ValueChecks.Run(model, dependencies, PlaceOf, log);
        log.ThrowIfAny();
        return model;

        // The copies of one setting all read the values from before it.
        CompartmentModel Before(Statement statement)
        {
            if (before.Setting != statement.Place)
            {
                before = (statement.Place, With(model, changed));

                // An earlier setting may have closed a circle, which substitution would never leave.
                _ = new Dependencies(before.Model, _ => statement.Place, log);
                log.ThrowIfAny();
            }

            return before.Model;
        }
    }

    private static List<Statement> Parse(MistakeLog log)
    {
        const string Form = "Write NAME=VALUE, such as beta=0.3 or 'S(0)=990'.";
        var tokens = new Lexer(log).Tokens;
        var lines = new List<List<Token>> { new() };
        foreach (var token in tokens)
        {
            lines[^1].Add(token);
            lines.AddRange(
                token.Kind == TokenKind.End
                    ?
                    [
                        [],
                    ]
                    : []
            );
        }

        var statements = new List<Statement>();
        foreach (var line in lines[..^1])
        {
            var read = line.Any(token => token.Text == "=") ? StatementParser.Parse(line, log) : [];
            if (
                read.Count == 0
                || read.Any(statement => statement is not (ValueStatement or InitialStatement or BrokenStatement))
            )
            {
                log.Add(Mistake.UnreadableStatement, line[0].Place.To(line[^1].Place), "This does not set a value.", Form);
            }

            statements.AddRange(read);
        }

        return statements;
    }

    private static (NameSyntax, Formula)? Target(Statement statement, Scope scope, MistakeLog log)
    {
        switch (statement)
        {
            case ValueStatement { Target: var name } when scope.RoleOf(name.Name) == Role.State:
                log.Add(
                    Mistake.WrongKind,
                    name.Place,
                    $"{name.Name} is a state, and only its initial value can be set.",
                    $"Set '{name.Name}(0)'."
                );
                return null;
            case ValueStatement value
                when scope.Require(value.Target, log, "only parameters and initial values can be set", Role.Parameter):
                return (value.Target, value.Value);
            case InitialStatement initial when scope.Require(initial.State, log, "only a state has an initial value", Role.State):
                return (initial.State, initial.Value);
            default:
                return null;
        }
    }

    /// <summary>A parameter stays a plain number, so other names in its new value are taken at their current values.</summary>
    private static Expr Frozen(CompartmentModel model, Symbol name, Expr value, Place place, MistakeLog log)
    {
        value = model.AtCurrentValues(value);
        if (value.Symbols is [var open, ..])
        {
            log.Add(
                Mistake.MustBeConstant,
                place,
                $"The value of {name} cannot depend on {open}, which has no fixed value.",
                "Give a number."
            );
        }

        return value;
    }

    private static CompartmentModel With(CompartmentModel model, Dictionary<Symbol, Quantity> changed) =>
        model with
        {
            States = [.. model.States.Select(old => (State)changed.GetValueOrDefault(old.Symbol, old))],
            Parameters = [.. model.Parameters.Select(old => (Parameter)changed.GetValueOrDefault(old.Symbol, old))],
        };

    private static void CheckUnit(Quantity quantity, Formula written, UnitSystem units, MistakeLog log)
    {
        if (
            written is MeasuredSyntax { Unit: var unit }
            && units.Convert(unit).Dimension is var given
            && !(quantity.Dimension?.Powers ?? []).ToHashSet().SetEquals(given.Powers)
        )
        {
            log.Add(
                Mistake.UnitClash,
                unit.Place,
                quantity.Dimension is { } wanted
                    ? $"{quantity.Name} is in {wanted}, and {given} cannot be converted to that."
                    : $"The model does not say what unit {quantity.Name} is in, so {given} cannot be converted.",
                "Leave the unit out, or write matching units in the model file."
            );
        }
    }
}
