using System.Globalization;
using System.Text;
using Kermack.Reports.Figures;
using Kermack.Reports.Typography;

namespace Kermack.Reports.Drawing;

/// <summary>A TikZ picture, which LaTeX draws with no converter.</summary>
internal sealed class TikzCanvas : ICanvas
{
    private const double PointsPerPixel = 0.66;

    private readonly StringBuilder body = new();
    private Colour? current;

    public static string Draw(Figure figure, Sheet sheet)
    {
        var canvas = new TikzCanvas();
        var size = new FigurePainter(canvas, sheet).Paint(figure);
        return $$"""
            \begin{tikzpicture}[x={{Points(1)}}pt,y=-{{Points(1)}}pt,line cap=round,line join=round,inner sep=0]
            \useasboundingbox (0,0) rectangle {{Place(size)}};
            {{canvas.body}}\end{tikzpicture}
            """;
    }

    public void Lines(IReadOnlyList<IReadOnlyList<Point>> lines, Pen pen) =>
        Add(
            pen.Colour,
            $@"\draw[ink,line width={Points(pen.Width)}pt"
                + (pen.Gap > 0 ? $",dash pattern=on {Points(pen.Dash)}pt off {Points(pen.Gap)}pt] " : "] ")
                + string.Join('\n', lines.Select(Path))
        );

    public void Polygon(IReadOnlyList<Point> outline, Colour fill, double opacity = 1) =>
        Add(fill, $@"\fill[ink{(opacity < 1 ? $",opacity={Write(opacity)}" : "")}] {Path(outline)}--cycle");

    public void Disc(Point centre, double radius, Colour fill) =>
        Add(fill, $@"\fill[ink] {Place(centre)} circle ({Points(radius)}pt)");

    public void Text(Lettering text, Point at, Anchor anchor, Colour colour, bool isTurned = false)
    {
        string words = string.Concat(
            text.Runs.Select(run =>
            {
                string letters =
                    run.IsItalic && run.Text.All(char.IsAscii)
                        ? $@"\textsl{{{TexText.Escape(run.Text)}}}"
                        : TexText.Escape(run.Text);
                return run.Level switch
                {
                    < 0 => @"\textsubscript",
                    > 0 => @"\textsuperscript",
                    _ => "",
                } + $"{{{letters}}}";
            })
        );
        string side = anchor switch
        {
            Anchor.Start => " west",
            Anchor.End => " east",
            _ => "",
        };
        string font = $@"\fontsize{{{Points(text.Size)}}}{{{Points(text.Size)}}}\sffamily{(text.IsBold ? @"\bfseries" : "")}";
        Add(colour, $@"\node[text=ink,anchor=base{side}{(isTurned ? ",rotate=90" : "")},font={font}] at {Place(at)} {{{words}}}");
    }

    private static string Write(double number) => (Math.Round(number, 2) + 0.0).ToString("0.##", CultureInfo.InvariantCulture);

    private static string Points(double pixels) => Write(PointsPerPixel * pixels);

    private static string Place(Point point) => $"({Write(Math.Round(point.X, 1))},{Write(Math.Round(point.Y, 1))})";

    private static string Path(IReadOnlyList<Point> line) =>
        string.Join("\n--", line.Chunk(8).Select(points => string.Join("--", points.Select(Place))));

    private void Add(Colour colour, string command)
    {
        body.Append(colour == current ? "" : $"\\definecolor{{ink}}{{HTML}}{{{colour.Hex.ToUpperInvariant()}}}\n")
            .Append(command)
            .Append(";\n");
        current = colour;
    }
}
