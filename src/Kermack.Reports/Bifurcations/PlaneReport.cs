using System.Text.Json.Nodes;
using Kermack.Algebra.Expressions;
using Kermack.Continuation;
using Kermack.Continuation.Branches;
using Kermack.Continuation.Planes;
using Kermack.Reports.Documents;
using Kermack.Reports.Figures;
using Kermack.Reports.Typography;
using static Kermack.Reports.Documents.JsonParts;

namespace Kermack.Reports.Bifurcations;

/// <summary>The diagram over two parameters.</summary>
internal sealed class PlaneReport(PlaneDiagram diagram) : DiagramReport(diagram.Family)
{
    private static readonly Colour[] Shades =
    [
        Colour.Sky,
        Colour.Orange,
        Colour.Green,
        Colour.Purple,
        Colour.Olive,
        Colour.Vermilion,
        Colour.Indigo,
        Colour.Wine,
        Colour.Grey,
    ];

    private readonly RegimeWords words = new(diagram.Family);

    protected override IEnumerable<LooseEnd> LooseEnds => diagram.LooseEnds;

    public override IEnumerable<Section> Sections(IReadOnlyList<Symbol>? shown = null) =>
        [
            new(
                $"The long run over {Against}{WithoutEvents}",
                Standing.Numerical,
                [.. diagram.Regions.Select(Describe), new FigureBlock("plane", () => Figure()), .. Caveats()]
            ),
            new(
                $"Curves and special points",
                Standing.Numerical,
                diagram.Curves.Count == 0
                    ? [new Paragraph($"None was found in these ranges.")]
                    :
                    [
                        .. diagram.Curves.Select(curve => new Paragraph(
                            $"{PointNames.Capitalised(PointNames.Of(curve.Kind))} curve, from {Where(curve.Places[0], 4)} to "
                                + $"{Where(curve.Places[^1], 4)}."
                        )),
                        .. diagram.Points.Select(point => new Paragraph(
                            $"{PointNames.Capitalised(PointNames.Of(point))} point: {Where(point.Place, 6)}. There "
                                + $"{words.StateOf(point.State)}."
                        )),
                    ]
            ),
        ];

    public override Figure Figure(IReadOnlyList<Symbol>? shown = null)
    {
        var names = diagram.Regions.Select(region => PlainText.Of(NameOf(region))).ToList();
        var regions = diagram.Regions.Select(
            (region, k) =>
                new Region(
                    [.. region.Outline.Select(corner => new Point(corner.X, corner.Y))],
                    Shades[names.Distinct().ToList().IndexOf(names[k]) % Shades.Length],
                    0.25
                )
                {
                    Legend = NameOf(region),
                }
        );
        var points = diagram.Points.Select(point =>
            BranchFigure.MarkerOf(point, new Point(point.Place[^2], point.Place[^1])) with
            {
                Label = $"{PointNames.Of(point)}",
            }
        );
        var ends = diagram.LooseEnds.Select(end => new Marker(
            new Point(end.Parameters[0], end.Parameters[1]),
            MarkerKind.Saddle,
            Colour.Wine
        )
        {
            Legend = $"not followed further",
        });

        // A name is written only in a region that has room for it; the legend has them all.
        var named = regions.Select(
            (region, k) => diagram.Regions[k].Area > 0.03 ? region with { Label = region.Legend } : region
        );
        return new Figure(
            new Chart(AxisOf(0), AxisOf(1), [.. named, .. diagram.Curves.Select(CurveOf), .. points, .. ends]) { Aspect = 0.68 }
        )
        {
            Caption = $"What solutions settle to, over {Against}.",
        };
    }

    public override (IReadOnlyList<string> Headings, IEnumerable<object[]> Rows) Table() =>
        (
            ["curve", "kind", .. Family.Ranges.Select(range => range.Name.Name), .. Family.States.Select(state => state.Name)],
            diagram.Curves.SelectMany(
                (curve, k) =>
                    curve.Places.Select(
                        object[] (place) =>
                            [
                                k + 1,
                                PointNames.KeyOf(curve.Kind),
                                place[^2],
                                place[^1],
                                .. Family.Field.WholeState(place).Cast<object>(),
                            ]
                    )
            )
        );

