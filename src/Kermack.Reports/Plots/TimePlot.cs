using Kermack.Algebra.Expressions;
using Kermack.Reports.Documents;
using Kermack.Reports.Figures;
using Kermack.Reports.Typography;
using Kermack.Simulation;

namespace Kermack.Reports.Plots;

internal sealed record TimePanel(Expr[] Formulas, double End, Phrase Title, bool MarksPeak = true);

/// <summary>Solutions against time. Scenarios share a panel for one formula, and have a panel each for several.</summary>
internal sealed class TimePlot(PlotRequest request)
{
    public const int MostCurves = 12;

    private const int MostGroups = 4,
        MostEventsMarked = 12;

    /// <summary>Infected compartments that stay below this share of the others get a panel of their own.</summary>
    private const double Dwarfed = 0.08;

    private readonly Look look = request.Look;
    private readonly List<Phrase> remarks = [],
        warnings = [];

    /// <param name="layout">For one scenario, panels other than those that <see cref="Layout"/> would give.</param>
    public Figure Draw(IReadOnlyList<TimePanel>? layout = null)
    {
        var figure = request.Scenarios.Count == 1 ? Alone(layout ?? Layout()) : Compared();
        return figure with
        {
            Caption = Phrase.Join(" ", remarks.Concat(warnings).Prepend(figure.Caption).DistinctBy(PlainText.Of)),
            Warnings = [.. warnings.Select(PlainText.Of).Distinct()],
            Columns = request.Scenarios.Count > 4 ? 3 : 2,
            Panels =
            [
                .. figure.Panels.Cast<Chart>().Select(chart => chart with { Aspect = figure.Panels.Count == 1 ? 0.5 : 0.75 }),
            ],
        };
    }

    /// <summary>The panels that show the first scenario well.</summary>
    public List<TimePanel> Layout()
    {
        var scenario = request.Scenarios[0];
        double end = request.End ?? scenario.Course.Span;
        double? wave = request.End is null && !request.IsLogarithmic ? scenario.Course.FirstWave() : null;
        List<Expr[]> groups =
            request.Shown.Count > 0
                ?
                [
                    [.. request.Shown],
                ]
                : Groups(scenario, end);
        return
        [
            .. groups.SelectMany(group =>
                wave is { } early
                    ? new TimePanel[] { new(group, early, $"the first wave"), new(group, end, $"the long run", MarksPeak: false) }
                    : [new(group, end, Phrase.Empty)]
            ),
        ];
    }

    private Figure Alone(IEnumerable<TimePanel> layout) =>
        new([.. layout.Select(panel => Panel(request.Scenarios[0], panel.Formulas, panel.End, panel.Title, panel.MarksPeak))])
        {
            Caption = $"The solution from the initial state{(request.IsLogarithmic ? ", on a logarithmic scale" : "")}.",
        };

    private Figure Compared()
    {
        IReadOnlyList<Expr> shown = request.Shown.Count > 0 ? request.Shown : [look.Watched];
        if (shown is not [var formula])
        {
            var panels = request
                .Scenarios.Select(each => Panel(each, [.. shown], request.End ?? each.Course.Span, each.Name))
                .ToList();
            var (least, most) = (panels.Min(panel => panel.Y.Least), panels.Max(panel => panel.Y.Most));
            return new Figure([.. panels.Select(panel => panel with { Y = panel.Y with { Least = least, Most = most } })]);
        }

        double end = request.End ?? request.Scenarios.Max(each => each.Course.SpanOf(formula));
        double? wave =
            request.End is null && !request.IsLogarithmic && !request.IsLive
                ? request.Scenarios.Max(each => each.Course.FirstWave())
                : null;
        Chart[] charts =
            wave is { } early && early < end / 10
                ?
                [
                    Together(formula, early) with
                    {
                        Title = $"the first wave",
                    },
                    Together(formula, end) with
                    {
                        Title = $"the long run",
                    },
                ]
                : [Together(formula, end)];
        return new Figure(charts) { Table = Comparison.Of(request.Scenarios, formula, look) };
    }

