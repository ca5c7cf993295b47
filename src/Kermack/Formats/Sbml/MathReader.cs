using System.Xml.Linq;
using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Formats.Drafts;
using Kermack.Language;

namespace Kermack.Formats.Sbml;

/// <summary>Reads the MathML of SBML. Function definitions are written out where they are called.</summary>
/// <param name="document">The file.</param>
/// <param name="global">What an identifier of the model stands for; null if there is none such.</param>
/// <param name="rateOf">The rate of change of a name.</param>
internal sealed class MathReader(SbmlDocument document, Func<string, Expr?> global, Func<Symbol, Expr> rateOf)
{
    public const string Symbols = "http://www.sbml.org/sbml/symbols/";

    /// <summary>The value that SBML Level 3 fixes.</summary>
    private const double Avogadro = 6.02214179e23;

    private readonly Dictionary<string, XElement> functions = [];
    private int depth,
        operations;

    public void Define(string name, XElement definition) => functions[name] = definition;

    /// <summary>The formula in an element's <c>math</c>; null if there is none, which Level 3 Version 2 allows.</summary>
    public Expr? Read(XElement? holder, IReadOnlyDictionary<string, Expr>? locals = null) =>
        Content(holder) is { } content ? Value(content, name => locals?.GetValueOrDefault(name) ?? global(name)) : null;

    private static string Kind(XElement element) => element.Name.LocalName;

    private static string? SymbolOf(XElement element) =>
        Kind(element) == "csymbol"
            ? (SbmlDocument.Text(element, "definitionURL") ?? "").Replace(Symbols, "", StringComparison.Ordinal)
            : null;

    private static XElement Bare(XElement element) =>
        Kind(element) == "semantics" && element.Elements().FirstOrDefault() is { } inner ? Bare(inner) : element;

    private static Expr Chain(Expr[] operands, Func<Expr, Expr, Expr> relation) =>
        Operators.Number(operands.Zip(operands.Skip(1), relation).Aggregate((Expr)Expr.One, Operators.And));

    private static Expr Chain(Expr[] operands, Function comparison) => Chain(operands, (x, y) => Expr.Apply(comparison, x, y));

    private static Expr Logic(Expr[] operands, Expr none, Func<Expr, Expr, Expr> join) =>
        Operators.Number(operands.Select(Operators.Condition).Aggregate(none, join));

    private XElement? Content(XElement? holder) =>
        holder is not null && document.Child(holder, "math") is { HasElements: true } math ? Only(math) : null;

    private XElement Only(XElement parent) =>
        parent.Elements().ToList() is [var only]
            ? Bare(only)
            : throw document.Error(parent, $"<{Kind(parent)}> must hold exactly one formula.");

    private Expr Value(XElement element, Func<string, Expr?> scope)
    {
        if (++depth > SbmlDocument.DeepestNesting || ++operations > Limits.ExpandedSize)
        {
            throw document.Error(
                element,
                $"With functions written out, the formulas are nested more than {SbmlDocument.DeepestNesting} deep or have more than "
                    + $"{Limits.ExpandedSize:N0} operations. Check that no function calls itself."
            );
        }

        element = Bare(element);
        var value = (SymbolOf(element) ?? Kind(element)) switch
        {
            "cn" => Number(element),
            "ci" => scope(element.Value.Trim())
                ?? throw document.Error(
                    element,
                    $"{SourceFile.Quote(element.Value)} is not declared, or has no value that a formula could use here."
                ),
            "time" => Symbol.Time,
            "avogadro" => Rationals.FromShortestDecimal(Avogadro),
            "true" => Expr.One,
            "false" => Expr.Zero,
            "pi" => Expr.Pi,
            "exponentiale" => Expr.Exp(1),
            "piecewise" => Piecewise(element, scope),
            "apply" when element.HasElements => Apply(element, scope),
            "infinity" or "notanumber" => throw NotFinite(element),
            var other => throw Unsupported(element, other),
        };
        depth--;
        return Operators.Excess(value) is { } excess
            ? throw document.Error(element, $"The formula {excess}. Simplify it.")
            : value;
    }

    private InputException NotFinite(XElement element) =>
        document.Error(
            element,
            "The values infinity (INF) and notanumber (NaN) are not supported in formulas. Use a finite number."
        );

    private InputException Unsupported(XElement element, string name) =>
        document.Error(
            element,
            name == "delay"
                ? "The delay function (a value from an earlier time) is not supported. Model the delay as a chain of stages."
                : $"The MathML {SourceFile.Quote(name)} is not part of SBML core, or has the wrong number of arguments."
        );

    private Expr Number(XElement element)
    {
        string[] parts = string.Concat(element.Nodes().Select(node => node is XElement ? "|" : (node as XText)?.Value))
            .Split('|', StringSplitOptions.TrimEntries);
        Expr Exact(string text) =>
            SbmlDocument.ParseNumber(text) is not { } value
                ? throw document.Error(element, $"\"{SourceFile.Quote(text)}\" is not a number.")
            : double.IsFinite(value) ? Rationals.FromShortestDecimal(value)
            : throw NotFinite(element);

        return (SbmlDocument.Text(element, "type") ?? "real", parts) switch
        {
            _ when SbmlDocument.Text(element, "base") is not (null or "10") => throw document.Error(
                element,
                "Only numbers in base 10 are supported."
            ),
            ("real" or "integer", [var only]) => Exact(only),
            ("e-notation", [var mantissa, var exponent]) => Exact($"{mantissa}e{exponent}"),
            ("rational", [var above, var below]) => Exact(above) / Exact(below),
            _ => throw document.Error(element, "This <cn> is not a real, integer, e-notation or rational number."),
        };
    }

