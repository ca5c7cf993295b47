using System.Text.Json.Nodes;
using Kermack.Algebra.Expressions;
using Kermack.Algebra.Linear;
using Kermack.Algebra.Polynomials;
using Kermack.Analysis;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Groups;
using Kermack.Analysis.Infection;
using Kermack.Reports.Documents;
using Kermack.Reports.Figures;
using Kermack.Reports.Plots;
using Kermack.Reports.Prose;
using static Kermack.Reports.Documents.JsonParts;

namespace Kermack.Reports.Sections;

internal sealed class ReproductionTopic(ModelAnalysis analysis) : Topic(analysis)
{
    private const int LargestMatrixShown = 8;
    private const int MostElasticitiesShown = 8;

    /// <summary>Beyond so many in a model with groups, the JSON leaves out F, V and the formulas of new infections.</summary>
    private const int MostInfectedListed = 200;

    public override string Key => "r0";

    public override Finding? Finding => Analysis.Reproduction;

    /// <summary>"R0 = 3.45", with more digits where three would turn 1.0004 into 1.</summary>
    public static Phrase Value(Reproduction found, ModelAnalysis analysis)
    {
        double value = found.Value!.Value;
        var shown = new Number(value, value == 1 ? 1 : Math.Clamp(1 - (int)Math.Floor(Math.Log10(Math.Abs(value - 1))), 3, 16));
        return $"{found.Name} = {shown}{(analysis.Subject.DependsOnTime ? " at t = 0" : "")}";
    }

    public static string Meaning(Reproduction found) =>
        found.Excess switch
        {
            > 0 => "the infection spreads",
            0 => "the infection is exactly at its threshold",
            _ => "a few cases cannot start an outbreak",
        };

    public override IEnumerable<(int, Phrase)> Headlines()
    {
        if (Analysis.Reproduction is { Value: not null } found)
        {
            yield return (0, Headline(found));
        }
        else if (Analysis.Reproduction is { Formula: { } formula } symbolic && IsShort(formula.Shown))
        {
            yield return (0, $"{symbolic.Name} = {formula.Shown}: the infection spreads if this is above 1.");
        }
    }

    public override Section? Section() =>
        Analysis.Reproduction is { } found && Titled($"Basic reproduction number", found, Blocks(found)) is var section
            ? section with
            {
                Blocks = [.. section.Blocks, .. OverPeriod(found)],
            }
            : null;

    public override Phrase Absence() => NoInfection;

    public override JsonNode? Json() =>
        Analysis.Reproduction is not { } found
            ? null
            : new JsonObject
            {
                ["formula"] = found.Formula?.Plain.ToString(),
                ["value"] = Finite(found.Value),
                ["periodic"] = Analysis.Periodic is { } periodic
                    ? new JsonObject { ["value"] = periodic.Value, ["period"] = periodic.Period }
                    : null,
                ["infected"] = Strings(found.Structure.Infected),
                ["new_infections"] =
                    found.Structure.Infected.Count > MostInfectedListed && found.Structure.ByFamily is not null
                        ? null
                        : Map(found.Structure.Infected, found.Structure.NewInfections.Select(rate => (JsonNode)rate.ToString())),
                ["disease_free"] =
                    found.DiseaseFree?.Point is { } point ? Map(point.States, point.Values)
                    : found.Generations is { } large ? Map(Analysis.Subject.States, large.DiseaseFree)
                    : null,
                ["F"] = Rows(found.Matrices?.F ?? Listed(found)?.F),
                ["V"] = Rows(found.Matrices?.V ?? Listed(found)?.V),
                ["elasticities"] = Map(
                    Analysis.Elasticities.Select(each => each.Parameter),
                    Analysis.Elasticities.Select(each => (JsonNode?)each.Value)
                ),
            };

    private static SparseGenerations? Listed(Reproduction found) =>
        found.Structure.Infected.Count <= MostInfectedListed ? found.Generations : null;

    private static string Described(DiseaseFreeSource source) =>
        source switch
        {
            DiseaseFreeSource.Equilibrium => "the disease-free equilibrium",
            DiseaseFreeSource.InitialState => "the initial state with its infected made susceptible",
            _ => "the disease-free state that the file gives",
        };

    private IEnumerable<Block> Blocks(Reproduction found) =>
        found.Standing == Standing.NotFound
            ? [new Paragraph(Infected(found.Structure))]
            :
            [
                .. Result(found),
                .. Analysis.Model.IsShownByFamily ? ByFamily(found) : Derivation(found),
                .. Orientations(),
                .. Elasticities(found),
            ];

