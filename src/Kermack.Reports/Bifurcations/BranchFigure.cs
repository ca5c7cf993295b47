using Kermack.Algebra.Expressions;
using Kermack.Analysis.Stability;
using Kermack.Continuation;
using Kermack.Continuation.Branches;
using Kermack.Continuation.Families;
using Kermack.Reports.Figures;
using Kermack.Reports.Plots;

namespace Kermack.Reports.Bifurcations;

/// <summary>Equilibria and the extremes of cycles against one parameter.</summary>
internal sealed class BranchFigure(BifurcationDiagram diagram, double? current)
{
    private const int PhaseLineCount = 8,
        MostLabels = 9;

    private readonly FamilyField field = diagram.Family.Field;
    private readonly List<Stretch> stretches = [.. diagram.Equilibria.Branches.SelectMany(branch => branch.Stretches)];

    public static Marker MarkerOf(SpecialPoint point, Point at) =>
        point.Kind switch
        {
            PointKind.Branch => new(at, MarkerKind.Square, Colour.Ink),
            PointKind.NodeFocus => new(at, MarkerKind.Neutral, Colour.Grey),
            PointKind.Hopf => new(at, MarkerKind.Diamond, Colour.Ink),
            PointKind.Fold or PointKind.Switch or PointKind.Boundary => new(at, MarkerKind.Stable, Colour.Ink),
            _ => new(at, MarkerKind.Triangle, Colour.Ink),
        };

    public static Axis AxisOf(ModelFamily family, int parameter = 0) =>
        new Look(family.Analysis).AxisOf(
            family.Ranges[parameter].Name,
            new(family.Ranges[parameter].Least, family.Ranges[parameter].Most)
        );

    public Figure Of(IReadOnlyList<Symbol> states) =>
        new([.. states.Select((state, k) => Chart(state, states.Count, isLabelled: k == 0 || states.Count <= 2))])
        {
            Caption =
                $"Equilibria against {diagram.Range.Name}{(diagram.Cycles.Count > 0 ? ", with the least and greatest values on each cycle" : "")}."
                + $"{(diagram.Family.Analysis.Model.Events.Count > 0 ? " The model's events are left out." : "")}"
                + $"{(field.Size == 1 ? " Each column of arrows is the phase line at that value." : "")}",
            Columns = states.Count > 3 ? 2 : 1,
        };

    private Chart Chart(Symbol state, int panels, bool isLabelled)
    {
        int k = diagram.Family.States.ToList().IndexOf(state);
        var curves = stretches
            .OrderBy(stretch => stretch.IsFeasible)
            .ThenBy(stretch => stretch.Verdict == Verdict.Stable)
            .Select(stretch =>
                (stretch, Points: stretch.Places.Select(place => new Point(place[^1], field.WholeState(place)[k])).ToList())
            )
            .ToList();
        List<Mark> cycles = [.. CycleMarks(k)];
        var y = Vertical(
            state,
            [
                .. curves.Where(curve => curve.stretch.IsFeasible).Select(curve => curve.Points),
                .. cycles.OfType<Curve>().Select(curve => curve.Points),
            ],
            curves.Exists(curve => !curve.stretch.IsFeasible && curve.Points.Exists(point => point.Y < 0))
        );
        var equilibria = curves.Select(curve =>
            curve.stretch switch
            {
                { IsFeasible: false } => new Curve(curve.Points, Colour.Grey, Stroke.Faint) { Legend = $"not feasible" },
                { Verdict: Verdict.Stable } => new Curve(curve.Points, Colour.Blue, Stroke.Bold) { Legend = $"stable" },
                { Verdict: Verdict.Unstable } => new Curve(curve.Points, Colour.Vermilion, Stroke.Dashed)
                {
                    Legend = $"unstable",
                },
                _ => new Curve(curve.Points, Colour.Grey) { Legend = $"neutral" },
            }
        );
        return new Chart(
            AxisOf(diagram.Family),
            y,
            [
                .. cycles.OfType<Region>(),
                .. field.Free.SequenceEqual([state]) ? PhaseLines(y) : [],
                .. equilibria,
                .. cycles.OfType<Curve>(),
                .. Markers(k, isLabelled),
            ]
        )
        {
            Aspect = panels switch
            {
                1 => 0.6,
                2 => 0.4,
                3 => 0.3,
                _ => 0.7,
            },
        };
    }

