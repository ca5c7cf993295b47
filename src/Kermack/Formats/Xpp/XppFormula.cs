using System.Globalization;
using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Formats.Drafts;

namespace Kermack.Formats.Xpp;

/// <summary>
/// Reads one formula with XPPAUT's own precedence: | binds like +, &amp; like *, and comparisons like ^, all to the left.
/// </summary>
/// <param name="scope">The file's names.</param>
/// <param name="line">The formula.</param>
/// <param name="locals">The arguments, if it is the body of a function.</param>
internal sealed partial class XppFormula(XppScope scope, XppLine line, Dictionary<string, Expr> locals)
{
    private static readonly string[] Pairs = ["**", "<=", ">=", "==", "!="];

    private int position;
    private string token = "",
        previous = "";

    public static bool IsNameLetter(char letter) => char.IsAsciiLetterOrDigit(letter) || letter == '_';

    public Expr Read()
    {
        Take();
        var value = Sum();
        return token == "" ? value : throw Unexpected();
    }

    private static bool IsArithmetic(string mark) => mark is "+" or "-" or "*" or "/";

    private static bool IsInChain(string mark) => mark is "^" or "**" or "<" or "<=" or ">" or ">=" or "==" or "!=";

    private static Expr Compare(string mark, Expr left, Expr right) =>
        Operators.Number(
            mark switch
            {
                "<" => Expr.Apply(Function.Less, left, right),
                "<=" => Expr.Apply(Function.LessOrEqual, left, right),
                ">" => Expr.Apply(Function.Greater, left, right),
                ">=" => Expr.Apply(Function.GreaterOrEqual, left, right),
                "==" => Operators.Equal(left, right),
                _ => Operators.Unequal(left, right),
            }
        );

    private InputException Error(string message) => scope.File.Error(line.Number, message);

    private InputException Unexpected() =>
        Error(
            token == ""
                ? $"The formula {SourceFile.Quote(line.Text)} stops short. Add the missing number, name or bracket."
                : $"{SourceFile.Quote(token)} does not belong here in {SourceFile.Quote(line.Text)}. Remove it, or add the missing operator or bracket."
        );

    private string Take()
    {
        scope.Spend(line.Number);
        string text = line.Text;
        int Skip(int from, Func<char, bool> holds)
        {
            while (from < text.Length && holds(text[from]))
            {
                from++;
            }

            return from;
        }

        int start = Skip(position, char.IsWhiteSpace);
        position = Skip(start, letter => char.IsAsciiDigit(letter) || letter == '.');
        if (position == start)
        {
            position = Skip(start, IsNameLetter);
            position += text.AsSpan(start) is ['i' or 'I', '\'', ..] ? 1 : 0;
        }
        else if (text.AsSpan(position) is ['e' or 'E', '+' or '-', >= '0' and <= '9', ..] or ['e' or 'E', >= '0' and <= '9', ..])
        {
            position = Skip(position + 2, char.IsAsciiDigit);
        }

        if (position == start && start < text.Length)
        {
            position += Pairs.Any(pair => text.AsSpan(start).StartsWith(pair)) ? 2 : 1;
        }

        (previous, token) = (token, text[start..position]);
        return previous;
    }

    private void Expect(string word)
    {
        if (!token.Equals(word, StringComparison.OrdinalIgnoreCase))
        {
            throw Unexpected();
        }

        Take();
    }

    private Expr Checked(Expr value) => scope.Bounded(value, line.Number);

    private Expr Combine(Func<IEnumerable<Expr>, Expr> operation, List<Expr> operands) =>
        operands is [var only] ? only
        : Operators.AreTooMany(operands) ? throw Error("The formula has too many operands to compute with. Simplify it.")
        : Checked(operation(operands));

    private Expr Join(Func<Expr, Expr, Expr> logic, Expr left, Expr right) =>
        Checked(Operators.Number(logic(Operators.Condition(left), Operators.Condition(right))));

    private Expr Sum()
    {
        scope.Descend(line.Number);
        List<Expr> terms = [Product()];
        while (token is "+" or "-" or "|")
        {
            if (Take() is "|")
            {
                terms = [Join(Operators.Or, Combine(Expr.Add, terms), Product())];
            }
            else
            {
                terms.Add(previous == "-" ? -Product() : Product());
            }
        }

        scope.Ascend();
        return Combine(Expr.Add, terms);
    }

    private Expr Product()
    {
        List<Expr> factors = [Signed(Chain)];
        while (token is "*" or "/" or "&")
        {
            if (Take() is "&")
            {
                factors = [Join(Operators.And, Combine(Expr.Multiply, factors), Signed(Chain))];
            }
            else
            {
                factors.Add(previous == "/" ? 1 / Signed(Chain) : Signed(Chain));
            }
        }

        return Combine(Expr.Multiply, factors);
    }

    private Expr Signed(Func<Expr> operand)
    {
        bool isNegated = false;
        while (token is "+" or "-")
        {
            isNegated ^= Take() == "-";
        }

        return isNegated ? -operand() : operand();
    }

    private Expr Chain()
    {
        var (before, marks) = (previous, new List<string>());
        var value = Primary();
        while (IsInChain(token))
        {
            marks.Add(token == "**" ? "^" : token);
            Take();
            value = Checked(marks[^1] == "^" ? Expr.Pow(value, Signed(Primary)) : Compare(marks[^1], value, Signed(Primary)));
        }

        if (marks is not ([] or ["^"]) && (marks is not ([_] or ["^", not "^"]) || IsArithmetic(before) || IsArithmetic(token)))
        {
            scope.File.Warn(
                line.Number,
                "XPPAUT takes comparisons and powers first and from the left: a+b<c is a+(b<c), and a^b^c is (a^b)^c. The formula is read in that way.",
                "Add brackets to say what is meant."
            );
        }

        return value;
    }

    private Expr Primary()
    {
        if (token == "(")
        {
            return Arguments() is [var inner]
                ? inner
                : throw Error("A comma stands in brackets that belong to no function. Write decimals with a point.");
        }

        if (token is not [var first, ..] || !(first == '.' || IsNameLetter(first)))
        {
            throw Unexpected();
        }

        string word = Take();
        return first == '.' || char.IsAsciiDigit(first) ? Number(word)
            : token == "(" ? Checked(Call(word))
            : locals.GetValueOrDefault(word) ?? scope.Find(word, line.Number);
    }

    private Expr Number(string digits) =>
        double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? Rationals.FromShortestDecimal(value)
            : throw Error($"{SourceFile.Quote(digits)} is not a number, or is too large. Keep numbers below 1e308.");

    private List<Expr> Arguments()
    {
        Expect("(");
        List<Expr> arguments = [Sum()];
        while (token == ",")
        {
            Take();
            arguments.Add(Sum());
        }

        Expect(")");
        return arguments;
    }
}