    private Phrase Headline(Reproduction found)
    {
        var (value, isForced) = (Value(found, Analysis), Analysis.Subject.DependsOnTime);
        if (Analysis.Periodic is { } periodic)
        {
            string meaning = periodic.Value switch
            {
                > 1.002 => "a few cases grow from one period to the next",
                < 0.998 => "a few cases dwindle from one period to the next",
                _ => "the infection is near its threshold",
            };
            string events = isForced && Analysis.Model.Events.Count > 0 ? "with the events " : "";
            return $"{value}{(isForced ? "" : " before any event")}, and {events}{periodic.Value:3} "
                + $"over a whole period of {Duration(periodic.Period)}: {meaning}.";
        }

        bool mayRise = found.Excess <= 0;
        return isForced ? Say($"{value}. The rates change with time, so this does not settle the long run.")
            : mayRise && (found.DiseaseFree?.IsMoving == true || found.Generations?.IsAtRest == false)
                ? Say($"{value} at the start. The population changes even without infection, so an outbreak may come later.")
            : $"{value}{(mayRise && Analysis.Model.Events.Count > 0 ? " before any event" : "")}: {Meaning(found)}.";
    }

    private IEnumerable<Block> OverPeriod(Reproduction found) =>
        Analysis.Periodic is { } periodic
            ?
            [
                new Section(
                    $"Over a whole period",
                    Standing.Numerical,
                    [
                        new Paragraph(
                            $"Without infection, the model comes to repeat every {Duration(periodic.Period)}. "
                                + $"On that cycle {found.Name} = {periodic.Value:3}: with transmission divided by this, "
                                + $"a few cases would neither grow nor fall over a period. "
                                + $"It is this value that has its threshold at 1."
                        ),
                    ]
                ),
            ]
            : [];

    private IEnumerable<Block> Result(Reproduction found)
    {
        if (found.Working is not { R0.Shown: var formula } working)
        {
            yield return new Display(new Line(found.Name) { Value = found.Value });
            yield break;
        }

        if (working.Routes.Count > 0 && working.Parts.Count > 0)
        {
            yield return new Paragraph(
                found.Value is { } value
                    ? Say($"{found.Name} = {value} is the sum of these terms, one for each route of infection:")
                    : $"{found.Name} is the sum of these terms, one for each route of infection:"
            );
            yield return new Table(
                ["route", "cases", "value"],
                [
                    .. working.Routes.Select(route =>
                        new Phrase[]
                        {
                            Phrase.Join(" → ", route.Path.Select(Phrase (state) => $"{state}")),
                            $"{route.Cases}",
                            ValueOf(route.Cases) is { } cases ? $"{cases}" : Phrase.Empty,
                        }
                    ),
                ]
            );
        }
        else
        {
            yield return new Display(new Line(found.Name, formula) { Value = found.Value });
        }

        Line[] names =
        [
            .. working.Parts.Select(part => new Line(part.Name, part.Formula)
            {
                Value = ValueOf(part.Name),
                Remark = $"{part.Meaning}",
            }),
            .. Meanings([working.WithoutParts(formula), .. found.DiseaseFree!.Formulas.Values])
                .Where(line => Analysis.Conserved.Laws.All(law => law.Total != line.Sides[0])),
        ];
        if (names.Length > 0)
        {
            yield return new Paragraph($"where");
            yield return new Display(names);
        }
    }

    private Phrase Infected(InfectionStructure structure)
    {
        // An infection with no recovery has the same flows as a predator.
        var names = Analysis.Model.ByFamily(structure.Infected);
        bool mayBePredator =
            structure.Contacts.Any(term => term.Sources.Any())
            && !Analysis.Subject.Terms.Any(term =>
                term.Sources.Any(structure.InfectedSet.Contains)
                && term.Targets.Any()
                && term.Rate.Symbols.Count(Analysis.Model.StateSymbols.Contains) == 1
            );
        Phrase source =
            structure.IsDeclared ? Phrase.Empty
            : mayBePredator ? Say($", as the flows imply (if this is no infection, write {new Code("infected none")})")
            : $", as the flows imply";
        return $"The infected compartment{(names.Count == 1 ? " is" : "s are")} " + $"{Phrase.List(names)}{source}.";
    }

    private IEnumerable<Block> ByFamily(Reproduction found)
    {
        var entered = found.Structure.Infected.Where((_, k) => !found.Structure.NewInfections[k].IsZero);
        yield return new Paragraph(
            $"{Infected(found.Structure)} New infections enter {Phrase.List(Analysis.Model.ByFamily(entered))}. {found.Name} is the largest eigenvalue of "
                + $"{ReproductionSteps.Product}, over all {found.Structure.Infected.Count} infected states, at {Described(found.Generations?.Source ?? found.DiseaseFree!.Source)}."
        );
    }

    private IEnumerable<Block> Orientations() =>
        Analysis.Model.Grouping.Mixings.GroupBy(
            mixing => mixing.SumsOverColumns,
            (overColumns, alike) =>
            {
                var (own, other) = overColumns ? ("row", "column") : ("column", "row");
                return new Paragraph(
                    $"In {Phrase.List(alike.Select(mixing => new Symbol(mixing.Matrix)))}, as the sums are written, a {own} is one's own group, and a {other} the group that one meets."
                );
            }
        );

