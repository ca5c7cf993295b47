using Kermack.Algebra.Expressions;
using Kermack.Language.Diagnostics;

namespace Kermack.Language.Syntax;

// Numbers, names, calls and brackets.
internal sealed partial class FormulaParser
{
    /// <summary>The mistake of a token that cannot follow a whole formula.</summary>
    public AbandonedStatementException Unexpected()
    {
        var token = cursor.Current;
        Ambiguities.CheckComma(cursor);
        return token switch
        {
            { Closes: true } => cursor.Fail(
                Mistake.UnbalancedBracket,
                token.Place,
                $"This {token.Text} closes nothing.",
                "Remove it, or add the bracket that opens it."
            ),
            { Text: "'" } => cursor.Fail(
                Mistake.UnsupportedDerivative,
                token.Place,
                "A derivative cannot be used inside a formula.",
                "Write out the rate that it stands for. If the prime is part of a name, rename it: β' as β1."
            ),
            { Text: "%" } => cursor.Fail(
                Mistake.StrayCharacter,
                token.Place,
                "% is neither an operator nor the start of a comment.",
                $"For a percentage write {cursor.Previous.Text}/100. Start a comment with #."
            ),
            { Text: "=" or "==" } => cursor.Fail(
                Mistake.UnreadableStatement,
                token.Place,
                "A statement has only one =.",
                "Put each statement on a line of its own, or ; between them."
            ),
            _ => cursor.Fail(
                Mistake.UnreadableFormula,
                token.Place,
                $"The formula cannot go on with {cursor.Quote(token.Place)}.",
                "Remove it, or put an operator in its place."
            ),
        };
    }

    private Formula Primary()
    {
        var token = cursor.Current;
        if (token.IsNumber)
        {
            Ambiguities.CheckNumber(cursor);
            return new NumberSyntax(cursor.TakeNumber(), token.Place);
        }

        if (token.IsName)
        {
            return AtTotal ? Total()
                : AtTable ? Table()
                : BuiltIns.Contains(token.Text) && cursor.Peek(1).Opens ? Call()
                : Name();
        }

        if (token.Opens)
        {
            cursor.Take();
            var inner = Nested(Disjunction);
            if (token.Text == "[" && cursor.Current.Text == ",")
            {
                return List(token, inner);
            }

            Close(token);
            return inner with { Place = cursor.Since(token.Place) };
        }

        if (cursor.Accept("√"))
        {
            return Root(Nested(Primary), token.Place);
        }

        throw cursor.AtEnd
            ? cursor.Fail(Mistake.UnreadableFormula, token.Place, "The formula stops short.", "Add the missing number or name.")
            : cursor.Fail(
                Mistake.UnreadableFormula,
                token.Place,
                $"A number, a name or a bracket is needed here, not {cursor.Quote(token.Place)}.",
                "Add what is missing, or remove this."
            );
    }

    private Formula Name()
    {
        var token = cursor.Take();
        var name = NameSyntax.Of(token);
        var (open, first) = (cursor.Current, cursor.Peek(1));
        CheckSubscripts(token);
        if (open.Text != "(")
        {
            return name;
        }

        if (first.Text is "t" or "0" && cursor.Peek(2).Text == ")")
        {
            cursor.Position += 3;
            var whole = cursor.Since(token.Place);
            return first.Text == "t"
                ? name with
                {
                    Place = whole,
                    Argument = cursor.Since(open.Place),
                }
                : new InitialSyntax(name, whole);
        }

        Ambiguities.CheckCall(cursor);
        var argument = open.Place.To(cursor.Peek(cursor.Closing(0)).Place);
        return name with { Argument = argument, ArgumentIsTime = first.Text == "t" };
    }

    private Formula Call()
    {
        var (name, open) = (cursor.Take(), cursor.Take());
        var function = BuiltIns.Find(name.Text);
        var arguments = new List<Formula>();
        while (arguments.Count == 0 ? !cursor.Current.Closes : cursor.Accept(","))
        {
            var argument = Nested(Disjunction);
            arguments.Add(function == Function.If && arguments.Count == 0 ? RequireCondition(argument) : argument);
        }

        Close(open);
        var (fits, wanted, form) = function switch
        {
            Function.If => (arguments.Count == 3, "three arguments", "condition, value where it holds, value elsewhere"),
            Function.Min or Function.Max => (arguments.Count >= 2, "two or more arguments", "a, b"),
            _ => (arguments.Count == 1, "one argument", "x"),
        };
        if (!fits)
        {
            throw cursor.Fail(
                Mistake.BadCall,
                cursor.Since(name.Place),
                $"{name.Text} takes {wanted}, not {arguments.Count}.",
                $"Write {name.Text}({form}). Decimals take a point, not a comma."
            );
        }

        return function is { } known
            ? new CallSyntax(known, arguments, cursor.Since(name.Place))
            : Root(arguments[0], name.Place);
    }

    private PowerSyntax Root(Formula radicand, Place start) =>
        new(radicand, new NumberSyntax(Expr.Half.Value, start), cursor.Since(start));

    private void Close(Token open)
    {
        string closer = open.Text switch
        {
            "(" => ")",
            "[" => "]",
            _ => "}",
        };
        if (cursor.Accept(closer))
        {
            return;
        }

        throw cursor.AtEnd || cursor.Current.Closes
            ? cursor.Fail(
                Mistake.UnbalancedBracket,
                open.Place,
                $"The bracket {open.Text} is never closed.",
                $"Add {closer} where it ends."
            )
            : Unexpected();
    }
}
