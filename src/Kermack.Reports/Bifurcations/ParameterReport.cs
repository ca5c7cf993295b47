using System.Text.Json.Nodes;
using Kermack.Algebra.Expressions;
using Kermack.Algebra.Polynomials;
using Kermack.Continuation;
using Kermack.Continuation.Branches;
using Kermack.Reports.Documents;
using Kermack.Reports.Figures;
using Kermack.Reports.Typography;
using static Kermack.Reports.Documents.JsonParts;

namespace Kermack.Reports.Bifurcations;

/// <summary>The diagram against one parameter.</summary>
internal sealed class ParameterReport(ParameterDiagram diagram) : DiagramReport(diagram.Family)
{
    private const int LongestFormula = 70;

    private readonly RegimeWords words = new(diagram.Family, (diagram as ForcedDiagram)?.Period);

    /// <summary>The model's own value, if the figure is to mark it.</summary>
    public double? Current { get; init; }

    protected override IEnumerable<LooseEnd> LooseEnds => diagram.LooseEnds;

    private IReadOnlyList<EquilibriumBranch> Branches => (diagram as BifurcationDiagram)?.Equilibria.Branches ?? [];

    private Symbol Name => diagram.Range.Name;

    public override IEnumerable<Section> Sections(IReadOnlyList<Symbol>? shown = null) =>
        [
            new(
                $"The long run against {Against}{WithoutEvents}",
                Standing.Numerical,
                [
                    .. diagram.Intervals.Select(each => new Paragraph(Sentence(each))),
                    .. Backward(),
                    new FigureBlock("bifurcation", () => Figure(shown)),
                    .. Caveats(),
                ]
            ),
            new(
                $"Special points",
                null,
                diagram.Points.Count == 0
                    ? [new Paragraph($"None was found in this range.")]
                    : [.. diagram.Points.SelectMany(Describe)]
            ),
        ];

    public override Figure Figure(IReadOnlyList<Symbol>? shown = null) =>
        diagram is ForcedDiagram forced
            ? OrbitFigure.Of(forced, Shown(Family, shown))
            : new BranchFigure((BifurcationDiagram)diagram, Current).Of(Shown(Family, shown));

    public override (IReadOnlyList<string> Headings, IEnumerable<object[]> Rows) Table()
    {
        object[] Row(int number, string kind, string stability, double parameter, double? period, IEnumerable<double> state) =>
            [number, kind, stability, parameter, period is null ? "" : period, .. state.Cast<object>()];

        var equilibria = Branches.SelectMany(
            (branch, k) =>
                branch.Stretches.SelectMany(stretch =>
                    stretch.Places.Select(place =>
                        Row(
                            k + 1,
                            stretch.IsFeasible ? "equilibrium" : "infeasible",
                            PointNames.Of(stretch.Verdict),
                            place[^1],
                            null,
                            Family.Field.WholeState(place)
                        )
                    )
                )
        );
        var cycles =
            from branch in diagram.Cycles.Index()
            from isMost in Enumerable.Range(0, 2).Select(side => side == 1)
            from stretch in branch.Item.Stretches
            from cycle in stretch.Cycles
            select Row(
                Branches.Count + branch.Index + 1,
                isMost ? "cycle_max" : "cycle_min",
                PointNames.Of(stretch.Verdict),
                cycle.Parameter,
                cycle.Period,
                isMost ? cycle.Extremes.Most : cycle.Extremes.Least
            );
        var orbits = ((diagram as ForcedDiagram)?.Runs ?? []).SelectMany(run =>
            run.States.Select(state =>
                Row(0, "orbit", "", run.Parameter, null, Family.Field.WholeState([.. state, run.Parameter]))
            )
        );
        return (
            ["branch", "kind", "stability", Name.Name, "period", .. Family.States.Select(state => state.Name)],
            equilibria.Concat(cycles).Concat(orbits)
        );
    }

    protected override JsonObject Findings()
    {
        var equilibria = Branches.SelectMany(
            (branch, k) =>
                branch.Stretches.Select(stretch => new JsonObject
                {
                    ["branch"] = k + 1,
                    ["kind"] = "equilibrium",
                    ["stability"] = PointNames.Of(stretch.Verdict),
                    ["feasible"] = stretch.IsFeasible,
                    ["parameter"] = Numbers(stretch.Places.Select(place => place[^1])),
                    ["state"] = DiagramJson.Columns(Family.States, [.. stretch.Places.Select(Family.Field.WholeState)]),
                })
        );
        var cycles = diagram.Cycles.SelectMany(
            (branch, k) =>
                branch.Stretches.Select(stretch => new JsonObject
                {
                    ["branch"] = Branches.Count + k + 1,
                    ["kind"] = "cycle",
                    ["stability"] = PointNames.Of(stretch.Verdict),
                    ["feasible"] = true,
                    ["parameter"] = Numbers(stretch.Cycles.Select(cycle => cycle.Parameter)),
                    ["period"] = Numbers(stretch.Cycles.Select(cycle => cycle.Period)),
                    ["min"] = DiagramJson.Columns(Family.States, [.. stretch.Cycles.Select(cycle => cycle.Extremes.Least)]),
                    ["max"] = DiagramJson.Columns(Family.States, [.. stretch.Cycles.Select(cycle => cycle.Extremes.Most)]),
                })
        );
        var root = new JsonObject
        {
            ["vary"] = Name.Name,
            ["points"] = DiagramJson.Points(
                Enum.GetValues<PointKind>().Where(kind => kind < PointKind.Cusp),
                diagram.Points,
                Family
            ),
            ["intervals"] = Items(
                diagram.Intervals.Select(interval => new JsonObject
                {
                    ["from"] = Finite(interval.From),
                    ["to"] = Finite(interval.To),
                    ["text"] = PlainText.Of(Clause(interval)),
                    ["parameter"] = interval.Sample,
                    ["attractors"] = DiagramJson.Attractors(interval.Regime, Family),
                })
            ),
            ["branches"] = Items(equilibria.Concat(cycles)),
        };
        if (diagram is ForcedDiagram forced)
        {
            root["forcing_period"] = forced.Period;
            root["orbits"] = Items(
                forced.Runs.Select(run => new JsonObject
                {
                    ["parameter"] = run.Parameter,
                    ["repeat"] = run.Repeat > 0 ? run.Repeat : null,
                    ["state"] = DiagramJson.Columns(
                        Family.States,
                        [.. run.States.Select(state => Family.Field.WholeState([.. state, run.Parameter]))]
                    ),
                })
            );
        }

        return root;
    }

