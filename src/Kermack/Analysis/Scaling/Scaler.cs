using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Algebra.Polynomials;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Conservation;
using Kermack.Analysis.Infection;
using Kermack.Models;

namespace Kermack.Analysis.Scaling;

/// <summary>The steps of a scaling: symmetries, scales, groups, names, the check, and the new model.</summary>
internal sealed class Scaler
{
    /// <summary>A model with more states or parameters than this is scaled without R0, and in one way only.</summary>
    public const int MostForChoices = 30;

    /// <summary>Equations with R0 as a group may be a third longer, and still be preferred.</summary>
    private const double DiscountForR0 = 0.75;

    /// <summary>A longer R0 is not tried as a group: the equations would have to spell it out.</summary>
    private const int LongestR0 = 120;

    private readonly Subject subject;
    private readonly Dynamics dynamics;
    private readonly Symmetries symmetries;
    private readonly Reproduction? reproduction;
    private readonly ReproductionGroup r0;
    private readonly Scales scales;
    private readonly Rescaling rescaling;
    private readonly List<Group> wanted;
    private readonly Symbol[] parameters;
    private readonly bool isSmall;
    private readonly bool hasChosenScales;

    public Scaler(Subject subject, Func<Conserved> conserved, Func<Reproduction?> reproduce, ScalingChoices choices)
    {
        var model = subject.Model;
        var ring = new PolynomialRing(model.Parameters.Select(each => each.Symbol).OrderBy(name => char.IsUpper(name.Name[0])));
        (this.subject, dynamics) = (subject, Dynamics.Of(model));
        parameters = [.. dynamics.Fixed.OrderBy(ring.IndexOf)];
        isSmall = Math.Max(subject.States.Count, parameters.Length) <= MostForChoices;
        symmetries = new Symmetries(model, dynamics, ring);
        reproduction = isSmall ? WorkBudget.Apart(reproduce) : null;
        r0 = new ReproductionGroup(subject, reproduction, dynamics);

        bool needsTotals = !choices.IsEmpty || !subject.States.All(symmetries.IsPure);
        Law[] laws = needsTotals ? [.. WorkBudget.Apart(conserved).Laws.Where(IsLastingTotal)] : [];
        var chosen = choices.ReadScales(subject, dynamics, symmetries, laws);
        hasChosenScales = chosen.Count > 0;
        scales = new Scales(subject, dynamics, symmetries, laws, reproduction, chosen);
        wanted = choices.ReadGroups(subject, dynamics, laws, scales);
        rescaling = new Rescaling(subject, dynamics, scales, laws, ring);
    }

    public ScaledModel? Scale()
    {
        if (Choose() is not { } grouping)
        {
            return null;
        }

        Group[] changed = [.. Dynamics.Changed(subject.Model).Select(name => new Group(name, name / scales.Of(name), name))];
        var all = r0.Recognised([.. grouping.Used, .. changed]);
        var names = new GroupNames(subject.Model, [.. all.Select(group => group.Wanted).OfType<Symbol>()]);
        var renamed = all.ToDictionary(group => group.Name, Expr (group) => names.For(group, all.Count));
        Group[] groups = [.. all.Select(group => Described(group) with { Name = (Symbol)renamed[group.Name] })];

        // A parameter that events change is a variable of the check, as a state is.
        var tidy = Tidied(grouping.Equations);
        var standing = new ScalingCheck(subject, dynamics, scales, rescaling.TotalOf).Of(
            tidy,
            grouping.Used.ToDictionary(group => group.Name, group => group.Formula)
        );
        if (standing == Standing.NotFound)
        {
            return new ScaledModel { Standing = standing, Reason = "the scaled equations failed their check" };
        }

        Expr? InGroups(Expr formula) =>
            grouping.Basis.Express(formula) is { } form && form.Symbols.All(renamed.ContainsKey)
                ? form.Substitute(renamed)
                : null;

        var variables = changed.ToDictionary(group => group.Name, group => renamed[group.Name]);
        var builder = new ScaledModelBuilder(subject, dynamics, scales, rescaling.TotalOf, names, variables, InGroups);
        var equations = tidy.Map(formula => formula.Substitute(renamed));
        int bound = parameters.Length - symmetries.Rank(scales.Positive) + changed.Length;
        return new ScaledModel
        {
            Model = builder.Build(equations, groups, Hints(equations), Title()),
            Scales = subject.States.Prepend(Symbol.Time).ToDictionary(name => name, scales.Of),
            Groups = groups,
            Settings = builder.Settings,
            Before = parameters.Length + changed.Length,
            Fewest = Math.Min(bound, groups.Length),
            Invariants = isSmall ? symmetries.Invariants(parameters) : [],
            StartSetsReproduction =
                changed.Length == 0
                && !groups.Any(group => group.Kind == GroupKind.Reproduction)
                && r0.Formula is { } formula
                && (!symmetries.IsPure(formula) || !formula.Symbols.All(scales.Uses))
                && InGroups(formula) is null,
            Totals = rescaling.Totals,
            Standing = standing,
            Reason = standing == Standing.Proved ? null : "the scaled equations were checked only at sample points",
            Notes = [.. Caveats(grouping, groups.Length, bound)],
        };
    }

