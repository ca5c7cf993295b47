using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Algebra.Polynomials;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Conservation;
using Kermack.Analysis.Groups;
using Kermack.Models;
using Kermack.Numerics;

namespace Kermack.Analysis.Infection;

/// <summary>The basic reproduction number, by the next-generation matrix.</summary>
internal sealed record Reproduction(InfectionStructure Structure) : Finding
{
    /// <summary>Formulas are not sought for more infected compartments than this.</summary>
    private const int MostInfectedForFormulas = 40;

    /// <summary>R0, unless the model uses that name for something else.</summary>
    public Symbol Name { get; init; } = new("R0");

    public DiseaseFreeState? DiseaseFree { get; init; }

    /// <summary>The matrices in numbers; null if some parameter has no value.</summary>
    public NextGeneration? Matrices { get; init; }

    /// <summary>What a large model has in place of <see cref="Matrices"/> and <see cref="DiseaseFree"/>.</summary>
    public SparseGenerations? Generations { get; init; }

    /// <summary>Null unless R0 has a value.</summary>
    public Offspring? Offspring =>
        field ??= Generations?.Offspring
            ?? (
                Matrices is { } small
                    ? new([.. small.Entries.Select(k => Structure.Infected[k])], cases =>
                        Array.ConvertAll(small.K, row => Vectors.Dot(row, cases))
                    )
                    : null
            );

    public ReproductionFormula? Working { get; init; }

    public Formula? Formula => Working?.R0;

    public double? Value { get; init; }

    /// <summary>The sign of R0 − 1.</summary>
    public int? Excess => Matrices?.Excess ?? (Value is { } value ? Math.Sign(value - 1) : null);

    /// <summary>R0, or its square, or each strain's, for writing other formulas in.</summary>
    public IReadOnlyList<Abbreviation> Abbreviations { get; init; } = [];

    /// <summary>The same, with the named parts of R0 left as names.</summary>
    public IReadOnlyList<Abbreviation> AbbreviationsInParts { get; init; } = [];

    public static Reproduction Find(Subject subject, ClassBuilder classes, InfectionStructure structure)
    {
        var missing = new Reproduction(structure) { Standing = Standing.NotFound };
        if (Obstacle(classes, structure) is { } obstacle)
        {
            return missing with { Reason = obstacle };
        }

        bool withFormulas = !subject.IsBrief && structure.Infected.Count <= MostInfectedForFormulas;
        var state = DiseaseFreeState.Find(subject, classes, structure, withFormulas);
        var matrices = state.Point is null ? null : new NextGeneration(classes.AtValues!, structure, state.Point);
        if (matrices?.Obstacle is not null)
        {
            return missing with { DiseaseFree = state, Reason = matrices.Obstacle };
        }

        var working = WorkBudget.Within(Budgets.Question, () => ReproductionWriter.Write(structure, state));
        working = working is null || matrices is null || working.Matches(matrices, subject.Notation) ? working : null;
        double byFormula = working?.R0 is { } formula ? subject.Values.Number(formula.Plain) : double.NaN;
        if (matrices is not null && !(Math.Abs(byFormula - matrices.R0) <= 1e-6 * matrices.R0))
        {
            working = working is null ? null : new ReproductionFormula(working.F, working.V);
        }

        bool hasFormula = working?.R0 is not null;
        bool isStateProved = state.Standing == Standing.Proved || state.Reason == Valuation.RoundingReason;
        var found = new Reproduction(structure)
        {
            DiseaseFree = state,
            Matrices = matrices,
            Working = working,
            Value =
                matrices?.Excess == 0 ? 1
                : hasFormula && double.IsFinite(byFormula) ? byFormula
                : matrices?.R0,
            Standing =
                hasFormula && isStateProved ? Standing.Proved
                : matrices is null ? Standing.NotFound
                : Standing.Numerical,
            Reason =
                !isStateProved ? state.Reason
                : hasFormula ? null
                : "it has no short formula" + (matrices is null ? $", and {subject.Values.MissingReason}" : ""),
            Notes =
            [
                .. state.Notes,
                .. !hasFormula && subject.Model.IsShownByFamily ? [] : state.InSymbols?.Provisos ?? [],
                .. Caveats(subject, structure),
            ],
        };
        return found.Named(subject);
    }

