using Kermack.Algebra.Expressions;
using Kermack.Analysis.Geometry;
using Kermack.Analysis.Stability;
using Kermack.Numerics;
using Kermack.Reports.Documents;
using Kermack.Reports.Figures;

namespace Kermack.Reports.Plots;

/// <summary>The two figures of a model with one independent state.</summary>
internal sealed class LinePlots
{
    private readonly PlotRequest request;
    private readonly Look look;
    private readonly Symbol state;
    private readonly Slice[] slices;
    private readonly Interval window;

    public LinePlots(PlotRequest request)
    {
        (this.request, look) = (request, request.Look);
        var model = request.Analysis.Model;
        state = request.Shown switch
        {
            [] => Slice.Line(request.Analysis)?.States[0]
                ?? throw new InputException(
                    $"This figure is for one independent state, and {model.Name} has more. Try: kermack plot {model.Name} phase"
                ),
            [Symbol only] when model.StateSymbols.Contains(only) => only,
            _ => throw new InputException("For this figure --show takes one state."),
        };
        slices = [.. request.Scenarios.Select(each => new Slice(each.Analysis, [state]))];
        if (!slices.All(slice => slice.IsClosed))
        {
            throw new InputException($"The rate of {state} depends on other states. Try: kermack plot {model.Name} phase");
        }

        Interval[] windows = [.. slices.Select(slice => new PhaseLine(slice).Window())];
        window = request.RangeOf(state)
            ?? request.Framing(state, new Interval(windows.Min(each => each.Lower), windows.Max(each => each.Upper)));
    }

    /// <summary>The graph of the rate, over the phase line.</summary>
    public Figure Rate()
    {
        if (!slices.All(slice => slice.IsAutonomous))
        {
            throw new InputException(
                $"The rate of {state} changes with time, so it has no one "
                    + $"graph.{(request.IsLive ? "" : " Plot the field instead.")}"
            );
        }

        var rate = new Symbol(state.Name + "′");
        bool isAlone = slices.Length == 1;
        Curve[] graphs =
        [
            .. request.Scenarios.Select(
                (each, k) =>
                    new Curve(
                        Look.PointsOf(new PhaseLine(slices[k]).Graph(window)),
                        isAlone ? look.ColourOf(state) : Colour.Nth(k)
                    )
                    {
                        Legend = each.Name,
                        Label = each.Name,
                    }
            ),
        ];
        var arrows = isAlone ? new PhaseLine(slices[0]).Stretches(window) : [];
        Mark[] marks =
        [
            new Rule(0, IsVertical: false, Colour.Grey, Stroke.Thin),
            .. arrows.Select(stretch => new Curve([new(stretch.From, 0), new(stretch.To, 0)], Colour.Ink) { Arrows = 3 }),
            .. graphs,
            .. slices.SelectMany(slice =>
                Rests(slice, place => new Point(place, 0))
                    .Select(marker =>
                        isAlone ? marker with { Label = $"{new Symbol(state.Name + "*")} = {marker.At.X}" } : marker
                    )
            ),
        ];
        double[] heights = [0, .. graphs.SelectMany(graph => graph.Points).Select(point => point.Y).Where(double.IsFinite)];
        double reach = heights.Max() - heights.Min();
        Phrase unit = look.TimeUnits is null
            ? Phrase.Empty
            : $" ({look.UnitOf(state)}{(look.UnitOf(state) is null ? "" : " ")}per {request.Analysis.Model.TimeUnit})";
        var up = Axis.Around($"rate {rate}{unit}", [.. heights, -0.1 * reach, 0.1 * reach]);
        return new Figure(new Chart(look.AxisOf(state, window), up, marks) { Aspect = 0.5 })
        {
            Caption =
                $"The rate {rate} against {state}. Its zeros are the equilibria"
                + $"{(isAlone ? $", and the arrows of the phase line show which way {state} moves" : Phrase.Empty)}.",
        };
    }

    /// <summary>The direction field in (t, y), with solutions.</summary>
    public Figure Field() =>
        new([.. request.Scenarios.Zip(slices, Field)])
        {
            Caption = $"The direction field of {state} in time, with solutions from several starts.",
        };

    private IEnumerable<Marker> Rests(Slice slice, Func<double, Point> place) =>
        slice
            .Equilibria.Where(each => slice.PlaceOf(each)[0] is var y && y >= window.Lower && y <= window.Upper)
            .Select(each =>
                Look.MarkerOf(each.Stability, place(slice.PlaceOf(each)[0])) with
                {
                    Reading = Look.Reading(slice.Analysis, each),
                }
            );

    private Chart Field(Scenario scenario, Slice slice)
    {
        var (line, colour) = (new PhaseLine(slice), look.ColourOf(state));
        var view = new Window(request.Framing(Symbol.Time, new Interval(0, request.End ?? scenario.Course.Span)), window);
        var (columns, rows) = request.Arrows ?? (slices.Length == 1 ? (24, 13) : (12, 10));
        double end = view.Across.Upper;
        var starts =
            request.Starts.Count > 0 && !request.IsLive
                ? request.Starts.Select(start => start.GetValueOrDefault(state, slice.Initial[0]))
                : line.Starts(window);
        Mark[] marks =
        [
            new DirectionField(
                [
                    .. view.Grid(columns, rows)
                        .Select(point => (Look.PointOf(point), new Point(1, slice.Velocity([point[1]], point[0])[0]))),
                ],
                Colour.Silver
            ),
            .. starts.Select(start => new Curve(
                Look.Series(line.Solution(start, end, window), 0),
                request.IsLive ? colour.Towards(Colour.White, 0.45) : colour,
                Stroke.Thin
            )),
            .. request.Backdrop?.InTime([state], end, (_, _) => colour) ?? [],
            .. slice.Equilibria.Select(each => new Rule(
                slice.PlaceOf(each)[0],
                IsVertical: false,
                Colour.Ink,
                each.Stability.Verdict == Verdict.Stable ? Stroke.Thin : Stroke.Dashed
            )
            {
                Reading = Look.Reading(slice.Analysis, each),
                Legend = each.Stability.Verdict switch
                {
                    Verdict.Stable => $"stable equilibrium",
                    Verdict.Unstable => $"unstable equilibrium",
                    Verdict.SemiStable => $"semi-stable equilibrium",
                    _ => $"equilibrium",
                },
            }),
            .. (request.IsLive ? request.Starts : [])
                .Select(start => new Point(start.GetValueOrDefault(Symbol.Time), start[state]))
                .SelectMany(start =>
                    new Mark[]
                    {
                        new Curve(Look.PointsOf(line.Through(start.X, start.Y, end, window)), Colour.Orange),
                        new Marker(start, MarkerKind.Dot, Colour.Orange),
                    }
                ),
            new Curve(Look.Series(scenario.Course.Follow([state], end), 0), colour, Stroke.Bold)
            {
                Legend = $"from the initial state",
            },
        ];
        return new Chart(look.TimeAxis(view.Across.Lower, end), look.AxisOf(state, window), marks)
        {
            Title = scenario.Name,
            Aspect = slices.Length == 1 ? 0.5 : 0.8,
        };
    }
}
