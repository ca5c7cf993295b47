using Kermack.Algebra.Expressions;
using Kermack.Algebra.Polynomials;
using Kermack.Analysis.Basis;

namespace Kermack.Analysis.Scaling;

/// <summary>
/// Independent groups, in which other formulas in the parameters can be written. Each new group is solved for one parameter,
/// so a formula depends on the groups alone exactly when no parameter is left in it.
/// </summary>
internal sealed class GroupBasis(Subject subject, PolynomialRing ring)
{
    private readonly Simplifier simplifier = new(ring);
    private readonly OrderedDictionary<Symbol, Group> groups = [];
    private readonly List<(int Variable, RationalFunction Value)> solved = [];
    private readonly Dictionary<Expr, Expr> written = [];

    /// <summary>Their names are stand-ins, which no model can use.</summary>
    public IReadOnlyList<Group> Groups => groups.Values;

    /// <summary>
    /// A formula in the groups so far; null if it needs more, or if that form has no value at the current values.
    /// </summary>
    public Expr? Express(Expr formula)
    {
        if (written.TryGetValue(formula, out var known))
        {
            return known;
        }

        if (Rewrite(formula) is not { } function || !function.Variables.All(IsKnown))
        {
            return null;
        }

        var form = simplifier.Write(function);
        bool isLost =
            double.IsFinite(subject.Values.Number(formula))
            && !double.IsFinite(form.Evaluate(name => subject.Values.Number(groups[name].Formula)));
        return isLost ? null : written[formula] = form;
    }

    /// <summary>A formula in the groups, with one more for itself if it needs that.</summary>
    public Expr Include(Expr formula, Expr source) =>
        Express(formula)
        ?? (written[formula] = TryAdd(formula, source) ?? Register(new Group(NextName(), simplifier.Simplify(formula), source)));

    /// <summary>
    /// Adds a group and gives its stand-in; null if it depends on those before, or cannot be solved for a parameter.
    /// </summary>
    public Symbol? TryAdd(Expr formula, Expr source, Symbol? wanted = null)
    {
        var name = NextName();
        var (form, meaning) = formula is Power { Exponent: Constant { Value.Numerator.IsOne: true } } root
            ? (Expr.Pow(name, 1 / root.Exponent), root.Base)
            : (name, formula);
        if (Rewrite(meaning) is not { } function)
        {
            return null;
        }

        var relation = function - ring.Convert(form);
        var solution = function
            .Variables.Where(variable => !IsKnown(variable))
            .Select(variable => (Variable: variable, Value: relation.SolveFor(variable)!))
            .Where(each => each.Value is not null)
            .OrderBy(each => each.Value.TermCount)
            .FirstOrDefault();
        if (solution.Value is null)
        {
            return null;
        }

        solved.Add(solution);
        return Register(new Group(name, wanted is null ? simplifier.Simplify(formula) : formula, source) { Wanted = wanted });
    }

    private Symbol NextName() => new($"#g{groups.Count}");

    private Symbol Register(Group group)
    {
        groups[group.Name] = group;
        return group.Name;
    }

    private bool IsKnown(int atom) => ring[atom].Symbols.All(groups.ContainsKey);

    private RationalFunction? Rewrite(Expr formula)
    {
        // A call or a root is an atom of its own, unless the groups give all its arguments.
        var inner = formula.Replace(node =>
            node is Call or Power { WholeExponent: null } && node.Symbols.Count > 0
                ? node.Operands.Select(Express).ToArray() is var operands && operands.All(each => each is not null)
                    ? node.WithOperands(operands!)
                    : node
                : null
        );
        return solved.Aggregate(ring.TryConvert(inner), (function, step) => function?.Substitute(step.Variable, step.Value));
    }
}
