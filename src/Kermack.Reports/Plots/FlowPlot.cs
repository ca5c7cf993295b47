using Kermack.Algebra.Expressions;
using Kermack.Algebra.Linear;
using Kermack.Analysis;
using Kermack.Analysis.Geometry;
using Kermack.Models;
using Kermack.Reports.Documents;
using Kermack.Reports.Drawing;
using Kermack.Reports.Figures;

namespace Kermack.Reports.Plots;

/// <summary>The flow diagram. Boxes take the even columns of a layout, and the arrows' labels the odd ones.</summary>
internal sealed class FlowPlot
{
    public const int MostStates = 40,
        MostArrows = 160;

    private const double NameSize = 17,
        RateSize = 13.5,
        WidestRate = 170,
        Stub = 26,
        LabelRoom = 20,
        RowWidth = 660,
        Gap = 22;

    private readonly ModelAnalysis analysis;
    private readonly Look look;
    private readonly List<Symbol> states;
    private readonly List<Transfer> transfers,
        withinFamilies;
    private readonly Dictionary<Transfer, Symbol> abbreviated = [];

    public FlowPlot(ModelAnalysis analysis)
    {
        var families = analysis.Model.Grouping.Outline is { } outline ? new FamilyFlows(outline, analysis.Model.Grouping) : null;
        (this.analysis, look, states) = (analysis, new Look(analysis), [.. families?.Boxes ?? analysis.Subject.States]);
        (transfers, withinFamilies) = (families?.Between ?? FlowGraph.Of(analysis.Model), families?.Within ?? []);
    }

    public bool Fits => states.Count <= MostStates && transfers.Count <= MostArrows;

    public Figure Draw()
    {
        foreach (var transfer in transfers.Where(each => Lettering.Of($"{each.Rate}", RateSize).Width > WidestRate))
        {
            abbreviated[transfer] = analysis.Subject.Notation.Unused($"f{abbreviated.Count + 1}");
        }

        var linked = transfers
            .Where(each => each is { From: not null, To: not null })
            .SelectMany(each => new[] { (each.From!, each.To!), (each.To!, each.From!) })
            .ToLookup(pair => states.IndexOf(pair.Item1), pair => states.IndexOf(pair.Item2));
        var (marks, corner, size) = (new List<Mark>(), new Point(2, 2), new Point(0, 0));
        foreach (int[] group in Digraph.Components(states.Count, k => linked[k]).OrderBy(group => group.Min()))
        {
            var part = new Part(this, [.. group.Order().Select(k => states[k])]);
            corner = corner.X > 2 && corner.X + part.Layout.Width > RowWidth ? new Point(2, size.Y + Gap) : corner;
            marks.AddRange(part.Marks(corner));
            size = new Point(
                Math.Max(size.X, corner.X + part.Layout.Width + 2),
                Math.Max(size.Y, corner.Y + part.Layout.Height + 2)
            );
            corner += new Point(part.Layout.Width + 2 * Gap, 0);
        }

        Phrase names = Phrase.List(abbreviated.Select(Phrase (entry) => $"{entry.Value} = {entry.Key.Rate}"));
        Phrase moves = Phrase.List(withinFamilies.Select(Phrase (move) => $"{move.From!} → {move.To!} at the rate {move.Rate}"));
        return new Figure(new Diagram(size.X, size.Y, marks))
        {
            Caption =
                $"The compartments, and the rate of each flow."
                + $"{(look.Infected.Count > 0 ? " Infected compartments are shaded." : "")}"
                + $"{(names.IsEmpty ? names : $" Here {names}.")}"
                + $"{(moves.IsEmpty ? moves : $" Within the boxes, {moves}.")}",
        };
    }

    private Symbol Whole(Symbol state) =>
        analysis.Model.Grouping.Outline is null ? state : analysis.Model.TotalOf(MemberName.FamilyOf(state.Name) ?? "") ?? state;

    private Phrase LabelOf(Transfer transfer) => $"{abbreviated.GetValueOrDefault(transfer) ?? transfer.Rate}";

    private double WidthOf(Transfer? transfer) => transfer is null ? 0 : Lettering.Of(LabelOf(transfer), RateSize).Width + 6;

    private Transfer? Between(Symbol? from, Symbol? to) => transfers.Find(each => each.From == from && each.To == to);

    /// <summary>States that arrows join.</summary>
    private sealed class Part
    {
        private readonly FlowPlot plot;
        private readonly Dictionary<Symbol, Slot> boxes = [];
        private readonly List<(Transfer Transfer, List<Slot> Route)> arrows = [];

