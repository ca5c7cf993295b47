using Kermack.Algebra.Expressions;
using Kermack.Formats.Drafts;
using Kermack.Language;
using Kermack.Language.Diagnostics;

namespace Kermack.Formats.Xpp;

internal enum XppKind
{
    State,
    Parameter,
    Number,
    Derived,
    Fixed,
    Auxiliary,
}

/// <summary>The names of an XPPAUT file. Case does not matter, and each keeps the spelling of its declaration.</summary>
internal sealed class XppScope(Draft draft)
{
    private readonly Dictionary<string, Variable> variables = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<Symbol, (XppKind Kind, int Place)> places = [];
    private readonly List<Symbol>[] kinds = [.. Enum.GetValues<XppKind>().Select(_ => new List<Symbol>())];
    private int depth,
        tokens;

    public SourceFile File => draft.File;

    public Dictionary<string, (string[] Arguments, XppLine Body)> Functions { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>What the file's t stands for.</summary>
    public Expr Time { get; set; } = Symbol.Time;

    public bool Has(string name) => variables.ContainsKey(name);

    public XppKind? KindOf(Symbol name) => places.TryGetValue(name, out var place) ? place.Kind : null;

    public Variable Declare(string name, XppKind kind, int line)
    {
        if (name.ToLowerInvariant() is "t" or "pi")
        {
            throw File.Error(line, $"{name} is built in, and cannot be declared. Choose another name.");
        }

        if (variables.TryGetValue(name, out var other))
        {
            throw File.Error(
                line,
                $"{name} is already declared on line {other.Line}, and case does not matter in XPPAUT. Rename one of the two."
            );
        }

        var variable = variables[name] = draft.Add(new Variable(draft.Names.Fresh(name), line));
        if (variable.Symbol.Name != name)
        {
            draft.Rename(name, variable);
        }

        places[variable.Symbol] = (kind, kinds[(int)kind].Count);
        kinds[(int)kind].Add(variable.Symbol);
        return variable;
    }

    public Expr Read(XppLine formula) => new XppFormula(this, formula, new(StringComparer.OrdinalIgnoreCase)).Read();

    public Expr Find(string name, int line) =>
        name.ToLowerInvariant() switch
        {
            "t" => Time,
            "pi" => Expr.Pi,
            "int" when !Has(name) => throw File.Error(
                line,
                "Volterra integrals (int) are not supported. Model the memory as a chain of stages."
            ),
            _ => Variable(name, line).Symbol,
        };

    public Variable Variable(string name, int line) =>
        variables.GetValueOrDefault(name)
        ?? throw File.Error(
            line,
            $"{SourceFile.Quote(name)} is not declared. "
                + (
                    Spelling.Nearest(name, variables.Keys) is { } nearest
                        ? $"Did you mean {nearest}?"
                        : "Declare it with par, or give it an equation."
                )
        );

    /// <summary>A formula at the declared values; NaN if it holds anything but parameters and numbers.</summary>
    public double AsDeclared(Expr formula) =>
        formula.Evaluate(name =>
            KindOf(name) is XppKind.Parameter or XppKind.Number
                ? draft.Variables[name].Start?.Evaluate() ?? double.NaN
                : double.NaN
        );

    /// <summary>The end of a sum, or the length of a shift.</summary>
    public int Whole(Expr formula, int line) =>
        formula.Symbols.All(name => KindOf(name) == XppKind.Number)
        && AsDeclared(formula) is var value
        && Math.Abs(value) <= Limits.ExpandedSize
            ? (int)value
            : throw File.Error(
                line,
                $"sum and shift are supported only with fixed whole numbers up to {Limits.ExpandedSize:N0}. Write the number, or declare it with number."
            );

    /// <summary>The name that is declared so many places after another of its kind.</summary>
    public Symbol Shifted(Symbol first, int by, int line) =>
        (places.TryGetValue(first, out var place) ? kinds[(int)place.Kind].ElementAtOrDefault(place.Place + by) : null)
        ?? throw File.Error(line, $"shift({first}, {by}) runs past the names of its kind. Shorten the shift.");

    public void Spend(int line)
    {
        if (++tokens > Limits.ExpandedSize)
        {
            throw File.Error(
                line,
                $"With functions and sums written out, the formulas have more than {Limits.ExpandedSize:N0} parts. Simplify them."
            );
        }
    }

    public void Descend(int line)
    {
        if (++depth > Limits.Nesting)
        {
            throw File.Error(
                line,
                $"The formula is nested more than {Limits.Nesting} deep. Remove needless brackets, and check that no function calls itself."
            );
        }
    }

    public void Ascend() => depth--;

    public Expr Bounded(Expr formula, int line) =>
        Operators.Excess(formula) is { } excess ? throw File.Error(line, $"The formula {excess}. Simplify it.") : formula;
}
