using System.Globalization;
using System.Text;
using Kermack.Reports.Figures;
using Kermack.Reports.Typography;

namespace Kermack.Reports.Drawing;

/// <summary>SVG with no ids, style sheet or script, so that it can stand alone or among others in a page.</summary>
internal sealed class SvgCanvas(bool isDark) : ICanvas
{
    private const string Fonts = "Helvetica,Arial,'Liberation Sans',sans-serif";

    private readonly StringBuilder body = new();

    public static string Draw(Figure figure, Sheet sheet) => Draw(figure, sheet, out _);

    /// <summary>Also gives where each chart's axes lie, for a page that reads a pointer.</summary>
    public static string Draw(Figure figure, Sheet sheet, out IReadOnlyList<(Chart Chart, Frame Frame)> frames)
    {
        var canvas = new SvgCanvas(sheet.IsDark);
        var painter = new FigurePainter(canvas, sheet);
        var size = painter.Paint(figure);
        frames = painter.Frames;
        string name = Markup.Escape(PlainText.Of(figure.Title.IsEmpty ? figure.Caption : figure.Title));
        var (width, height) = (Write(Math.Ceiling(size.X)), Write(Math.Ceiling(size.Y)));
        return $"""
            <svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img"
             aria-label="{name}" font-family="{Fonts}" stroke-linecap="round" stroke-linejoin="round">
            <rect width="100%" height="100%" fill="#{(sheet.IsDark ? canvas.Hex(Colour.White) : "fff")}"/>
            {canvas.body}</svg>

            """;
    }

    public void Lines(IReadOnlyList<IReadOnlyList<Point>> lines, Pen pen) =>
        Add(
            $"<path d=\"{string.Concat(lines.Select(Path))}\" fill=\"none\" stroke=\"#{Hex(pen.Colour)}\" "
                + $"stroke-width=\"{Write(pen.Width)}\""
                + (pen.Gap > 0 ? $" stroke-dasharray=\"{Write(pen.Dash)} {Write(pen.Gap)}\"/>" : "/>")
        );

    public void Polygon(IReadOnlyList<Point> outline, Colour fill, double opacity = 1) =>
        Add(
            $"<path d=\"{Path(outline)}z\" fill=\"#{Hex(fill)}\""
                + (opacity < 1 ? $" opacity=\"{opacity.ToString("0.###", CultureInfo.InvariantCulture)}\"/>" : "/>")
        );

    public void Disc(Point centre, double radius, Colour fill) =>
        Add($"<circle cx=\"{Write(centre.X)}\" cy=\"{Write(centre.Y)}\" r=\"{Write(radius)}\" fill=\"#{Hex(fill)}\"/>");

    public void Text(Lettering text, Point at, Anchor anchor, Colour colour, bool isTurned = false)
    {
        var (spans, shift) = (new StringBuilder(), 0.0);
        foreach (var run in text.Runs.Where(run => run.Text != ""))
        {
            // Firefox has no baseline-shift, so each run moves from where the last one left off.
            double wanted = Math.Round(
                text.Size
                    * run.Level switch
                    {
                        < 0 => 0.22,
                        > 0 => -0.38,
                        _ => 0,
                    },
                1
            );
            string style =
                (run.IsItalic ? " font-style=\"italic\"" : "")
                + (wanted != shift ? $" dy=\"{Write(wanted - shift)}\"" : "")
                + (run.Level != 0 ? $" font-size=\"{Write(Lettering.ScriptScale * text.Size)}\"" : "");
            spans.Append(style == "" ? Markup.Escape(run.Text) : $"<tspan{style}>{Markup.Escape(run.Text)}</tspan>");
            shift = wanted;
        }

        string place = isTurned
            ? $"transform=\"translate({Write(at.X)} {Write(at.Y)}) rotate(-90)\""
            : $"x=\"{Write(at.X)}\" y=\"{Write(at.Y)}\"";
        string alignment = anchor switch
        {
            Anchor.Middle => " text-anchor=\"middle\"",
            Anchor.End => " text-anchor=\"end\"",
            _ => "",
        };
        string weight = text.IsBold ? " font-weight=\"bold\"" : "";
        Add($"<text {place} font-size=\"{Write(text.Size)}\" fill=\"#{Hex(colour)}\"{alignment}{weight}>{spans}</text>");
    }

    private static string Write(double length) => (Math.Round(length, 1) + 0.0).ToString("0.#", CultureInfo.InvariantCulture);

    /// <summary>Steps between rounded points are short to write, and their errors do not add up.</summary>
    private static string Path(IReadOnlyList<Point> line)
    {
        var path = new StringBuilder("M");
        void Append(long tenths, bool isFirst)
        {
            var (whole, tenth) = Math.DivRem(Math.Abs(tenths), 10);
            path.Append(
                    tenths < 0 ? "-"
                    : isFirst ? ""
                    : " "
                )
                .Append(whole);
            if (tenth > 0)
            {
                path.Append('.').Append(tenth);
            }
        }

        var (x, y) = (0L, 0L);
        for (int k = 0; k < line.Count; k++)
        {
            var (nextX, nextY) = ((long)Math.Round(10 * line[k].X), (long)Math.Round(10 * line[k].Y));
            Append(nextX - x, isFirst: k < 2);
            Append(nextY - y, isFirst: false);
            path.Append(k == 0 ? "l" : "");
            (x, y) = (nextX, nextY);
        }

        return path.ToString();
    }

    private string Hex(Colour colour) => (isDark ? colour.OnDark : colour).Hex;

    private void Add(string element) => body.Append(element).Append('\n');
}