    /// <summary>A plain sum of states that is conserved at all values of the parameters, and that no event changes.</summary>
    private bool IsLastingTotal(Law law) =>
        law.Sum.Terms.All(term => term is Symbol)
        && LawScope.HoldsAtAllValues(subject, law)
        && !LawScope.IsChangedByEvents(subject, law.Sum)
        && !law.Total.ContainsAny(Dynamics.Changed(subject.Model).ToHashSet());

    /// <summary>The fewest groups; then the model's own parameters, if they will do; then the shortest equations.</summary>
    private Grouping? Choose()
    {
        // Under the user's own scales a group need not be an invariant, but then the scaled equations must give it.
        foreach (var group in wanted.Where(group => !symmetries.IsPure(group.Formula)))
        {
            _ = rescaling.ByParameters([]).Basis.Express(group.Formula)
                ?? throw ScalingChoices.NotDimensionless(group, symmetries, dynamics);
        }

        bool offersR0 =
            r0.Formula is { } formula
            && Simplifier.Length(formula) <= LongestR0
            && formula.Symbols.All(scales.Uses)
            && wanted.All(group => group.Name != r0.Name)
            && (hasChosenScales || (symmetries.IsPure(formula) && !parameters.All(symmetries.IsPure)));
        Func<Grouping?>[] ways =
        [
            () => offersR0 ? rescaling.ByCoefficients(wanted, r0.Group, r0.Transmission()) : null,
            () => rescaling.ByParameters(wanted),
            () => isSmall ? rescaling.ByCoefficients(wanted, null, []) : null,
        ];
        return ways.Select(way => WorkBudget.Within(isSmall ? Budgets.Formula : Budgets.Question, way))
            .OfType<Grouping>()
            .OrderBy(grouping => grouping.Used.Count)
            .ThenBy(grouping => !grouping.Used.All(group => group.Formula is Symbol))
            .ThenBy(grouping => grouping.Length * (grouping.Used.Any(group => group.Wanted == r0.Name) ? DiscountForR0 : 1))
            .FirstOrDefault();
    }

    private Group Described(Group group) =>
        group.Kind == GroupKind.Reproduction ? group : group.Classified(symmetries, isSmall ? subject.States : []);

    /// <summary>With each coefficient in its shortest form, and ahead of the states that it multiplies.</summary>
    private Dynamics Tidied(Dynamics equations)
    {
        var simplifier = new Simplifier(symmetries.Ring);
        return !isSmall
            ? equations
            : equations.Map(formula => equations.WithCoefficients(formula, each => simplifier.Simplify(each)));
    }

    /// <summary>The model's own, with what was inferred from it: the form of the scaled equations may show less.</summary>
    private InfectionHints Hints(Dynamics equations)
    {
        var (own, structure) = (subject.Model.Infection, reproduction?.Structure);
        bool hasDifference = equations
            .Coefficients()
            .Any(coefficient =>
                coefficient
                    .Nodes()
                    .Any(node =>
                        node is Sum && node.Terms.Any(term => term.Coefficient.IsNegative) && !node.Terms.Any(term => term.IsOne)
                    )
            );
        return !isSmall
            ? own
            : own with
            {
                Infected = structure?.Infected ?? [],
                NewInfections =
                    structure is null || !hasDifference
                        ? own.NewInfections
                        :
                        [
                            .. structure
                                .Infected.Zip(structure.NewInfections, (state, rate) => new Assignment(state, rate))
                                .Where(each => !each.Value.IsZero),
                        ],
            };
    }

    private string Title() =>
        $"{(subject.Model.Title ?? subject.Model.Name).TrimEnd('.')}. Scaled"
        + (scales.Of(Symbol.Time).IsOne ? "" : $", with time in units of {scales.Of(Symbol.Time)}")
        + string.Concat(rescaling.Totals.Select(law => $"; {law.Sum} must start at 1"))
        + ".";

    private IEnumerable<string> Caveats(Grouping grouping, int count, int fewest)
    {
        if (count > fewest)
        {
            yield return $"{(hasChosenScales ? "Other scales" : "Other groups")} would leave fewer parameters: {fewest}.";
        }

        if (
            wanted.Select(group => group.Name).Except(grouping.Used.Select(group => group.Wanted)).ToList() is { Count: > 0 } idle
        )
        {
            yield return $"The scaled equations do not need {Prose.List(idle)}.";
        }

        if (
            grouping.Used.Count > parameters.Length - symmetries.Rank(parameters)
            && symmetries.Rank(parameters) > symmetries.Rank(scales.Positive)
        )
        {
            var barred = parameters.Except(scales.Positive).Where(name => !symmetries.IsPure(name));
            yield return $"A scale must be positive, so {Prose.List(barred)} cannot be one.";
        }
    }
}