    /// <summary>An equilibrium that runs off to infinity at one value must not flatten the rest.</summary>
    private Axis Vertical(Symbol state, List<IReadOnlyList<Point>> curves, bool showsNegative)
    {
        double[] all = [.. curves.SelectMany(curve => curve).Select(point => point.Y).Where(double.IsFinite).DefaultIfEmpty(0)];
        double[] usual =
        [
            .. from step in curves.SelectMany(curve => curve.Zip(curve.Skip(1)))
            from j in Enumerable.Range(1, 19)
            let x = diagram.Range.Least + diagram.Range.Width * j / 20
            where step.First.IsFinite && step.Second.IsFinite && step.First.X <= x != step.Second.X <= x
            select Math.Abs(step.First.Y),
        ];
        double limit =
            usual.Length > 0 && usual.Max() > 0 && all.Max(Math.Abs) > 4 * usual.Max()
                ? 2 * usual.Max()
                : double.PositiveInfinity;
        var (least, most) = (Math.Min(0, Math.Max(all.Min(), -limit)), Math.Min(all.Max(), limit));
        double span = most > least ? most - least : 1,
            room = field.Size == 1 ? 0.2 : 0.08;
        return new Axis(
            new Look(diagram.Family.Analysis).AxisName(state),
            least
                - span
                    * (
                        least < 0 ? room
                        : showsNegative ? 0.2
                        : 0.05
                    ),
            least + span * (1 + room)
        );
    }

    private IEnumerable<Mark> CycleMarks(int state)
    {
        foreach (var stretch in diagram.Cycles.SelectMany(branch => branch.Stretches))
        {
            Point[] lower = [.. stretch.Cycles.Select(cycle => new Point(cycle.Parameter, cycle.Extremes.Least[state]))];
            Point[] upper = [.. stretch.Cycles.Select(cycle => new Point(cycle.Parameter, cycle.Extremes.Most[state]))];
            bool isStable = stretch.Verdict == Verdict.Stable;
            if (isStable)
            {
                yield return Region.Band(lower, upper, Colour.Green, 0.1);
            }

            yield return new Curve(
                [.. lower, Point.Gap, .. upper],
                isStable ? Colour.Green : Colour.Purple,
                isStable ? Stroke.Solid : Stroke.Dashed
            )
            {
                Legend = $"{(stretch.Verdict == Verdict.Marginal ? "neutral" : PointNames.Of(stretch.Verdict))} cycle",
            };
        }
    }

    private IEnumerable<Mark> Markers(int state, bool isLabelled)
    {
        // Points that differ only in states that are not shown share a label.
        var (points, named) = (diagram.Points, new HashSet<(string, string)>());
        foreach (var point in points.OrderBy(point => point.Kind == PointKind.NodeFocus))
        {
            var marker = MarkerOf(point, new Point(point.Parameter, point.Extremes?.Most[state] ?? point.State[state]));
            bool isFirst = named.Add((PointNames.Of(point), $"{marker.At.X:g5} {marker.At.Y:g5}"));
            yield return isLabelled && isFirst && (points.Count <= MostLabels || point.Kind < PointKind.NodeFocus)
                ? marker with
                {
                    Label = $"{PointNames.Of(point)} at {point.Parameter}",
                }
                : marker;
        }

        if (current is { } value)
        {
            yield return new Rule(value, IsVertical: true, Colour.Grey) { Legend = $"the model's own value" };
        }

        foreach (var end in diagram.LooseEnds)
        {
            yield return new Marker(new Point(end.Parameters[0], end.State[state]), MarkerKind.Saddle, Colour.Wine)
            {
                Legend = $"not followed further",
            };
        }
    }

    private IEnumerable<Mark> PhaseLines(Axis y)
    {
        double floor = field.IsPopulation[0] ? 0 : y.Least,
            span = y.Most - y.Least;
        foreach (
            double x in Enumerable
                .Range(0, PhaseLineCount)
                .Select(k => diagram.Range.Least + diagram.Range.Width * (k + 0.5) / PhaseLineCount)
        )
        {
            double[] cuts =
            [
                floor,
                .. diagram.Equilibria.At(x).Select(each => each.Place[0]).Where(level => level > floor && level < y.Most).Order(),
                y.Most,
            ];
            foreach (var (low, high) in cuts.Zip(cuts.Skip(1)).Where(gap => gap.Second - gap.First > 0.07 * span))
            {
                var rate = new double[1];
                field.Linearise(0, [(low + high) / 2, x], rate, new double[field.Width]);
                Point[] ends = [new(x, low + 0.018 * span), new(x, high - 0.018 * span)];
                if (Math.Abs(rate[0]) > 0)
                {
                    yield return new Curve(rate[0] > 0 ? ends : [ends[1], ends[0]], Colour.Silver, Stroke.Thin)
                    {
                        EndsInArrow = true,
                    };
                }
            }
        }
    }
}
