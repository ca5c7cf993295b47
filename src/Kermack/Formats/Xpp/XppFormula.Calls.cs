using Kermack.Algebra.Expressions;
using Kermack.Formats.Drafts;

namespace Kermack.Formats.Xpp;

// The built-in functions, and the file's own, which are written out where they are called.
internal sealed partial class XppFormula
{
    private const string Counter = "i'";

    private static Expr Step(Function comparison, Expr x, Expr then, Expr otherwise) =>
        Expr.If(Operators.AgainstZero(comparison, x), then, otherwise);

    private static Expr Angle(Expr y, Expr x) =>
        Step(
            Function.Greater,
            x,
            Expr.Apply(Function.Atan, y / x),
            Expr.If(
                Operators.Unequal(y, 0),
                Step(Function.Less, y, -Expr.Pi / 2, Expr.Pi / 2) - (y.IsZero ? 0 : Expr.Apply(Function.Atan, x / y)),
                Step(Function.Less, x, Expr.Pi, 0)
            )
        );

    private Expr Call(string written)
    {
        string name = written.ToLowerInvariant();
        if (scope.Functions.TryGetValue(name, out var function))
        {
            var given = Arguments();
            return given.Count == function.Arguments.Length
                ? new XppFormula(
                    scope,
                    function.Body,
                    function.Arguments.Zip(given).ToDictionary(StringComparer.OrdinalIgnoreCase)
                ).Read()
                : throw Error($"The function {written} takes {function.Arguments.Length} arguments, and is given {given.Count}.");
        }

        return (name, Arguments()) switch
        {
            ("if", [var condition]) => Expr.If(Operators.Condition(condition), Branch("then"), Branch("else")),
            ("sum", [var from, var to]) => Total(scope.Whole(from, line.Number), scope.Whole(to, line.Number)),
            ("shift", [Symbol first, var by]) => scope.Shifted(first, scope.Whole(by, line.Number), line.Number),
            ("sin" or "cos" or "tan" or "sinh" or "cosh" or "tanh" or "exp" or "ln" or "abs", [var x]) => Operators.Unary(
                name,
                x
            )!,
            ("asin" or "acos" or "atan", [var x]) => Operators.Unary("arc" + name[1..], x)!,
            ("atan2", [var y, var x]) => Angle(y, x),
            ("log", [var x]) => Expr.Log(x),
            ("log10", [var x]) => Expr.Apply(Function.Log10, x),
            ("sqrt", [var x]) => Expr.Sqrt(x),
            ("flr", [var x]) => Expr.Apply(Function.Floor, x),
            ("ceil", [var x]) => Expr.Apply(Function.Ceil, x),
            ("heav", [var x]) => Step(Function.GreaterOrEqual, x, 1, 0),
            ("sign", [var x]) => Step(Function.Greater, x, 1, Step(Function.Less, x, -1, 0)),
            ("not", [_]) when IsInChain(token) => throw Error(
                "XPPAUT applies not to the whole comparison or power that follows it. Add brackets to say what is meant."
            ),
            ("not", [var x]) => Operators.Number(Operators.Not(Operators.Condition(x))),
            ("min", [var x, var y]) => Expr.Apply(Function.Min, x, y),
            ("max", [var x, var y]) => Expr.Apply(Function.Max, x, y),
            ("mod", [var x, var y]) when !(scope.AsDeclared(y) < 0) => x - y * Expr.Apply(Function.Floor, x / y),
            ("mod", [_, _]) => throw Error("mod with a negative divisor is not supported. Use a positive one."),
            ("delay" or "del_shft", _) => throw Error(
                $"{name} (a value from an earlier time) is not supported. Model the delay as a chain of stages."
            ),
            ("ran" or "normal" or "poisson", _) => throw Error(
                $"Random numbers ({name}) are not supported. Use a fixed value, or simulate with --stochastic."
            ),
            ("erf" or "erfc" or "lgamma" or "besselj" or "bessely" or "besseli" or "hom_bcs", _) => throw Error(
                $"The function {name} is not supported. Approximate it with elementary functions."
            ),
            var (_, given) => throw Error(
                $"There is no function {SourceFile.Quote(written)} of {given.Count} argument{(given.Count == 1 ? "" : "s")}. Define it, or for a product put * before the bracket."
            ),
        };
    }

    private Expr Branch(string word)
    {
        Expect(word);
        return Arguments() is [var only] ? only : throw Error($"{word} takes one formula. Write decimals with a point.");
    }

    /// <summary>sum(from, to)of(term). The term is read again for each value of the counter.</summary>
    private Expr Total(int from, int to)
    {
        if (from > to || locals.ContainsKey(Counter))
        {
            throw Error("A sum must run upwards, and cannot hold another. Correct its ends, or write the inner one out.");
        }

        var (start, terms) = ((position, token), new List<Expr>());
        for (int k = from; k <= to; k++)
        {
            ((position, token), locals[Counter]) = (start, k);
            terms.Add(Branch("of"));
        }

        locals.Remove(Counter);
        return Combine(Expr.Add, terms);
    }
}