    protected override JsonObject Findings() =>
        new()
        {
            ["vary"] = Strings(Family.Ranges.Select(range => range.Name.Name)),
            ["points"] = DiagramJson.Points(
                Enum.GetValues<PointKind>().Where(kind => kind >= PointKind.Cusp),
                diagram.Points,
                Family
            ),
            ["regions"] = Items(
                diagram.Regions.Select(region => new JsonObject
                {
                    ["name"] = PlainText.Of(NameOf(region)),
                    ["share"] = region.Area,
                    ["samples"] = Items(
                        region.Samples.Select(sample => new JsonObject([DiagramJson.Where(sample.Values, Family)])
                        {
                            ["attractors"] = DiagramJson.Attractors(sample.Regime, Family),
                        })
                    ),
                })
            ),
            ["curves"] = Items(
                diagram.Curves.Select(curve => new JsonObject
                {
                    ["kind"] = PointNames.KeyOf(curve.Kind),
                    ["parameters"] = DiagramJson.Columns(
                        Family.Ranges.Select(range => range.Name),
                        [.. curve.Places.Select(place => place[^2..])]
                    ),
                    ["state"] = DiagramJson.Columns(Family.States, [.. curve.Places.Select(Family.Field.WholeState)]),
                })
            ),
        };

    protected override IEnumerable<string> Notes() =>
        base.Notes()
            .Concat(
                new[]
                {
                    diagram.IsComplete
                        ? null
                        : "A curve may be missing: the lists of equilibria that seed them are not proved complete.",
                    diagram.HasUntracedEdges
                        ? "No curve is traced where an equilibrium meets a switch in the rates, or leaves the feasible region."
                        : null,
                    diagram.Curves.Any(curve => curve.Kind == PointKind.Hopf)
                    || diagram.Regions.Any(region => region.Samples.Count > 1)
                        ? "Cycles may also begin or end within a region, at folds of cycles or homoclinic orbits. Vary one "
                            + "parameter to find those."
                        : null,
                }.OfType<string>()
            );

    private static Curve CurveOf(PlaneCurve curve)
    {
        var (colour, stroke) = curve.Kind switch
        {
            PointKind.Branch => (Colour.Ink, Stroke.Solid),
            PointKind.Fold => (Colour.Blue, Stroke.Solid),
            PointKind.Hopf => (Colour.Vermilion, Stroke.Solid),
            _ => (Colour.Grey, Stroke.Dashed),
        };
        return new Curve([.. curve.Places.Select(place => new Point(place[^2], place[^1]))], colour, stroke)
        {
            Legend = $"{PointNames.Of(curve.Kind)}",
        };
    }

    private Axis AxisOf(int k) => BranchFigure.AxisOf(Family, k);

    private Phrase NameOf(PlaneRegion region) =>
        Phrase.Join(" / ", region.Samples.Select(sample => words.Name(sample.Regime)).DistinctBy(PlainText.Of));

    private Phrase Where(double[] place, int digits) =>
        $"{Family.Ranges[0].Name} = {new Number(place[^2], digits)}, {Family.Ranges[1].Name} = {new Number(place[^1], digits)}";

    private Paragraph Describe(PlaneRegion region) =>
        new(
            Phrase.Join(
                " ",
                region.Samples.Select(
                    (sample, k) =>
                        k == 0
                            ? Phrase.Say(
                                $"In the region around {Where(sample.Values, 3)} ({region.Area:%} of the plane), "
                                    + $"{words.Clause(sample.Regime)}."
                            )
                            : $"But at {Where(sample.Values, 3)} in it, {words.Clause(sample.Regime)}."
                )
            )
        );
}
