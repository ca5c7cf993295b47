using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Language.Diagnostics;
using Kermack.Language.Syntax;
using Kermack.Language.Units;
using Kermack.Models;

namespace Kermack.Language.Meaning;

/// <summary>Turns a typed formula into an exact one: it looks names up and converts units.</summary>
internal sealed class Binder(Scope scope, UnitSystem units, MistakeLog log)
{
    /// <summary>Stands for whatever had a mistake. No text can spell it.</summary>
    public static readonly Symbol Broken = new("?");

    private readonly Dictionary<Formula, Expr> shared = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<string, Symbol> symbols = [];
    private readonly Dictionary<Symbol, Expr> reciprocals = [];
    private bool inAngle;

    /// <summary>Every name used, even where it cancels out.</summary>
    public IReadOnlyCollection<string> Used => symbols.Keys;

    /// <summary>A number. A condition counts as 1 where it holds, and 0 elsewhere.</summary>
    public Expr Bind(Formula formula)
    {
        var value = Value(formula);
        if (value.IsUndefined)
        {
            log.Add(
                Mistake.NoValue,
                formula.Place,
                $"{log.Source.Quote(formula.Place)} divides by zero.",
                "Correct the divisor."
            );
            return Broken;
        }

        return value;
    }

    public Expr BindCondition(Formula condition) => Translate(condition);

    private Expr Value(Formula formula) =>
        formula is SumSyntax { IsShared: true } ? shared.GetValueOrDefault(formula) ?? (shared[formula] = Translate(formula))
        : formula.IsCondition ? Expr.If(Translate(formula), Expr.One, Expr.Zero)
        : Translate(formula);

    private Expr Translate(Formula formula) =>
        WithinRange(
            formula,
            formula switch
            {
                NumberSyntax number => number.Value,
                NameSyntax name => Name(name, isRaised: false),
                InitialSyntax initial when Family(initial.State).OfType<State>().ToList() is [_, ..] states => Expr.Add(
                    states.Select(state => state.InitialSymbol)
                ),
                InitialSyntax initial => scope.Require(initial.State, log, "only a state has an initial value", Role.State)
                    ? new Symbol(initial.State.Name + "(0)")
                    : Broken,
                SumSyntax sum => Combine(
                    sum,
                    Expr.Add,
                    [.. sum.Terms.Select(part => part.Subtracted ? -Value(part.Term) : Value(part.Term))]
                ),
                ProductSyntax product => Combine(
                    product,
                    Expr.Multiply,
                    [.. product.Factors.Select(part => part.Divides ? Reciprocal(Value(part.Factor)) : Value(part.Factor))]
                ),
                PowerSyntax power => Expr.Pow(
                    power.Base is NameSyntax name ? Name(name, isRaised: true) : Value(power.Base),
                    Value(power.Exponent)
                ),
                CallSyntax call => Call(call),
                MeasuredSyntax measured => Measured(measured),
                _ => Broken,
            }
        );

    private Expr Name(NameSyntax use, bool isRaised)
    {
        var role = scope.RoleOf(use.Name);
        if (use is { ArgumentIsTime: true, Argument: { } argument } && role is Role.State or Role.Definition)
        {
            string brackets = log.Source.Quote(argument);
            log.Add(
                Mistake.AmbiguousCall,
                use.Place.To(argument),
                $"{use.Name}{brackets} reads as a delay, and delays are not supported.",
                $"Model a delay as a chain of stages. For a product, write {use.Name}*{brackets}."
            );
        }

        if (scope.Model?.TotalOf(use.Name) is { } total)
        {
            return total;
        }

        if (role is null && scope.Model?.Provenance?.Aliases.GetValueOrDefault(use.Name) is { } meant)
        {
            return meant;
        }

        if (role is null && use.Name is "pi" or "π")
        {
            // Papers often call a recruitment rate π.
            if (use.Name == "π" && !inAngle)
            {
                log.Add(
                    Mistake.PiAssumed,
                    use.Place,
                    "π has no value in this file, so it is taken as 3.14159….",
                    "If it is a parameter, give it a value. If it is the constant, write pi."
                );
            }

            return Expr.Pi;
        }

        if (role is null && use.Name != "t" && !(scope.IsOpen && !BuiltIns.Contains(use.Name)))
        {
            scope.ReportUnknown(use, log, isRaised);
            return Broken;
        }

        return symbols.TryGetValue(use.Name, out var symbol) ? symbol : symbols[use.Name] = new Symbol(use.Name);
    }

