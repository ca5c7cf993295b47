using System.Xml.Linq;
using Kermack.Algebra.Expressions;

namespace Kermack.Formats.Sbml;

/// <summary>Writes formulas in the MathML of SBML Level 3 Version 2.</summary>
/// <param name="idOf">The identifier of a name.</param>
internal sealed class MathWriter(Func<Symbol, string> idOf)
{
    private static readonly XNamespace MathMl = "http://www.w3.org/1998/Math/MathML";

    public XElement Math(Expr formula) => Element("math", Value(formula));

    public XElement Trigger(Expr condition) =>
        Element("math", condition is Constant ? Element(condition.IsZero ? "false" : "true") : Value(condition));

    private static XElement Element(string name, params object[] content) => new(MathMl + name, content);

    private static XElement Apply(string name, params IEnumerable<XElement> operands) =>
        Element("apply", Element(name), operands);

    private static XElement Number(Rational value) =>
        FormulaPrinter.DecimalDigits(value)!.Split('e') switch
        {
            [var mantissa, var exponent] => Element(
                "cn",
                new XAttribute("type", "e-notation"),
                mantissa,
                Element("sep"),
                exponent
            ),
            var digits => Element("cn", digits[0]),
        };

    private XElement Value(Expr formula) =>
        formula switch
        {
            Symbol when formula == Symbol.Time => Element(
                "csymbol",
                new XAttribute("encoding", "text"),
                new XAttribute("definitionURL", MathReader.Symbols + "time"),
                "t"
            ),
            Symbol name => Element("ci", idOf(name)),
            Sum { Terms: [var first, { Coefficient.IsNegative: true } second] } => Apply("minus", Value(first), Value(-second)),
            Sum => Apply("plus", formula.Terms.Select(Value)),
            Constant or Product or Power { Exponent: Constant { Value.IsNegative: true } } => Fraction(Quotient.Of(formula)),
            Power power when power.Exponent == Expr.Half => Apply("root", Value(power.Base)),
            Power => Apply("power", formula.Operands.Select(Value)),
            Call { Function: Function.Pi } => Element("pi"),
            Call { Function: Function.If } => Choice(formula),
            _ => Apply(NameOf(((Call)formula).Function), formula.Operands.Select(Value)),
        };

    private static string NameOf(Function function) =>
        function switch
        {
            Function.Log => "ln",
            Function.Log10 => "log",
            Function.Atan => "arctan",
            Function.Ceil => "ceiling",
            Function.Less => "lt",
            Function.LessOrEqual => "leq",
            Function.Greater => "gt",
            Function.GreaterOrEqual => "geq",
            Function.LambertW or Function.LambertWLower => throw new InputException(
                $"SBML has no function {function.Spelling}. Put a number in its place, or keep the model as .km."
            ),
            _ => function.Spelling,
        };

    private XElement Fraction(Quotient quotient)
    {
        XElement Factor(Expr factor) => factor is Constant number ? Number(number.Value) : Value(factor);
        XElement Side(IReadOnlyList<Expr> factors) =>
            factors is [var only] ? Factor(only) : Apply("times", factors.Select(Factor));

        var size = quotient.Below.Count == 0 ? Side(quotient.Above) : Apply("divide", Side(quotient.Above), Side(quotient.Below));
        return quotient.IsNegative ? Apply("minus", size) : size;
    }

    private XElement Choice(Expr formula)
    {
        var choice = Element("piecewise");
        for (; formula is Call { Function: Function.If }; formula = formula.Operands[2])
        {
            choice.Add(Element("piece", Value(formula.Operands[1]), Value(formula.Operands[0])));
        }

        choice.Add(Element("otherwise", Value(formula)));
        return choice;
    }
}