    private Expr Piecewise(XElement element, Func<string, Expr?> scope)
    {
        // Tools fill the place of a missing otherwise with NaN, which is what it means.
        Expr Branch(XElement value) => Kind(value) == "notanumber" ? Operators.NoValue : Value(value, scope);
        return document
            .Allow(element, "piece", "otherwise")
            .Where(part => Kind(part) == "piece")
            .Reverse()
            .Aggregate(
                document.Child(element, "otherwise") is { } otherwise ? Branch(Only(otherwise)) : Operators.NoValue,
                (rest, piece) =>
                    piece.Elements().ToList() is not [var value, var condition]
                        ? throw document.Error(piece, "<piece> must hold a value and a condition.")
                    : rest.Depth > Limits.ExpandedDepth
                        ? throw document.Error(element, $"<piecewise> has more than {Limits.ExpandedDepth} pieces.")
                    : Expr.If(Operators.Condition(Value(condition, scope)), Branch(value), rest)
            );
    }

    private Expr Apply(XElement element, Func<string, Expr?> scope)
    {
        var head = Bare(element.Elements().First());
        string name = SymbolOf(head) ?? Kind(head);
        string? qualifier = name switch
        {
            "root" => "degree",
            "log" => "logbase",
            _ => null,
        };
        Expr[] operands =
        [
            .. element.Elements().Skip(1).Where(part => Kind(part) != qualifier).Select(part => Value(part, scope)),
        ];
        var given = qualifier is not null && document.Child(element, qualifier) is { } part ? Value(Only(part), scope) : null;
        if (Operators.AreTooMany(operands) || (name is "and" or "or" or "xor" && operands.Length > Limits.ExpandedDepth))
        {
            throw document.Error(element, "The formula has too many operands to compute with. Simplify it.");
        }

        return (name, operands) switch
        {
            ("ci", _) => Call(head, operands),
            ("rateOf", [var target]) => target is Symbol moving ? rateOf(moving)
            : target.Symbols.Count == 0 ? Expr.Zero
            : throw document.Error(element, "rateOf takes a name, not a formula."),
            ("plus", _) => Expr.Add(operands),
            ("times", _) => Expr.Multiply(operands),
            ("minus", [var x]) => -x,
            ("minus", [var x, var y]) => x - y,
            ("divide", [var x, var y]) => x / y,
            ("power", [var x, var y]) => x == Expr.Exp(1) ? Expr.Exp(y) : Expr.Pow(x, y),
            ("root", [var x]) => Expr.Pow(x, 1 / (given ?? 2)),
            ("log", [var x]) => given is null || given == 10 ? Expr.Apply(Function.Log10, x) : Expr.Log(x) / Expr.Log(given),
            ("quotient", [var x, var y]) => Operators.Truncate(x / y),
            ("rem", [var x, var y]) => x - y * Operators.Truncate(x / y),
            ("min", [_, ..]) => Expr.Apply(Function.Min, operands),
            ("max", [_, ..]) => Expr.Apply(Function.Max, operands),
            ("eq", _) => Chain(operands, Operators.Equal),
            ("neq", [_, _]) => Chain(operands, Operators.Unequal),
            ("lt", _) => Chain(operands, Function.Less),
            ("leq", _) => Chain(operands, Function.LessOrEqual),
            ("gt", _) => Chain(operands, Function.Greater),
            ("geq", _) => Chain(operands, Function.GreaterOrEqual),
            ("and", _) => Logic(operands, Expr.One, Operators.And),
            ("or", _) => Logic(operands, Expr.Zero, Operators.Or),
            ("xor", _) => Logic(operands, Expr.Zero, (x, y) =>
                Operators.Or(Operators.And(x, Operators.Not(y)), Operators.And(Operators.Not(x), y))
            ),
            ("not", [var x]) => Operators.Number(Operators.Not(Operators.Condition(x))),
            ("implies", [var x, var y]) => Operators.Number(
                Operators.Or(Operators.Not(Operators.Condition(x)), Operators.Condition(y))
            ),
            (_, [var x]) when Operators.Unary(name, x) is { } value => value,
            _ => throw Unsupported(head, name),
        };
    }

    private Expr Call(XElement head, Expr[] arguments)
    {
        string name = head.Value.Trim();
        if (
            Content(functions.GetValueOrDefault(name)) is not { Name.LocalName: "lambda" } lambda
            || lambda.Elements().Where(part => Kind(part) != "bvar").ToList() is not [var body]
        )
        {
            throw document.Error(head, $"The function {SourceFile.Quote(name)} has no definition.");
        }

        string[] names = [.. lambda.Elements().Where(part => Kind(part) == "bvar").Select(bound => Only(bound).Value.Trim())];
        return names.Length == arguments.Length
            ? Value(body, used => Array.IndexOf(names, used) is >= 0 and int place ? arguments[place] : null)
            : throw document.Error(head, $"The function {name} takes {names.Length} arguments, and is given {arguments.Length}.");
    }
}