    private IEnumerable<Block> Derivation(Reproduction found)
    {
        var (structure, state) = (found.Structure, found.DiseaseFree!);
        var inflows = structure
            .Infected.Zip(structure.NewInfections, (target, rate) => (Target: target, Rate: Analysis.Model.Abbreviate(rate)))
            .Where(inflow => !inflow.Rate.IsZero)
            .ToList();
        var split =
            inflows.Count <= 3 && inflows.TrueForAll(inflow => IsShort(inflow.Rate, 60))
                ? Phrase.List(inflows.Select(Phrase (inflow) => $"{inflow.Rate} into {inflow.Target}"))
                : $"the contacts that fill {Phrase.List(inflows.Select(inflow => inflow.Target))}";
        string source = Described(state.Source);
        Phrase start =
            $"{Infected(structure)} New infections are {split}. {found.Name} is the largest eigenvalue of "
            + $"{ReproductionSteps.Product} at {source}";
        var occupied = Analysis
            .Subject.States.Where(name =>
                state.Point is { } point
                    ? point.States.Contains(name) && point[name] != 0
                    : state.Formulas.GetValueOrDefault(name) is { IsZero: false }
            )
            .ToList();
        Phrase place =
            occupied.Count == 0
                ? Say($"")
                : $" ({Phrase.List(occupied.Select(name => state.Formulas.GetValueOrDefault(name) is { } value && IsShort(value, 40)
            ? Say($"{name} = {value}")
            : state.Point is null ? Say($"{name} > 0") : Say($"{name} = {state.Point[name]}")))})";
        if (structure.Infected.Count > LargestMatrixShown)
        {
            yield return new Paragraph($"{start}{place}. {new Code("--json")} gives F and V.");
            yield return new Working([new Deferred(() => new ReproductionSteps(Analysis, found).Blocks(null))]);
            yield break;
        }

        var names = found
            .Working?.Parts.Where(part => part.Formula is Sum)
            .DistinctBy(part => part.Formula)
            .ToDictionary(part => part.Formula, part => part.Name);
        var (infections, transitions) =
            found.Working is { } working
            && (
                found.Matrices is null
                || working.F.All(row => row.Sum(Simplifier.Length) <= Readable && string.Concat<Expr>(row).Length <= Readable)
            )
                ? (working.F, working.V.Map(entry => names!.GetValueOrDefault(entry) ?? entry))
                : (found.Matrices!.F.Map(Rounded), found.Matrices.V.Map(Rounded));
        var (f, v) = (new Symbol("F"), new Symbol("V"));
        if (infections.Length == 1)
        {
            yield return new Paragraph(
                $"{start}{place}, where the matrices are {f} = {infections[0][0]} and {v} = {transitions[0][0]}."
            );
        }
        else
        {
            yield return new Paragraph($"{start}{place}, with");
            yield return new Matrices((f, infections), (v, transitions));
        }

        yield return new Working([new Deferred(() => new ReproductionSteps(Analysis, found).Blocks((infections, transitions)))]);
    }

    private IEnumerable<Block> Elasticities(Reproduction found)
    {
        var all = Analysis.Elasticities;
        if (all.Count == 0)
        {
            yield break;
        }

        static Phrase Varying(Expr? formula) => formula is { Symbols.Count: > 0 } ? Say($"{formula}") : Phrase.Empty;
        static Phrase Listed(Elasticity each) => $"{each.Parameter}{(each.Value is null ? ":" : "")}\u00A0{Signed(each)}";
        static Phrase Signed(Elasticity each) =>
            each.Value is { } value ? Say($"{(value > 0 ? "+" : "")}{value:3}") : $"{each.Formula!}";
        yield return new Paragraph(
            $"Elasticities, the % change in {found.Name} for 1% more of a parameter"
                + $"{(found.Formula is null ? " (by differences)" : "")}: "
                + $"{Phrase.Join(", ", all.Take(MostElasticitiesShown).Select(Listed))}"
                + $"{(all.Count > MostElasticitiesShown ? $", and {all.Count - MostElasticitiesShown} smaller" : Phrase.Empty)}."
        );
        yield return new FigureBlock("elasticities", () => ElasticityPlot.Draw(Analysis));
        yield return new Working([
            new Paragraph(
                $"An elasticity is the derivative of {Expr.Log(found.Name)} by the logarithm of a "
                    + $"parameter ({Literature.Chitnis})."
            ),
        ]);
        yield return new Working([
            new Table(
                ["parameter", "elasticity", "formula"],
                [.. all.Select(each => new Phrase[] { $"{each.Parameter}", Signed(each), Varying(each.Formula) })]
            ),
        ]);
    }
}