        public Part(FlowPlot plot, Symbol[] states)
        {
            this.plot = plot;
            var inner = plot.transfers.FindAll(each => states.Contains(each.From) && each.To is not null);
            foreach (var (state, stage) in FlowGraph.Stages(states, inner))
            {
                var (birth, death) = (plot.Between(null, state), plot.Between(state, null));
                double Room(Transfer? stub) => BoxSize(state).Y / 2 + (stub is null ? 4 : Stub + LabelRoom);
                double width = Math.Max(BoxSize(state).X + 18, Math.Max(plot.WidthOf(birth), plot.WidthOf(death)));
                boxes[state] = new Slot(2 * stage, width, Room(birth), Room(death));
            }

            foreach (var transfer in inner)
            {
                var (from, to) = (boxes[transfer.From!], boxes[transfer.To!]);
                int step = Math.Sign(to.Column - from.Column);
                var passing = Enumerable
                    .Range(1, Math.Abs(to.Column - from.Column) - 1)
                    .Select(k =>
                        k == 1
                            ? new Slot(
                                from.Column + step,
                                Math.Max(plot.WidthOf(transfer), 30),
                                step > 0 ? LabelRoom : 2,
                                step > 0 ? 2 : LabelRoom
                            )
                            : new Slot(from.Column + k * step, 0, 3, 3)
                    );
                List<Slot> route = [from, .. passing, to];
                arrows.Add((transfer, route));
                foreach (var (left, right) in route.Zip(route.Skip(1)))
                {
                    left.Neighbours.Add(right);
                    right.Neighbours.Add(left);
                }
            }

            Layout = new LayeredLayout(
                [
                    .. boxes
                        .Values.Concat(
                            arrows
                                .OrderBy(arrow => arrow.Route[1].Column < arrow.Route[0].Column)
                                .SelectMany(arrow => arrow.Route)
                        )
                        .Distinct(),
                ],
                arrows.ConvertAll(arrow => arrow.Route[1..^1])
            );
        }

        public LayeredLayout Layout { get; }

        public IEnumerable<Mark> Marks(Point corner)
        {
            Mark Rate(Transfer transfer, Point at) => new Inscription(corner + at, plot.LabelOf(transfer), Colour.Ink, RateSize);
            Mark Arrow(IEnumerable<Point> points) =>
                new Curve([.. points.Select(point => corner + point)], Colour.Grey, Stroke.Thin) { EndsInArrow = true };

            foreach (var (transfer, route) in arrows)
            {
                yield return Arrow(Path(transfer, route));
                yield return Rate(transfer, new Point(route[1].X, route[1].Y + (route[1].Column > route[0].Column ? -12 : 12)));
            }

            foreach (var (state, slot) in boxes)
            {
                var (centre, size, colour) = (new Point(slot.X, slot.Y), BoxSize(state), plot.look.ColourOf(plot.Whole(state)));
                yield return new Box(
                    corner + centre,
                    size.X,
                    size.Y,
                    colour,
                    plot.look.Infected.Any(each => plot.Whole(each) == plot.Whole(state)) ? 0.28 : 0
                );
                yield return new Inscription(corner + centre, $"{state}", Colour.Ink, NameSize);
                foreach (
                    var (stub, side) in new[] { (plot.Between(null, state), -1), (plot.Between(state, null), 1) }.Where(each =>
                        each.Item1 is not null
                    )
                )
                {
                    Point near = centre + new Point(0, side * (size.Y / 2 + 1)),
                        far = near + new Point(0, side * Stub);
                    yield return Arrow(side < 0 ? [far, near] : [near, far]);
                    yield return Rate(stub!, far + new Point(0, side * LabelRoom / 2));
                }
            }
        }

        private Point BoxSize(Symbol state)
        {
            int ports = Math.Max(
                plot.transfers.Count(each => each.From == state),
                plot.transfers.Count(each => each.To == state)
            );
            return new Point(Math.Max(44, Lettering.Of($"{state}", NameSize).Width + 18), Math.Max(40, 9 * ports + 8));
        }

        /// <summary>Level within each column, and curved between them.</summary>
        private IEnumerable<Point> Path(Transfer transfer, List<Slot> route)
        {
            int step = Math.Sign(route[1].Column - route[0].Column);
            double[] levels =
            [
                Port(transfer.From!, route[1]),
                .. route[1..^1].Select(slot => slot.Y),
                Port(transfer.To!, route[^2]),
            ];
            yield return new Point(route[0].X + step * BoxSize(transfer.From!).X / 2, levels[0]);
            for (int k = 1; k < route.Count; k++)
            {
                double from = route[k - 1].X + step * Layout.HalfWidthAt(route[k - 1]),
                    to = route[k].X - step * Layout.HalfWidthAt(route[k]);
                for (double share = 0; share <= 1; share += 1 / 16.0)
                {
                    yield return new Point(
                        double.Lerp(from, to, share),
                        double.Lerp(levels[k - 1], levels[k], share * share * (3 - 2 * share))
                    );
                }
            }

            yield return new Point(route[^1].X - step * (BoxSize(transfer.To!).X / 2 + 1), levels[^1]);
        }

        /// <summary>Arrows meet a side of a box at even spaces, in the order in which they come.</summary>
        private double Port(Symbol state, Slot next)
        {
            var box = boxes[state];
            var side = box.Neighbours.Where(other => other.Column == next.Column).OrderBy(other => other.Y).ToList();
            double spacing = Math.Min(12, (BoxSize(state).Y - 8) / side.Count),
                half = BoxSize(state).Y / 2 - 5;
            double offset =
                side.Count == 1 && Math.Abs(next.Y - box.Y) <= half
                    ? next.Y - box.Y
                    : (side.IndexOf(next) - (side.Count - 1) / 2.0) * spacing;
            return box.Y + offset;
        }
    }
}
