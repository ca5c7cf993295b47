using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Algebra.Polynomials;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Conservation;

namespace Kermack.Analysis.Scaling;

/// <summary>The scaled equations in one set of groups. The groups go by their stand-ins.</summary>
internal sealed record Grouping(GroupBasis Basis, Dynamics Equations)
{
    /// <summary>The groups that the equations hold.</summary>
    public IReadOnlyList<Group> Used { get; } =
        Equations.Fixed.ToHashSet() is var names ? [.. Basis.Groups.Where(group => names.Contains(group.Name))] : [];

    public int Length => Equations.Formulas.Sum(Simplifier.Length) + Used.Sum(group => group.Length) / 2;
}

/// <summary>Writes the equations in the chosen scales, with groups for their parameters.</summary>
internal sealed class Rescaling
{
    private readonly Subject subject;
    private readonly PolynomialRing ring;
    private readonly Dynamics template;

    // What each fixed name of the template becomes in the new units.
    private readonly Dictionary<Symbol, Expr> scaled;

    public Rescaling(Subject subject, Dynamics dynamics, Scales scales, IReadOnlyList<Law> laws, PolynomialRing ring)
    {
        (this.subject, this.ring) = (subject, ring);
        scaled = dynamics.Fixed.ToDictionary(name => name, name => name / scales.Of(name));

        bool IsUnit(Law law) =>
            law
                .Sum.Terms.Cast<Symbol>()
                .All(state => ring.TryConvert(scales.Of(state) - subject.Notation.Plain(law.Total)) is { IsZero: true });
        var nodes = laws.Count == 0 ? [] : subject.Rates.SelectMany(rate => rate.Nodes()).ToHashSet();
        Totals = [.. laws.Where(law => law.Sum is Sum && nodes.Contains(law.Sum) && IsUnit(law))];

        // A scale that no symmetry gives, such as 1/μ beside cos(2πt), is put in by the chain rule.
        var stretches = new Dictionary<Symbol, Expr>();
        foreach (var name in subject.States.Prepend(Symbol.Time).Where(name => scales.Of(name) != scales.Units.Of(name)))
        {
            var stretch = new Symbol("#" + name.Name);
            (stretches[name], scaled[stretch]) = (stretch, scales.Of(name) / scales.Units.Of(name));
        }

        Expr Stretch(Symbol name) => stretches.GetValueOrDefault(name, Expr.One);
        var inner = dynamics.Map(formula =>
            formula
                .Replace(node => TotalOf(node) is not null ? Expr.One : null)
                .Substitute(name => stretches.TryGetValue(name, out var stretch) ? stretch * name : null)
        );
        template =
            stretches.Count == 0
                ? inner
                : inner with
                {
                    Rates =
                    [
                        .. subject.States.Zip(inner.Rates, (state, rate) =>
                            Expr.Add(rate.Terms.Select(term => Stretch(Symbol.Time) / Stretch(state) * term))
                        ),
                    ],
                };
    }

    /// <summary>The conserved sums in the equations that are their states' unit, and so become one.</summary>
    public IReadOnlyList<Law> Totals { get; }

    /// <summary>The value of a node that is one of the <see cref="Totals"/>; null for any other.</summary>
    public Expr? TotalOf(Expr node) =>
        Totals.Count > 0
        && node is Sum or Symbol
        && subject.Model.Expand(node) is Sum sum
        && Totals.FirstOrDefault(law => law.Sum == sum) is { } total
            ? subject.Notation.Plain(total.Total)
            : null;

    /// <summary>
    /// With the coefficients as groups, the simplest first. Parameters that occur only together then share one.
    /// </summary>
    public Grouping ByCoefficients(IEnumerable<Group> wanted, Group? reproduction, HashSet<Symbol> last)
    {
        var basis = Start(wanted);
        _ = reproduction is null ? null : basis.TryAdd(reproduction.Formula, reproduction.Source, reproduction.Name);
        var ranked = template
            .Coefficients()
            .CountBy(coefficient => coefficient)
            .OrderBy(each => each.Key.ContainsAny(last))
            .ThenBy(each => Simplifier.Length(each.Key))
            .ThenByDescending(each => each.Value);
        var forms = ranked.ToDictionary(each => each.Key, each => basis.Include(each.Key.Substitute(scaled), Source(each.Key)));
        return new Grouping(
            basis,
            template.Map(formula => template.WithCoefficients(formula, coefficient => forms[coefficient]))
        );
    }

    /// <summary>
    /// With each parameter in its unit as a group. The equations keep their form, and no coefficient is multiplied out.
    /// </summary>
    public Grouping ByParameters(IEnumerable<Group> wanted)
    {
        var basis = Start(wanted);
        var forms = template.Fixed.ToDictionary(name => name, name => basis.Include(scaled[name], Source(name)));
        return new Grouping(basis, template.Map(formula => formula.Substitute(forms)));
    }

    private static Expr Source(Expr coefficient) =>
        coefficient.Substitute(name => PolynomialRing.IsFresh(name) ? Expr.One : null);

    private GroupBasis Start(IEnumerable<Group> wanted)
    {
        var basis = new GroupBasis(subject, ring);
        foreach (var group in wanted)
        {
            if (basis.TryAdd(group.Formula, group.Source, group.Name) is null)
            {
                throw ScalingChoices.NotIndependent(
                    group,
                    basis
                        .Express(group.Formula)
                        ?.Substitute(name => basis.Groups.FirstOrDefault(other => other.Name == name)?.Wanted)
                );
            }
        }

        WorkBudget.Spend(template.Formulas.Sum(formula => (long)formula.Size));
        return basis;
    }
}