    private Chart Together(Expr formula, double end)
    {
        List<Mark> marks = [];
        foreach (var (index, scenario) in request.Scenarios.Index())
        {
            var (trace, colour) = (Follow(scenario, [formula], end), Colour.Nth(index));
            marks.InsertRange(0, Events(trace, colour));
            marks.Add(new Curve(Look.Series(trace, 0), colour) { Legend = scenario.Name, Label = scenario.Name });
            marks.AddRange(trace.Summit(0) is { } peak ? [new Marker(new(peak.Time, peak.Value), MarkerKind.Dot, colour)] : []);
        }

        return new Chart(look.TimeAxis(0, end), Heights([formula], marks), marks);
    }

    /// <summary>States that can share an axis: those of one population, with the infected apart if they would be lost.</summary>
    private List<Expr[]> Groups(Scenario scenario, double end)
    {
        var subject = scenario.Analysis.Subject;
        var all = subject.Model.ByFamily(subject.States);
        Symbol[] states = [.. all.Count <= MostGroups * MostCurves ? all : all.Take(MostCurves)];
        var trace = scenario.Course.Follow(states, end);
        double Size(IEnumerable<Symbol> some) =>
            some.Select(state => trace.Column(Array.IndexOf(states, state)).Max(Math.Abs)).DefaultIfEmpty(0).Max();

        List<List<Symbol>> kinds = [];
        foreach (
            var population in (subject.Model.IsShownByFamily ? [all] : subject.Populations)
                .Select(each => each.Intersect(states).ToList())
                .Where(each => each.Count > 0)
        )
        {
            // A state by itself joins others of its unit and of much its size, as predators join their prey. A pathogen stays
            // apart from its hosts.
            var host = kinds.Find(kind =>
                population.Count == 1
                && (kind.Count == 1 || !look.InfectedShown.Contains(population[0]))
                && look.UnitOf(kind[0]) == look.UnitOf(population[0])
                && Math.Min(Size(kind), Size(population)) >= Dwarfed * Math.Max(Size(kind), Size(population))
            );
            kinds.AddRange(host is null ? [population] : []);
            host?.AddRange(population);
        }

        List<Expr[]> groups =
        [
            .. kinds
                .SelectMany(kind =>
                    !request.IsLogarithmic && Size(kind.Intersect(look.InfectedShown)) < Dwarfed * Size(kind)
                        ? new[] { kind.Except(look.InfectedShown), kind.Intersect(look.InfectedShown) }
                        : [kind]
                )
                .SelectMany(kind => kind.Chunk<Expr>(MostCurves))
                .Take(MostGroups),
        ];
        int count = groups.Sum(group => group.Length);
        remarks.AddRange(count < all.Count ? [$"It shows {count} of the {all.Count} states."] : []);
        remarks.AddRange(all.Count < subject.States.Count ? [$"Each curve is a total over all labels."] : []);
        return groups;
    }

