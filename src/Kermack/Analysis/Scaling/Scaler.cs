using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Algebra.Polynomials;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Conservation;
using Kermack.Analysis.Infection;

namespace Kermack.Analysis.Scaling;

/// <summary>The steps of a scaling: symmetries, scales, groups, names, the check, and the new model.</summary>
internal sealed class Scaler
{
    /// <summary>A model with more states or parameters than this is scaled without R0, and in one way only.</summary>
    public const int MostForChoices = 30;

    private readonly Subject subject;
    private readonly Dynamics dynamics;
    private readonly Symmetries symmetries;
    private readonly Reproduction? reproduction;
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

        bool needsTotals = !choices.IsEmpty || !subject.States.All(symmetries.IsPure);
        Law[] laws = needsTotals ? [.. WorkBudget.Apart(conserved).Laws.Where(IsLastingTotal)] : [];
        var chosen = choices.ReadScales(subject, dynamics, symmetries, laws);
        hasChosenScales = chosen.Count > 0;
        scales = new Scales(subject, dynamics, symmetries, laws, reproduction, chosen);
        wanted = choices.ReadGroups(subject, dynamics, symmetries, laws, scales);
        rescaling = new Rescaling(subject, dynamics, scales, laws, ring);
    }

    public ScaledModel? Scale()
    {
        if (Choose() is not { } grouping)
        {
            return null;
        }

        var names = new GroupNames(subject.Model, [.. grouping.Used.Select(group => group.Wanted).OfType<Symbol>()]);
        Group[] changed = [.. Dynamics.Changed(subject.Model).Select(name => AsReproduction(new Group(name, name / scales.Of(name), name), grouping))];
        Group[] all = [.. grouping.Used, .. changed];
        var renamed = all.ToDictionary(group => group.Name, Expr (group) => names.For(group, all.Length));
        Group[] groups = [.. all.Select(group => Described(group) with { Name = (Symbol)renamed[group.Name] })];

        // A parameter that events change is a variable of the check, as a state is.
        var tidy = Tidied(grouping.Equations);
        var standing = new ScalingCheck(subject, dynamics, scales, rescaling.TotalOf)
            .Of(tidy, grouping.Used.ToDictionary(group => group.Name, group => group.Formula));
        if (standing == Standing.NotFound)
        {
            return new ScaledModel { Standing = standing, Reason = "the scaled equations could not be checked against the model's" };
        }

        Expr? InGroups(Expr formula) => grouping.Basis.Express(formula) is { } form && form.Symbols.All(renamed.ContainsKey)
            ? form.Substitute(renamed)
            : null;
        var builder = new ScaledModelBuilder(
            subject, dynamics, scales, names, changed.ToDictionary(group => group.Name, group => renamed[group.Name]), InGroups);
        var infected = isSmall ? reproduction?.Structure.Infected ?? [] : null;
        int bound = parameters.Length - symmetries.Rank(scales.Positive) + changed.Length;
        return new ScaledModel
        {
            Model = builder.Build(tidy.Map(formula => formula.Substitute(renamed)), groups, infected, Title()),
            Scales = subject.States.Prepend(Symbol.Time).ToDictionary(name => name, scales.Of),
            Groups = groups,
            Settings = builder.Settings,
            Before = parameters.Length + changed.Length,
            Fewest = Math.Min(bound, groups.Length),
            Invariants = isSmall ? symmetries.Invariants(parameters) : [],
            StartSetsReproduction = changed.Length == 0 && ReproductionFormula() is { } r0
                && (!symmetries.IsPure(r0) || !r0.Symbols.All(scales.Uses)) && InGroups(r0) is null,
            Totals = rescaling.Totals,
            Standing = standing,
            Reason = standing == Standing.Proved ? null : "the scaled equations were checked only at sample points",
            Notes = [.. Caveats(grouping, groups.Length - bound)],
        };
    }

    /// <summary>A plain sum of states that is conserved at all values of the parameters, and that no event changes.</summary>
    private bool IsLastingTotal(Law law) => law.Sum.Terms.All(term => term is Symbol) && LawScope.HoldsAtAllValues(subject, law)
        && !LawScope.IsChangedByEvents(subject, law.Sum) && !law.Total.ContainsAny(Dynamics.Changed(subject.Model).ToHashSet());

    /// <summary>The fewest groups, and then the shortest equations. R0 is worth a little more length.</summary>
    private Grouping? Choose()
    {
        var r0 = ReproductionGroup();
        Func<Grouping?>[] ways =
        [
            () => isSmall && r0 is not null ? rescaling.ByCoefficients(wanted, r0, Transmission()) : null,
            () => rescaling.ByParameters(wanted),
            () => isSmall ? rescaling.ByCoefficients(wanted, null, []) : null,
        ];
        bool HasR0(Grouping grouping) => r0 is not null && grouping.Used.Any(group => group.Wanted == r0.Name);
        var best = ways.Select(way => WorkBudget.Within(isSmall ? Budgets.Formula : Budgets.Question, way)).OfType<Grouping>()
            .OrderBy(grouping => grouping.Used.Count).ThenBy(grouping => !grouping.Used.All(group => group.Formula is Symbol))
            .ThenBy(grouping => grouping.Length * (HasR0(grouping) ? 0.8 : 1)).FirstOrDefault();

        // Under the user's own scales a group need not be an invariant, but then it must do away with a parameter.
        var plain = hasChosenScales && wanted.Count > 0 ? rescaling.ByParameters([]).Basis : null;
        return wanted.Find(group => plain is not null && !symmetries.IsPure(group.Formula) && plain.Express(group.Formula) is null) is { } stray
            ? throw ScalingChoices.NotDimensionless(stray.Name, stray.Formula, symmetries, dynamics)
            : best;
    }

    /// <summary>The parameters that new infections hold and no term in one state does. R0 stands in for one of those, if it can.</summary>
    private HashSet<Symbol> Transmission() => [.. reproduction!.Structure.Contacts.SelectMany(term => term.Rate.Symbols)
        .Except(subject.Terms.Select(term => term.Rate.Symbols)
            .Where(names => names.Count(subject.Model.StateSymbols.Contains) <= 1).SelectMany(names => names))];

    private Expr? ReproductionFormula() =>
        reproduction is { Formula.Plain: var formula, DiseaseFree.InSymbols.Provisos.Count: 0 } && !subject.DependsOnTime ? formula : null;

    private Symbol ReproductionName => reproduction!.Name.Name == "R0" && !dynamics.Varying.Contains(reproduction.Name) ? reproduction.Name : new("R_0");

    private Group? ReproductionGroup() => ReproductionFormula() is { } formula && formula.Symbols.All(scales.Uses)
        && !dynamics.Varying.Contains(ReproductionName) && !wanted.Exists(group => group.Name == ReproductionName)
        && (hasChosenScales || (symmetries.IsPure(formula) && !parameters.All(symmetries.IsPure)))
            ? new Group(ReproductionName, formula, formula)
            : null;

    private bool IsReproduction(Expr formula) => ReproductionFormula() is { } r0
        && WorkBudget.Within(Budgets.Step, () => symmetries.Ring.TryConvert(formula - r0)) is { IsZero: true };

    private Group AsReproduction(Group group, Grouping grouping) => IsReproduction(group.Formula) && subject.Model.Find(ReproductionName) is null
        && grouping.Used.All(other => other.Wanted != ReproductionName) ? group with { Wanted = ReproductionName } : group;

    private Group Described(Group group) => IsReproduction(group.Formula)
        ? group with { Kind = GroupKind.Reproduction }
        : group.Classified(symmetries, subject.States.Take(MostForChoices));

    /// <summary>With each coefficient in its shortest form, and ahead of the states that it multiplies.</summary>
    private Dynamics Tidied(Dynamics equations)
    {
        var simplifier = new Simplifier(symmetries.Ring);
        return !isSmall ? equations : equations.Map(formula => equations.WithCoefficients(formula, each => simplifier.Simplify(each)));
    }

    private string Title() => $"{(subject.Model.Title ?? subject.Model.Name).TrimEnd('.')}. Scaled"
        + (scales.Of(Symbol.Time).IsOne ? "" : $", with time in units of {scales.Of(Symbol.Time)}")
        + string.Concat(rescaling.Totals.Select(law => $"; {law.Sum} must start at 1")) + ".";

    private IEnumerable<string> Caveats(Grouping grouping, int excess)
    {
        if (excess > 0)
        {
            yield return $"{(hasChosenScales ? "Other scales" : "Another choice of groups")} would leave {excess} fewer.";
        }

        if (wanted.Select(group => group.Name).Except(grouping.Used.Select(group => group.Wanted)).ToList() is { Count: > 0 } idle)
        {
            yield return $"The scaled equations do not need {Prose.List(idle)}.";
        }

        if (grouping.Used.Count > parameters.Length - symmetries.Rank(parameters) && symmetries.Rank(parameters) > symmetries.Rank(scales.Positive))
        {
            var barred = parameters.Except(scales.Positive).Where(name => !symmetries.IsPure(name));
            yield return $"A scale must be positive, so {Prose.List(barred)} cannot be one.";
        }
    }
}
