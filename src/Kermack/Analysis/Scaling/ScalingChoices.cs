using Kermack.Algebra.Expressions;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Conservation;
using Kermack.Language;
using Kermack.Models;

namespace Kermack.Analysis.Scaling;

/// <summary>What the user asks of a scaling, as it was typed.</summary>
/// <param name="TimeScale">Such as <c>1/mu</c>.</param>
/// <param name="StateScales">Each such as <c>S = N</c>.</param>
/// <param name="Groups">Each such as <c>eps = mu/(gamma + mu)</c>.</param>
internal sealed record ScalingChoices(string? TimeScale, IReadOnlyList<string> StateScales, IReadOnlyList<string> Groups)
{
    private const string TimeFlag = "--time-scale",
        StateFlag = "--state-scale",
        GroupFlag = "--group";

    public static ScalingChoices None { get; } = new(null, [], []);

    public bool IsEmpty => TimeScale is null && StateScales.Count + Groups.Count == 0;

    /// <summary>The scales of t and of states, checked.</summary>
    public OrderedDictionary<Symbol, Expr> ReadScales(
        Subject subject,
        Dynamics dynamics,
        Symmetries symmetries,
        IReadOnlyList<Law> laws
    )
    {
        var scales = new OrderedDictionary<Symbol, Expr>();
        if (TimeScale is not null)
        {
            var scale = scales[Symbol.Time] = Positive(subject, Read(subject, dynamics, laws, TimeFlag, TimeScale), TimeFlag);
            if (!IsTime(subject.Model, symmetries, scale))
            {
                var rates = dynamics
                    .Coefficients()
                    .Distinct()
                    .Where(rate => IsTime(subject.Model, symmetries, 1 / rate))
                    .Take(3)
                    .ToList();
                throw new InputException(
                    $"{TimeFlag}: {scale} is not a time in these equations. "
                        + (
                            rates.Count == 0
                                ? "Give a number, or one over a rate."
                                : $"Give one over a rate, such as {string.Join(" or ", rates.Select(rate => 1 / rate))}."
                        )
                );
            }
        }

        foreach (string text in StateScales)
        {
            var (name, formula) = Sides(StateFlag, text, "S = N");
            if (!subject.Model.StateSymbols.Contains(name))
            {
                throw new InputException($"{StateFlag}: {name} is not a state. The states are {Prose.List(subject.States)}.");
            }

            if (!scales.TryAdd(name, Positive(subject, Read(subject, dynamics, laws, StateFlag, formula), StateFlag)))
            {
                throw new InputException($"{StateFlag}: {name} is given two scales. Keep one.");
            }
        }

        return scales;
    }

    /// <summary>The named groups, checked to be fixed formulas that have a value.</summary>
    public List<Group> ReadGroups(Subject subject, Dynamics dynamics, IReadOnlyList<Law> laws, Scales scales)
    {
        var groups = new List<Group>();
        foreach (string text in Groups)
        {
            var (name, written) = Sides(GroupFlag, text, "eps = mu/(gamma + mu)");
            var formula = Read(subject, dynamics, laws, GroupFlag, written);
            if (dynamics.Varying.Contains(name) || groups.Exists(other => other.Name == name))
            {
                throw new InputException($"{GroupFlag}: the name {name} is already in use. Choose another.");
            }

            if (formula.Symbols.FirstOrDefault(part => !scales.Uses(part)) is { } foreign)
            {
                throw new InputException(
                    $"{GroupFlag}: {foreign} is in neither the equations nor their scales, so {name} cannot hold it."
                        + (subject.Model.Find(foreign) is null ? $" Make it part of a scale, with {StateFlag}." : "")
                );
            }

            if (subject.Model.AtCurrentValues(formula).IsUndefined)
            {
                throw new InputException(
                    $"{GroupFlag}: {name} = {formula} divides by zero at the current values. Choose another group."
                );
            }

            groups.Add(new Group(name, formula, formula) { Wanted = name });
        }

        return groups;
    }

