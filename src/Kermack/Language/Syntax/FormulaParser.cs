using Kermack.Algebra.Expressions;
using Kermack.Language.Diagnostics;

namespace Kermack.Language.Syntax;

/// <summary>Recursive descent over a formula, from its loosest operator to its tightest.</summary>
internal sealed partial class FormulaParser(TokenCursor cursor)
{
    private int depth;
    private bool unitMayFollow;

    public Formula Parse()
    {
        (depth, unitMayFollow) = (0, false);
        return Disjunction();
    }

    /// <summary>A formula that may end in a unit.</summary>
    public Formula ParseMeasured()
    {
        (depth, unitMayFollow) = (0, true);
        var amount = Disjunction();
        return cursor.Current.Text == "["
            ? new MeasuredSyntax(amount, UnitParser.Parse(cursor), cursor.Since(amount.Place))
            : amount;
    }

    public Formula RequireCondition(Formula formula)
    {
        if (cursor.Current.Text is "=" or "==")
        {
            ReportEquality(cursor.Log, cursor.Current.Place);
            throw new AbandonedStatementException();
        }

        return formula.IsCondition
            ? formula
            : throw cursor.Fail(
                Mistake.BadCondition,
                formula.Place,
                $"{cursor.Quote(formula.Place)} is a number, but a condition is needed here.",
                $"Compare it with something: {cursor.Quote(formula.Place)} > 0."
            );
    }

    public static void ReportEquality(MistakeLog log, Place sign) =>
        log.Add(
            Mistake.BadCondition,
            sign,
            "A condition cannot test for equality, except of an index with ==.",
            "Use >= or <=: a quantity that changes smoothly is equal to a value only for an instant."
        );

    private Formula Disjunction() => Logical("or", Function.Or, Conjunction);

    private Formula Conjunction() => Logical("and", Function.And, Negation);

    private Formula Logical(string word, Function function, Func<Formula> operand)
    {
        int outer = depth;
        var left = operand();
        while (cursor.Accept(word))
        {
            Descend();
            left = new CallSyntax(function, [RequireCondition(left), RequireCondition(operand())], cursor.Since(left.Place));
        }

        depth = outer;
        return left;
    }

    private Formula Negation()
    {
        var start = cursor.Current.Place;
        return cursor.Accept("not")
            ? new CallSyntax(Function.Not, [RequireCondition(Nested(Negation))], cursor.Since(start))
            : Comparison();
    }

    /// <summary>10 &lt; t &lt; 20 means both comparisons.</summary>
    private Formula Comparison()
    {
        int outer = depth;
        var left = Sum();
        if (cursor.Current.Text == "==" && left is NameSyntax index)
        {
            return SameLabel(index);
        }

        Formula? chain = null;
        while (cursor.Current.Text is "<" or "<=" or ">" or ">=")
        {
            Descend();
            var function = cursor.Take().Text switch
            {
                "<" => Function.Less,
                "<=" => Function.LessOrEqual,
                ">" => Function.Greater,
                _ => Function.GreaterOrEqual,
            };
            var right = Sum();
            var link = new CallSyntax(function, [left, right], cursor.Since(left.Place));
            chain = chain is null ? link : new CallSyntax(Function.And, [chain, link], cursor.Since(chain.Place));
            left = right;
        }

        depth = outer;
        return chain ?? left;
    }

    private Formula Sum()
    {
        var start = cursor.Current.Place;
        var terms = new List<(Formula Term, bool Subtracted)>();
        do
        {
            bool subtracted = cursor.Current.Text is "+" or "-" && cursor.Take().Text == "-";
            terms.Add((Product(), subtracted));
        } while (cursor.Current.Text is "+" or "-");

        return terms is [(var only, false)] ? only : new SumSyntax(terms, cursor.Since(start));
    }

    private Formula Product()
    {
        var start = cursor.Current.Place;
        var factors = new List<(Formula Factor, bool Divides)> { (Signed(), false) };
        while (true)
        {
            if (cursor.Current.Text is "*" or "/")
            {
                bool divides = cursor.Take().Text == "/";
                factors.Add((Signed(), divides));
            }
            else if (AtFactor())
            {
                Ambiguities.CheckBeforeFactor(cursor, factors[^1].Factor);
                var factor = Power();
                Ambiguities.CheckDivisor(cursor, start, factors[^1], factor);
                factors.Add((factor, false));
            }
            else
            {
                return factors.Count == 1 ? factors[0].Factor : new ProductSyntax(factors, cursor.Since(start));
            }
        }
    }

    private bool AtFactor() =>
        cursor.Current is { IsName: true } or { IsNumber: true } or { Opens: true } or { Text: "√" }
        && !(unitMayFollow && depth == 0 && UnitParser.IsAtUnit(cursor));

    private Formula Signed()
    {
        if (cursor.Current.Text is not ("+" or "-"))
        {
            return Power();
        }

        var sign = cursor.Take();
        return new SumSyntax([(Nested(Signed), sign.Text == "-")], cursor.Since(sign.Place));
    }

    private Formula Power()
    {
        var @base = Primary();
        return cursor.Accept("^") ? new PowerSyntax(@base, Nested(Signed), cursor.Since(@base.Place)) : @base;
    }

    private Formula Nested(Func<Formula> parse)
    {
        Descend();
        var inner = parse();
        depth--;
        return inner;
    }

    private void Descend()
    {
        if (++depth > Limits.Nesting)
        {
            throw cursor.Fail(
                Mistake.TooDeep,
                cursor.Previous.Place,
                $"The formula is nested more than {Limits.Nesting} deep.",
                "Remove needless brackets, or give inner parts names of their own."
            );
        }
    }
}
