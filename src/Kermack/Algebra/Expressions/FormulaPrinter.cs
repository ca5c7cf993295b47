using System.Globalization;
using System.Numerics;

namespace Kermack.Algebra.Expressions;

/// <summary>Writes a formula on one line. Subclasses change the spelling; where brackets go is decided here.</summary>
internal class FormulaPrinter
{
    /// <summary>The model language, with ASCII operators and every <c>*</c> written.</summary>
    public static readonly FormulaPrinter Ascii = new();

    /// <summary>How tightly a piece of text holds together, loosest first.</summary>
    protected enum Binding
    {
        Or,
        And,
        Not,
        Comparison,
        Sum,
        Product,
        Power,
        Atom,
    }

    protected virtual string Minus => "-";

    public string Print(Expr formula) => Write(formula).Text;

    /// <summary>The digits of a positive number that is a terminating decimal; null for 1/3.</summary>
    public static string? DecimalDigits(Rational value)
    {
        int twos = (int)BigInteger.TrailingZeroCount(value.Denominator);
        var rest = value.Denominator >> twos;
        int fives = 0;
        for (; (rest % 5).IsZero; rest /= 5)
        {
            fives++;
        }

        if (!rest.IsOne)
        {
            return null;
        }

        int places = Math.Max(twos, fives);
        string all = (value.Numerator * BigInteger.Pow(10, places) / value.Denominator).ToString(CultureInfo.InvariantCulture);
        string digits = all.Length > 1 ? all.TrimEnd('0') : all;
        int exponent = all.Length - places - 1;
        if (exponent < -4 || exponent - digits.Length >= 6)
        {
            string fraction = digits.Length > 1 ? "." + digits[1..] : "";
            return string.Create(CultureInfo.InvariantCulture, $"{digits[0]}{fraction}e{exponent}");
        }

        return places == 0 ? all : all.PadLeft(places + 1, '0').Insert(Math.Max(all.Length - places, 1), ".");
    }

    protected virtual string Name(Symbol symbol) => symbol.Name;

    protected virtual string Operator(Function function) => function.Spelling;

    protected virtual string Juxtapose(IReadOnlyList<string> factors) => string.Join('*', factors);

    protected virtual string Raise(string @base, Expr exponent) => $"{@base}^{Bracket(exponent, Binding.Atom)}";

    protected virtual string Root(Expr radicand) => $"sqrt({Print(radicand)})";

    protected virtual string Invoke(Call call) =>
        call.Operands.Count == 0
            ? Operator(call.Function)
            : $"{Operator(call.Function)}({string.Join(", ", call.Operands.Select(Print))})";

    protected string Bracket(Expr formula, Binding needed)
    {
        var (text, binding) = Write(formula);
        return binding < needed ? $"({text})" : text;
    }

    private (string Text, Binding Binding) Write(Expr formula) =>
        formula switch
        {
            Symbol symbol => (Name(symbol), Binding.Atom),
            Sum => (WriteSum(formula), Binding.Sum),
            Constant or Product or Power { Exponent.Coefficient.Sign: < 0, Exponent: Constant } => WriteQuotient(
                Quotient.Of(formula)
            ),
            Power power when power.Exponent == Expr.Half => (Root(power.Base), Binding.Atom),
            Power power => (Raise(Bracket(power.Base, Binding.Atom), power.Exponent), Binding.Power),
            Call { Function: Function.Not } => ($"not {Bracket(formula.Operands[0], Binding.Not)}", Binding.Not),
            Call { Function: Function.And } call => WriteInfix(call, Binding.And),
            Call { Function: Function.Or } call => WriteInfix(call, Binding.Or),
            Call { Function.IsComparison: true } call => WriteInfix(call, Binding.Comparison),
            _ => (Invoke((Call)formula), Binding.Atom),
        };

    /// <summary>"And" and "or" group to the left; comparisons do not chain.</summary>
    private (string, Binding) WriteInfix(Call call, Binding binding) =>
        (
            $"{Bracket(call.Operands[0], binding == Binding.Comparison ? binding + 1 : binding)} {Operator(call.Function)} "
                + Bracket(call.Operands[1], binding + 1),
            binding
        );

    private string WriteSum(Expr sum) =>
        string.Concat(
            sum.Terms.Select(
                (term, k) =>
                    k == 0 ? Bracket(term, Binding.Sum)
                    : term.Coefficient.Sign < 0 ? $" {Minus} {Bracket(-term, Binding.Product)}"
                    : $" + {Bracket(term, Binding.Product)}"
            )
        );

    private (string, Binding) WriteQuotient(Quotient quotient)
    {
        string Side(IReadOnlyList<Expr> factors) =>
            Juxtapose([
                .. factors.Select(factor =>
                    factor is Constant number ? DecimalDigits(number.Value)! : Bracket(factor, Binding.Power)
                ),
            ]);

        string text =
            Side(quotient.Above)
            + quotient.Below.Count switch
            {
                0 => "",
                1 => "/" + Side(quotient.Below),
                _ => $"/({Side(quotient.Below)})",
            };
        bool plainNumber = quotient is { Above: [Constant], Below: [] } && !text.Contains('e');
        return quotient.IsNegative ? (Minus + text, Binding.Sum) : (text, plainNumber ? Binding.Atom : Binding.Product);
    }
}
