using System.Numerics;
using System.Text.Json;
using System.Text.Json.Nodes;
using Kermack.Algebra.Expressions;
using Kermack.Language;

namespace Kermack.Tests.Cases;

/// <summary>Compares output with what a case expects, by the rules in tests/cases/README.md.</summary>
internal sealed class CaseMatcher(double rtol, double atol)
{
    /// <summary>The first way in which the output departs from what is wanted; null if there is none.</summary>
    public string? Difference(JsonNode? wanted, JsonNode? got, string path = "")
    {
        string? Unless(bool matches) => matches ? null : $"{path}: wanted {Show(wanted)}, got {Show(got)}";

        return wanted switch
        {
            JsonObject fields => First(
                fields.Select(field =>
                    field.Key.StartsWith('$') ? Unless(Satisfies(field.Key, field.Value!, got))
                    : got is JsonObject found && found.TryGetPropertyValue(field.Key, out var value)
                        ? Difference(field.Value, value, $"{path}.{field.Key}")
                    : $"{path}.{field.Key}: missing from {Show(got)}"
                )
            ),
            JsonArray items when got is not JsonArray other || other.Count != items.Count => Unless(false),
            JsonArray items when path.StartsWith(".columns", StringComparison.Ordinal) => First(
                items.Select((item, k) => Difference(item, got![k], $"{path}[{k}]"))
            ),
            JsonArray items => Unless(PairOff(items.Count, (w, g) => Difference(items[w], got![g], path) is null)),
            _ when Number(wanted) is { } number => Unless(
                Number(got) is { } value && Math.Abs(value - number) <= atol + rtol * Math.Abs(number)
            ),
            _ when Text(wanted) is { } formula && path.Contains(".formula") => Unless(
                Text(got) is { } other && Agree(formula, other)
            ),
            _ => Unless(JsonNode.DeepEquals(wanted, got)),
        };
    }

    private static bool Satisfies(string test, JsonNode argument, JsonNode? got)
    {
        bool Within(double? value) => value >= (double)argument[0]! && value <= (double)argument[1]!;

        return (test, got) switch
        {
            ("$between", _) => Within(Number(got)),
            ("$count", JsonArray items) => items.Count == (int)argument,
            ("$all_between", JsonArray { Count: > 0 } items) => items.Select(Number).All(Within),
            ("$mean_between", JsonArray { Count: > 0 } items) => Within(items.Average(item => Number(item) ?? double.NaN)),
            _ => false,
        };
    }

    /// <summary>Whether each wanted item can have a fitting item of its own (a matching, by augmenting paths).</summary>
    private static bool PairOff(int count, Func<int, int, bool> fits)
    {
        var owners = new Dictionary<int, int>();
        return Enumerable.Range(0, count).All(wanted => Place(wanted, []));

        bool Place(int wanted, HashSet<int> tried)
        {
            foreach (int item in Enumerable.Range(0, count).Where(item => fits(wanted, item) && tried.Add(item)))
            {
                if (!owners.TryGetValue(item, out int owner) || Place(owner, tried))
                {
                    owners[item] = wanted;
                    return true;
                }
            }

            return false;
        }
    }

    private static bool Agree(string wanted, string got)
    {
        var (left, right) = (FormulaReader.Read(wanted), FormulaReader.Read(got));
        var random = new Random(1);
        return Enumerable
            .Range(0, 6)
            .All(_ =>
            {
                var point = left.Symbols.Union(right.Symbols).ToDictionary(name => name, _ => 0.1 + 0.8 * random.NextDouble());
                var (a, b) = (Evaluate(left, point), Evaluate(right, point));
                return (a - b).Magnitude <= Math.Max(1e-12, 1e-8 * Math.Max(a.Magnitude, b.Magnitude));
            });
    }

    /// <summary>In complex numbers, since a random point may put a negative number under a root.</summary>
    private static Complex Evaluate(Expr formula, Dictionary<Symbol, double> point) =>
        formula switch
        {
            Sum => formula.Terms.Aggregate(Complex.Zero, (sum, term) => sum + Evaluate(term, point)),
            Product => formula.Factors.Aggregate(Evaluate(formula.Coefficient, point), (product, factor) =>
                product * Evaluate(factor, point)
            ),
            Power power when Evaluate(power.Base, point) is var @base => power.WholeExponent is { } whole && @base.Imaginary == 0
                ? Math.Pow(@base.Real, whole)
                : Complex.Pow(new Complex(@base.Real, @base.Imaginary + 0.0), Evaluate(power.Exponent, point)),
            Call { Function: Function.Log } => Complex.Log(Evaluate(formula.Operands[0], point)),
            Call { Function: Function.Exp } => Complex.Exp(Evaluate(formula.Operands[0], point)),
            _ => formula.Evaluate(name => point[name]),
        };

    private static double? Number(JsonNode? node) => node?.GetValueKind() == JsonValueKind.Number ? (double)node : null;

    private static string? Text(JsonNode? node) => node?.GetValueKind() == JsonValueKind.String ? (string?)node : null;

    private static string? First(IEnumerable<string?> differences) =>
        differences.FirstOrDefault(difference => difference is not null);

    private static string Show(JsonNode? node) =>
        (node?.ToJsonString() ?? "null") is var json && json.Length > 300 ? json[..300] : json;
}
