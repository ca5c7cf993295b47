using Kermack.Algebra.Expressions;
using Kermack.Analysis.Geometry;
using Kermack.Analysis.Stability;
using Kermack.Continuation;
using Kermack.Reports.Documents;
using Kermack.Reports.Figures;
using Kermack.Simulation;

namespace Kermack.Reports.Plots;

/// <summary>Phase portraits: a panel a scenario, or one for all if they differ only in where they start.</summary>
internal sealed class PhasePlot(PlotRequest request)
{
    private readonly Look look = request.Look;

    /// <summary>The two states asked for, or else the most telling pair.</summary>
    public static Slice PlaneOf(PlotRequest request) =>
        request.Shown switch
        {
            [] => Slice.Plane(request.Analysis)
                ?? throw new InputException(
                    $"{request.Analysis.Model.Name} has only one independent state, so it has no phase plane. Plot "
                        + $"its rate or its field."
                ),
            [Symbol x, Symbol y] when x != y && request.Shown.All(request.Analysis.Model.StateSymbols.Contains) => new Slice(
                request.Analysis,
                [x, y]
            ),
            _ => throw new InputException("For this figure --show takes two different states, as in: --show S,I"),
        };

    /// <summary>Says whether the plane is the whole model, a reduction of it or a projection.</summary>
    public static Phrase Standpoint(Slice slice)
    {
        var (analysis, plane) = (slice.Analysis, Say($"the ({slice.States[0]}, {slice.States[1]}) plane"));
        Symbol[] others = [.. analysis.Subject.States.Except(slice.States)];
        Symbol[] fixedByLaws = [.. others.Where(slice.Determined.ContainsKey)];
        return !slice.IsClosed ? $"A projection of all {analysis.Subject.States.Count} states onto {plane}, so paths may cross."
            : !slice.IsAutonomous ? Say($"Paths in {plane}. The rates change with time, so they may cross.")
            : others.Length == 0 ? Say($"The phase portrait in {plane}.")
            : others.Length == fixedByLaws.Length
                ? Say($"The phase portrait in {plane}, to which conservation reduces the model: it fixes {Phrase.List(others)}.")
            : $"The phase portrait in {plane}. It is exact, as {(fixedByLaws.Length > 0 ? "by conservation " : "")}these "
                + $"two rates need no other state.";
    }

    public Figure Draw()
    {
        var states = PlaneOf(request).States;
        var views = request
            .Scenarios.Select(each => new View(
                each,
                new Slice(each.Analysis, states),
                each.Course.Follow(states, request.End ?? each.Course.Span)
            ))
            .ToList();
        var backdrop = request.Backdrop?.InPlane(states, request.End ?? request.Scenarios[0].Course.Span) ?? [];
        var projected = views.ConvertAll(Projected);
        var window = views
            .Select(
                (view, k) =>
                    PhasePlane.Frame(
                        view.Slice,
                        [
                            .. view.Own.Rows,
                            .. request.IsLive ? [] : Starts(view.Slice),
                            .. CyclesOf(view.Slice).SelectMany(cycle => cycle.Path),
                            .. projected[k].SelectMany(path => path),
                            .. backdrop
                                .OfType<Curve>()
                                .SelectMany(curve => curve.Points)
                                .Select(point => new[] { point.X, point.Y }),
                        ]
                    )
            )
            .Aggregate((all, next) => all.Including(next));
        window = new Window(
            request.RangeOf(states[0]) ?? request.Framing(states[0], window.Across),
            request.RangeOf(states[1]) ?? request.Framing(states[1], window.Up)
        );
        bool isShared = views.TrueForAll(view =>
            view.Slice.IsAutonomous
            && view.Slice.Rates.SequenceEqual(views[0].Slice.Rates)
            && view.Slice.Determined.SequenceEqual(views[0].Slice.Determined)
        );
        Chart Panel(List<View> some) =>
            new(
                look.AxisOf(states[0], window.Across),
                look.AxisOf(states[1], window.Up),
                Marks(some, window, isShared || views.Count == 1, projected[views.IndexOf(some[0])], backdrop)
            )
            {
                Title = some.Count == 1 ? some[0].Scenario.Name : Phrase.Empty,
                Aspect = isShared || views.Count == 1 ? 0.62 : 0.92,
            };

        bool hasEvents = request.Analysis.Model.Events.Count > 0;
        return new Figure(isShared ? [Panel(views)] : [.. views.Select(view => Panel([view]))])
        {
            Caption =
                $"{Standpoint(views[0].Slice)}"
                + $"{(hasEvents ? " Events act only on paths from an initial state; the rest is as before them." : "")}",
        };
    }

    private static IEnumerable<Mark> Curves(
        IEnumerable<List<double[]>> paths,
        Colour colour,
        Stroke stroke,
        Phrase legend,
        int arrows = 0
    ) => paths.Select(path => new Curve(Look.PointsOf(path), colour, stroke) { Legend = legend, Arrows = arrows });

    /// <summary>The far side of each bound is shaded.</summary>
    private static IEnumerable<Mark> Edges(Slice slice, Window window)
    {
        foreach (var bound in slice.Bounds.Where(bound => window.Grid(12, 12).Any(point => bound.Slack(point) < 0)))
        {
            var normal = new Point(bound.Weights[0], bound.Weights[1]);
            var foot = bound.Limit / normal.Dot(normal) * normal;
            double far = 2 * (foot.Length + Look.PointOf(window.At(0, 0)).Length + Look.PointOf(window.At(1, 1)).Length);
            Point first = foot + far * normal.Unit.Normal,
                last = foot - far * normal.Unit.Normal;
            yield return new Region([first, last, last + far * normal.Unit, first + far * normal.Unit], Colour.Grey, 0.07);
            yield return new Curve([first, last], Colour.Grey, Stroke.Dashed) { Legend = $"edge of the feasible region" };
        }
    }