    private Chart Panel(Scenario scenario, Expr[] group, double end, Phrase title, bool marksPeak = true)
    {
        // Of hosts, vectors and pathogen in one panel, only the first kind is added up.
        Symbol[] infected = [.. look.InfectedShown.Where(group.Contains)];
        var kind =
            infected.Length > 1 ? request.Analysis.Outbreak!.Kinds.FirstOrDefault(each => infected.Any(each.Contains)) : null;
        bool isMixed = kind is not null && !infected.All(kind.Contains);
        infected = isMixed ? [.. infected.Where(kind!.Contains)] : infected;
        bool isSummed = request.Shown.Count == 0 && infected.Length > 1 && marksPeak;
        Expr[] formulas = isSummed ? [.. group, Expr.Add(infected)] : group;
        var trace = Follow(scenario, formulas, end);
        List<Mark> marks =
        [
            .. Events(trace, Colour.Grey),
            .. request.Backdrop?.InTime(group, end, ColourOf) ?? [],
            .. group.Select(
                (formula, k) =>
                    new Curve(Look.Series(trace, k), ColourOf(formula, k))
                    {
                        Legend =
                            request.IsLive
                            || group.Length > 1
                            || request.Shown.Count == 0 && request.Analysis.Subject.States.Count > 1
                                ? look.Named(formula)
                                : Phrase.Empty,
                        Label = group.Length > 1 && !request.IsLive ? Say($"{formula}") : Phrase.Empty,
                        Reading = $"{formula}",
                    }
            ),
            .. isSummed
                ?
                [
                    new Curve(Look.Series(trace, group.Length), Colour.Ink, Stroke.Dashed)
                    {
                        Legend = isMixed ? Say($"{formulas[^1]}") : $"sum of the infected",
                    },
                ]
                : Array.Empty<Mark>(),
        ];
        int watched =
            isSummed ? group.Length
            : infected.Length == 1 ? Array.IndexOf(group, infected[0])
            : Enumerable.Range(0, group.Length).Where(k => trace.Summit(k) is not null).ToList() is [var only]
            && (look.InfectedShown.Count == 0 || request.Shown.Count > 0)
                ? only
            : -1;
        if (marksPeak && watched >= 0 && trace.Summit(watched) is { } peak)
        {
            marks.Add(
                new Marker(new(peak.Time, peak.Value), MarkerKind.Dot, ColourOf(formulas[watched], isSummed ? -1 : watched))
                {
                    Label = title.IsEmpty ? Say($"peak {peak.Value} at {Symbol.Time} = {peak.Time:3}") : $"peak {peak.Value}",
                }
            );
        }

        return new Chart(look.TimeAxis(0, end), Heights(group, marks), marks) { Title = title };
    }

    private Colour ColourOf(Expr formula, int place) =>
        formula is Symbol || place <= 0 ? look.ColourOf(formula) : Colour.Nth(place + 2);

    private Trace Follow(Scenario scenario, Expr[] formulas, double end)
    {
        var trace = scenario.Course.Follow(formulas, end);
        Phrase whose = scenario.Name.IsEmpty ? Phrase.Empty : $"For {scenario.Name}: ";
        warnings.AddRange(
            trace
                .Warnings.Where(warning => !warning.IsNote)
                .Select(warning => warning.Message)
                .Append(trace.Failure)
                .OfType<string>()
                .Select(Phrase (message) => $"{whose}{message}")
        );
        return trace;
    }

    private IEnumerable<Mark> Events(Trace trace, Colour colour)
    {
        remarks.AddRange(trace.Events.Count > MostEventsMarked ? [$"The first {MostEventsMarked} events are marked."] : []);
        return trace
            .Events.Take(MostEventsMarked)
            .Select(time => new Rule(time, IsVertical: true, colour)
            {
                Legend = trace.Events.Count > 2 ? Say($"event") : Phrase.Empty,
                Label = trace.Events.Count > 2 ? Phrase.Empty : $"event at {Symbol.Time} = {time:3}",
            });
    }

    private Axis Heights(Expr[] formulas, List<Mark> marks)
    {
        var values = marks
            .OfType<Curve>()
            .SelectMany(curve => curve.Points)
            .Select(point => point.Y)
            .Where(double.IsFinite)
            .ToList();
        if (request.IsLogarithmic && !values.Exists(value => value > 0))
        {
            throw new InputException(
                $"A logarithmic axis needs positive values, and these curves have none. "
                    + $"{(request.IsLive ? "Use a linear one" : "Leave out --log")}."
            );
        }

        // A curve that starts from zero would stretch a logarithmic axis without end.
        var telling = marks
            .OfType<Curve>()
            .SelectMany(curve => curve.Points.Where(point => curve.Points[0].Y > 0 || point.X >= curve.Points[^1].X / 200))
            .Select(point => point.Y);
        var axis = request.IsLogarithmic
            ? Axis.LogAround(look.AxisName(formulas), telling)
            : Axis.Around(look.AxisName(formulas), values.Append(0), marks.OfType<Marker>().Any() ? 0.13 : 0.06);
        return formulas.Select(request.RangeOf).FirstOrDefault(range => range is not null) is { } chosen
            ? axis with
            {
                Least = chosen.Lower,
                Most = chosen.Upper,
            }
            : axis;
    }
}