    /// <summary>R0 alone, for the same model at other values; NaN where it has none.</summary>
    public static double ValueOf(CompartmentModel model, InfectionStructure structure)
    {
        if (structure.ByFamily is { } large)
        {
            return new SparseGenerations(large, model).R0;
        }

        var subject = new Subject(model);
        var classes = new ClassBuilder(subject, structure.Infected);
        return
            Obstacle(classes, structure) is null
            && DiseaseFreeState.Find(subject, classes, structure, withFormulas: false).Point is { } point
            && new NextGeneration(classes.AtValues!, structure, point) is { Obstacle: null } matrices
            ? matrices.R0
            : double.NaN;
    }

    private static string? Obstacle(ClassBuilder classes, InfectionStructure structure) =>
        classes.AtValues is null ? "the rates have no value, or are too large to work with"
        : structure.Infected.Intersect(classes.Counters).ToList() is { Count: > 0 } counters
            ? $"nobody ever leaves {Prose.List(counters)}"
        : structure.NewInfections.All(rate => rate.IsZero)
            ? $"no flow into {Prose.List(structure.Infected)} needs both an infected and an uninfected state. "
                + "List every stage of infection after 'infected', or name the new infections with 'new_infections'"
        : null;

    public static IEnumerable<string> Caveats(Subject subject, InfectionStructure structure)
    {
        if (structure.Imports.Count > 0)
        {
            yield return $"Infection that comes in from outside ({Prose.List(structure.Imports.Select(term => term.Rate))}) is "
                + $"left out. "
                + "While it lasts, the infection cannot die out.";
        }

        if (subject.DependsOnTime)
        {
            yield return "The rates change with time, and are taken at t = 0. R0 is then no threshold for the long run.";
        }

        if (subject.Model.Events.Count > 0)
        {
            yield return "It is taken before any event.";
        }
    }

    private Reproduction Named(Subject subject)
    {
        var notation = subject.Notation;
        var meaning = Formula?.Plain ?? (Value is { } value ? Rationals.FromShortestDecimal(value) : (Expr)Name);
        var own = subject.Model.Find(Name);
        bool isOwn =
            own is Parameter or Definition
            && Formula is not null
            && WorkBudget.Within(Budgets.Step, () => notation.Ring.TryConvert(subject.Model.Expand(Name) - meaning))
                is { IsZero: true };
        var name =
            !isOwn ? notation.Introduce(meaning, "R0", "ℛ0")
            : own is Definition ? notation.Adopt(Name, meaning)
            : Name;

        IEnumerable<(Expr Form, Expr Meaning)> named =
            Formula?.Shown is Call { Function: Function.Max } strains
                ? strains.Operands.Select(strain => (strain, Working!.WithoutParts(strain)))
            : Formula is null || meaning == name ? []
            : [(name, Working!.WithoutParts(Formula.Shown))];
        double written = own is Definition ? subject.Values.Number(Name) : double.NaN;
        return this with
        {
            Name = name,
            Abbreviations = [.. named.Select(entry => Abbreviate(notation, entry.Form, entry.Meaning)).OfType<Abbreviation>()],
            AbbreviationsInParts =
                Formula is not null && meaning != name && Abbreviate(notation, name, Formula.Shown) is { } inParts
                    ? [inParts]
                    : [],
            Notes =
                Math.Abs(written - (Value ?? written)) > 1e-6 * written
                    ? [.. Notes, FormattableString.Invariant($"The file defines R0 as {written:G6}, which differs.")]
                    : Notes,
        };
    }

    private static Abbreviation? Abbreviate(Notation notation, Expr form, Expr meaning)
    {
        if (meaning is Power { Exponent: Constant { Value: { Numerator.IsOne: true } exponent } } root)
        {
            (form, meaning) = (Expr.Pow(form, Rational.One / exponent), root.Base);
        }

        return
            !meaning.Nodes().Any(node => node is Power { WholeExponent: null } power && power.Base is Sum)
            && WorkBudget.Within(Budgets.Formula, () => notation.Ring.TryConvert(meaning)) is { Constant: null } function
            ? new Abbreviation(form, function)
            : null;
    }
}