    public static InputException NotDimensionless(Group group, Symmetries symmetries, Dynamics dynamics)
    {
        var pure = symmetries.Invariants([.. dynamics.Fixed]);
        return new InputException(
            $"{GroupFlag}: {group.Name} = {group.Formula} is not dimensionless: a change of units would change it. "
                + (pure.Count == 0 ? "These equations have no dimensionless group." : $"Build it from {Prose.List(pure)}.")
        );
    }

    public static InputException NotIndependent(Group group, Expr? inOthers) =>
        new(
            inOthers is null
                ? $"{GroupFlag}: {group.Name} = {group.Formula} cannot be solved for a parameter. Make it linear in one."
                : $"{GroupFlag}: {group.Name} = {group.Formula} is not independent: it equals {inOthers}. Leave it out."
        );

    private static (Symbol Name, string Formula) Sides(string flag, string text, string example)
    {
        try
        {
            if (
                text.Split('=', 2) is [var left, var right]
                && FormulaReader.Read(left) is Symbol name
                && !name.Name.Contains('(')
            )
            {
                return (name, right.Trim());
            }
        }
        catch (ModelException)
        {
            // The message below says what a name is wanted for.
        }

        throw new InputException($"{flag} takes a name and a formula, such as '{example}', not '{text}'.");
    }

    private static Expr Read(Subject subject, Dynamics dynamics, IReadOnlyList<Law> laws, string flag, string text)
    {
        var formula = subject
            .Model.Expand(ModelReader.ReadFormula(subject.Model, text, flag))
            .Replace(node => laws.FirstOrDefault(law => law.Sum == node) is { } law ? subject.Notation.Plain(law.Total) : null);
        return formula.Symbols.FirstOrDefault(dynamics.Varying.Contains) is { } varying
            ? throw new InputException(
                $"{flag}: {text} changes with time, as {varying} does. Use fixed parameters and initial values."
            )
            : formula;
    }

    private static Expr Positive(Subject subject, Expr scale, string flag) =>
        Scales.IsPositive(subject, scale)
        || scale
            .Factors.Select(factor => factor is Power power ? power.Base : factor)
            .Prepend(scale.Coefficient)
            .All(factor => subject.Values.Number(factor) > 0)
            ? scale
            : throw new InputException($"{flag}: {scale} is not known to be positive, and a scale must be. Check its values.");

    /// <summary>By the dimensions of its names where the model settles them, and otherwise by how it stretches.</summary>
    private static bool IsTime(CompartmentModel model, Symmetries symmetries, Expr scale)
    {
        bool stretchesAsTime = symmetries.AreAlike(scale, Symbol.Time);
        return scale.Symbols.Count == 0
            || (stretchesAsTime && !symmetries.IsPure(Symbol.Time))
            || (
                DimensionOf(model, scale) is { } dimension
                    ? dimension == new Symbol(model.TimeUnit ?? Language.Units.DimensionInference.AnyTime)
                    : stretchesAsTime
            );
    }

    /// <summary>As a product of the names of units; null where it is not known, or the terms of a sum disagree.</summary>
    private static Expr? DimensionOf(CompartmentModel model, Expr formula)
    {
        Expr?[] parts = [.. formula.Operands.Select(operand => DimensionOf(model, operand))];
        return parts.Any(part => part is null)
            ? null
            : formula switch
            {
                Symbol name => model.Find(name)?.Dimension is { } dimension
                    ? Expr.Multiply(dimension.Powers.Select(power => Expr.Pow(new Symbol(power.Unit), power.Exponent)))
                    : null,
                Sum => parts.Distinct().Count() == 1 ? parts[0] : null,
                Power power => BaseUnits.Raise(parts[0]!, power.Exponent),
                Call => parts.All(part => part!.IsOne) ? Expr.One : null,
                _ => Expr.Multiply(parts!),
            };
    }
}