    private IEnumerable<Quantity> Family(NameSyntax name) =>
        scope.Model is { } model && scope.RoleOf(name.Name) is null ? model.Members(name.Name) : [];

    private Expr Reciprocal(Expr value) =>
        value is not Symbol name
            ? Expr.Pow(value, Expr.MinusOne)
            : reciprocals.GetValueOrDefault(name) ?? (reciprocals[name] = Expr.Pow(name, Expr.MinusOne));

    private Expr Call(CallSyntax call)
    {
        bool outer = inAngle;
        inAngle |= call.Function is Function.Sin or Function.Cos or Function.Tan;
        Expr[] arguments =
        [
            .. call.Arguments.Select(
                (argument, k) =>
                    call.Function >= Function.And || (call.Function == Function.If && k == 0)
                        ? Translate(argument)
                        : Value(argument)
            ),
        ];
        inAngle = outer;
        return Expr.Apply(call.Function, arguments);
    }

    private Expr Measured(MeasuredSyntax measured)
    {
        var amount = Value(measured.Amount);
        var (scale, dimension) = units.Convert(measured.Unit);
        if (amount.Symbols.Count == 0 || amount.Contains(Broken))
        {
            return amount * scale;
        }

        if (
            measured
                .Unit.Powers.FirstOrDefault(power => scope.RoleOf(power.Word) is not null && !Unit.Named(power.Word).IsKnown)
                .Word is
            { } name
        )
        {
            log.Add(
                Mistake.BadUnit,
                measured.Unit.Place,
                $"This stands where a unit would, but {name} is a name in the model.",
                "To multiply by it, put * before the bracket."
            );
        }
        else if (!scale.IsOne)
        {
            log.Add(
                Mistake.BadUnit,
                measured.Unit.Place,
                $"Only a plain number can be converted, and this formula is already in {dimension}.",
                "Remove the unit here, and give it to the parameters in the formula."
            );
        }

        return amount;
    }

    private Expr Combine(Formula formula, Func<IEnumerable<Expr>, Expr> operation, Expr[] operands)
    {
        long bits = operands.Sum(operand =>
            formula is SumSyntax ? operand.Coefficient.Denominator.GetBitLength() - 1 : operand.Coefficient.Bits - 2
        );
        return bits > Limits.Bits ? OutOfRange(formula) : operation(operands);
    }

    private Expr WithinRange(Formula formula, Expr value)
    {
        bool tooHigh =
            formula is PowerSyntax or ProductSyntax
            && value.Factors.Any(factor =>
                factor is Power { Exponent: Constant exponent } power
                && exponent.Value.Abs() > Limits.Exponent
                && power.Base is not Constant
            );
        bool overflows =
            formula is PowerSyntax && value.Symbols.Count == 0 && !value.IsUndefined && double.IsInfinity(value.Evaluate());
        return tooHigh || overflows || double.IsInfinity(value.Coefficient.Approximation) ? OutOfRange(formula) : value;
    }

    private Symbol OutOfRange(Formula formula)
    {
        log.Add(
            Mistake.NumberOutOfRange,
            formula.Place,
            $"{log.Source.Quote(formula.Place)} is too large to compute with.",
            $"Keep numbers below 1e308, and exponents within ±{Limits.Exponent}."
        );
        return Broken;
    }
}