    private static List<(List<double[]> Path, bool IsStable)> CyclesOf(Slice slice) =>
        !slice.Analysis.Subject.IsBrief
        && LimitCycles.Of(slice.Analysis) is var found
        && slice.States.Select(state => found.States.ToList().IndexOf(state)).ToArray() is [>= 0 and var x, >= 0 and var y]
            ?
            [
                .. found.Cycles.Select(cycle =>
                    (cycle.Path().ConvertAll(state => new[] { state[x], state[y] }), cycle.Verdict == Verdict.Stable)
                ),
            ]
            : [];

    private static IEnumerable<Mark> Cycles(Slice slice) =>
        CyclesOf(slice)
            .Select(cycle => new Curve(Look.PointsOf(cycle.Path), Colour.Wine, cycle.IsStable ? Stroke.Bold : Stroke.Dashed)
            {
                Legend = $"{(cycle.IsStable ? "stable" : "unstable")} cycle",
                Arrows = 1,
            });

    private IEnumerable<double[]> Starts(Slice slice) =>
        request.Starts.Select(start =>
            slice.States.Zip(slice.Initial, (state, own) => start.GetValueOrDefault(state, own)).ToArray()
        );

    private List<List<double[]>> Projected(View view) =>
        view.Slice.IsAutonomous
            ? []
            :
            [
                .. request.Starts.Select(start =>
                    view.Scenario.Course.Follow(view.Slice.States, request.End ?? view.Scenario.Course.Span, start).Rows
                ),
            ];

    private List<Mark> Marks(List<View> views, Window window, bool isLarge, List<List<double[]>> projected, List<Mark> backdrop)
    {
        var slice = views[0].Slice;
        var plane = new PhasePlane(slice, window);
        var started = request.IsLive ? Colour.Orange : Colour.Grey;
        List<Mark> marks = [.. Edges(slice, window), .. Curves(projected, started, Stroke.Thin, Phrase.Empty, 2)];
        if (slice.IsAutonomous)
        {
            var (stable, unstable) = (plane.Manifolds(stable: true), plane.Manifolds(stable: false));
            var (columns, rows) = request.Arrows ?? (isLarge ? (21, 15) : (12, 11));
            var manifold = request.IsLive ? Stroke.Thin : Stroke.Bold;
            var orbits =
                request.Starts.Count > 0 ? [.. Starts(slice).Select(start => plane.Orbit(start, 8))]
                : views.Count > 1 || request.IsLive ? []
                : plane.Orbits([views[0].Own.Rows, .. stable, .. unstable]);
            marks.Add(
                new DirectionField(
                    [
                        .. window
                            .Grid(columns, rows)
                            .Where(slice.IsFeasible)
                            .Select(point => (Look.PointOf(point), Look.PointOf(slice.Velocity(point)))),
                    ],
                    Colour.Silver
                )
            );
            marks.AddRange(
                request.IsLive
                    ? Curves(orbits, started, Stroke.Solid, Phrase.Empty, 2)
                    : Curves(orbits, Colour.Grey.Towards(Colour.Silver, 0.5), Stroke.Thin, Phrase.Empty, 2)
            );
            marks.AddRange(Curves(stable, Colour.Green, manifold, $"stable manifold", 1));
            marks.AddRange(Curves(unstable, Colour.Purple, manifold, $"unstable manifold", 1));
            marks.AddRange(
                slice.States.SelectMany(
                    (state, axis) =>
                        Curves(
                            plane.Nullcline(axis),
                            look.ColourOf(state),
                            axis == 0 ? Stroke.Dashed : Stroke.Dotted,
                            $"{new Symbol(state.Name + "′")} = 0"
                        )
                )
            );
        }

        marks.AddRange(
            plane
                .Continua()
                .Select(line => new Curve(
                    Look.PointsOf(line.Points),
                    line.IsStable == true ? Colour.Indigo : Colour.Sky,
                    Stroke.Bold
                )
                {
                    Legend = $"{line.IsStable switch { true => "stable ", false => "unstable ", _ => "" }}equilibria",
                })
        );
        marks.AddRange(backdrop);
        marks.AddRange(
            request.IsLive ? Starts(slice).Select(start => new Marker(Look.PointOf(start), MarkerKind.Dot, started)) : []
        );
        foreach (var (index, view) in views.Index())
        {
            var colour = views.Count > 1 ? Colour.Nth(index + 1) : Colour.Ink;
            marks.Add(
                new Curve(Look.PointsOf(view.Own.Rows), colour)
                {
                    Arrows = 3,
                    Legend = views.Count > 1 ? view.Scenario.Name : $"from the initial state",
                    Label = views.Count > 1 ? view.Scenario.Name : Phrase.Empty,
                }
            );
            marks.Add(new Marker(Look.PointOf(view.Own.Rows[0]), MarkerKind.Dot, colour));
        }

        marks.AddRange(slice.IsAutonomous || views.Count == 1 ? Cycles(slice) : []);
        marks.AddRange(
            slice
                .Equilibria.Where(each => window.Holds(slice.PlaceOf(each)))
                .Select(each =>
                    Look.MarkerOf(each.Stability, Look.PointOf(slice.PlaceOf(each))) with
                    {
                        Reading = Look.Reading(slice.Analysis, each),
                    }
                )
        );
        return marks;
    }

    private sealed record View(Scenario Scenario, Slice Slice, Trace Own);
}