    protected override IEnumerable<string> Notes()
    {
        var free = diagram as BifurcationDiagram;
        var failed = (diagram as ForcedDiagram)?.Runs.Where(run => run.Failure is not null).ToList() ?? [];
        string?[] own =
        [
            free is { Equilibria.IsComplete: false }
                ? "A branch may be missing: the lists of equilibria that seed them are not proved complete."
                : null,
            free is { HasContinuum: true }
                ? "Equilibria that are not isolated, such as the line with no infection in a closed epidemic, are not traced."
                : null,
            free is { SoughtCycles: false } ? "The model is too large for its cycles to be followed." : null,
            diagram is ForcedDiagram
                ? "Cycles are found from the initial state. Other starts may lead to cycles that are not shown."
                : null,
            failed.Count > 0
                ? FormattableString.Invariant(
                    $"{failed.Count} solutions failed, the first at {Name} = {failed[0].Parameter:G4}: {failed[0].Failure}"
                )
                : null,
        ];
        return base.Notes().Concat(own.OfType<string>());
    }

    private Phrase Clause(RegimeInterval interval) =>
        words.Clause(interval.Regime, withLevels: diagram.Intervals.Any(each => RegimeWords.AreAlike(each.Regime)));

    /// <summary>The ends of a narrow interval need more digits to differ.</summary>
    private Number End(double value) =>
        new(
            value,
            (int)
                Math.Clamp(
                    2.5
                        - Math.Log10(
                            diagram
                                .Intervals.Where(each => each.From == value || each.To == value)
                                .Min(each => (each.To - each.From) / Math.Max(Math.Abs(each.From), Math.Abs(each.To)))
                        ),
                    4,
                    9
                )
        );

    private Phrase Sentence(RegimeInterval interval)
    {
        Phrase[] periods =
        [
            .. interval
                .Regime.Attractors.Where(each => each.Period is not null && !Family.IsForced)
                .Select(each => words.Time(each.Period!.Value)),
        ];
        Phrase example =
            periods.Length != 1
                ? Phrase.Empty
                : $" At {Name} = {End(interval.From) with { Value = interval.Sample }} the period is {periods[0]}.";
        return $"For {Name} between {End(interval.From)} and {End(interval.To)}, {Clause(interval)}.{example}";
    }

    private IEnumerable<Block> Backward() =>
        (diagram as BifurcationDiagram)?.BackwardFold is { R0: { } r0 }
            ?
            [
                new Paragraph(
                    $"The bifurcation at {new Symbol("R0")} = 1 is backward: endemic states exist down to the fold at "
                        + $"{new Symbol("R0")} = {r0}."
                ),
            ]
            : [];

    private IEnumerable<Block> Describe(SpecialPoint point)
    {
        string name = point.Kind == PointKind.Hopf ? $"Hopf, {PointNames.CriticalityOf(point)}" : PointNames.Of(point);
        bool isLong = point.Formula is not null && Simplifier.Length(point.Formula) > LongestFormula;
        Phrase formula = point.Formula is null or { Symbols.Count: 0 } || isLong ? Phrase.Empty : $"{point.Formula} = ";
        Phrase r0 =
            point.R0 is { } value && Name.Name != "R0" && !Family.ScalesTransmission
                ? Phrase.Say($" ({new Symbol("R0")} = {value})")
                : Phrase.Empty;
        Phrase detail = point switch
        {
            { Kind: PointKind.Homoclinic } => $"The period grows without bound, as the cycle meets "
                + $"{(point.Corners > 1 ? $"at least {point.Corners} equilibria, one with" : "the equilibrium with")} "
                + $"{words.StateOf(point.State)}.",
            { Kind: PointKind.Hopf, Period: { } period } =>
                $"There {words.StateOf(point.State)}, and the period is {words.Time(period)}.",
            { Period: { } period } when diagram is ForcedDiagram forced => Math.Round(period / forced.Period) == 1
                ? Phrase.Say($"The cycle has the period of the forcing.")
                : $"The cycle lasts {(int)Math.Round(period / forced.Period)} periods of the forcing.",
            { Period: { } period } => $"The cycle has a period of {words.Time(period)}.",
            { Kind: PointKind.Boundary } => $"An equilibrium leaves the feasible region at {words.StateOf(point.State)}.",
            _ => $"There {words.StateOf(point.State)}.",
        };
        string standing =
            point.Formula is null ? "numerical"
            : isLong ? "exact by a long formula"
            : "exact";
        yield return new Paragraph(
            $"{PointNames.Capitalised(name)}: {Name} = {formula}{point.Parameter:7}{r0}, {standing}. {detail}"
        );
        if (isLong)
        {
            yield return new Working([new Display(new Line(Name, point.Formula!) { Value = point.Parameter })]);
        }
    }
}
