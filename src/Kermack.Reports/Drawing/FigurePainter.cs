using Kermack.Reports.Documents;
using Kermack.Reports.Figures;

namespace Kermack.Reports.Drawing;

/// <summary>The page that a figure is drawn for. Text keeps its size at any width; a wide diagram widens the page.</summary>
internal sealed record Sheet
{
    public double Width { get; init; } = 680;

    /// <summary>Whether the title and caption are part of the picture. A document sets them itself.</summary>
    public bool IsCaptioned { get; init; }

    /// <summary>The height that the legend and the charts must fill; null to keep the charts' own proportions.</summary>
    public double? Height { get; init; }

    /// <summary>The lines kept for the legend, so that charts stay still while its entries come and go.</summary>
    public int LegendLines { get; init; }

    public bool IsDark { get; init; }
}

/// <summary>Lays a figure out from top to bottom: title, legend, panels, table and caption.</summary>
internal sealed class FigurePainter(ICanvas canvas, Sheet sheet)
{
    private const double Margin = 8,
        TextSize = 12.5,
        LineHeight = 19,
        NarrowestPanel = 210;

    private double width,
        depth = Margin;

    /// <summary>Where each chart's axes were put.</summary>
    public List<(Chart Chart, Frame Frame)> Frames { get; } = [];

    /// <summary>Gives the width and height that it took.</summary>
    public Point Paint(Figure figure)
    {
        bool isBare = !sheet.IsCaptioned && figure.Panels.All(panel => panel is Diagram);
        width = figure
            .Panels.OfType<Diagram>()
            .Select(diagram => diagram.Width)
            .Append(isBare ? NarrowestPanel : sheet.Width - 2 * Margin)
            .Max();
        if (sheet.IsCaptioned && !figure.Title.IsEmpty)
        {
            Prose(
                Lettering.Wrapped(figure.Title, 14.5, width / 1.1).Take(3).Select(line => line with { IsBold = true }),
                Colour.Ink
            );
        }

        Legend([
            .. figure.Panels.SelectMany(panel => panel.Marks).Where(mark => !mark.Legend.IsEmpty).OrderBy(mark => mark is Marker),
        ]);
        Panels(figure);
        if (figure.Table is { } table)
        {
            Table(table);
        }

        if (sheet.IsCaptioned && !figure.Caption.IsEmpty)
        {
            Prose(Lettering.Wrapped(figure.Caption, 12, width), Colour.Grey);
        }

        return new Point(width + 2 * Margin, depth + (sheet.IsCaptioned ? Margin : 0));
    }

    private void Prose(IEnumerable<Lettering> lines, Colour colour)
    {
        foreach (var line in lines)
        {
            depth += 1.4 * line.Size;
            canvas.Text(line, new Point(Margin, depth - 0.3 * line.Size), Anchor.Start, colour);
        }

        depth += 6;
    }

    private void Legend(Mark[] marks)
    {
        var (x, top) = (0.0, depth);
        foreach (
            var (mark, text) in marks
                .Select(mark => (mark, Text: Lettering.Of(mark.Legend, TextSize).Within(width - 32)))
                .DistinctBy(entry => entry.Text.Plain)
        )
        {
            (x, depth) = x + 30 + text.Width > width ? (0, depth + LineHeight) : (x, depth);
            canvas.Sample(mark, new Point(Margin + x + 12, depth + 9));
            canvas.Text(text, new Point(Margin + x + 30, depth + 13.5), Anchor.Start, Colour.Ink);
            x += 30 + text.Width + 12;
        }

        depth = Math.Max(
            depth + (marks.Length > 0 ? LineHeight + 4 : 0),
            sheet.LegendLines > 0 ? top + sheet.LegendLines * LineHeight + 4 : 0
        );
    }

    private void Panels(Figure figure)
    {
        int columns = Math.Clamp((int)(width / NarrowestPanel), 1, Math.Max(1, Math.Min(figure.Columns, figure.Panels.Count)));
        double cell = width / columns;
        double? height = (sheet.Height - depth) / Math.Ceiling((double)figure.Panels.Count / columns);
        double leftMargin = figure
            .Panels.OfType<Chart>()
            .Select(chart => new ChartPainter(canvas, chart, cell, height).LeftMargin)
            .DefaultIfEmpty(0)
            .Max();
        double Paint(Chart chart, Point corner)
        {
            var frame = new ChartPainter(canvas, chart, cell, height).Paint(corner, leftMargin);
            Frames.Add((chart, frame));
            return frame.Bottom + ChartPainter.BottomMargin - corner.Y;
        }

        foreach (var row in figure.Panels.Chunk(columns))
        {
            depth += row.Select(
                    (panel, k) =>
                        panel is Chart chart
                            ? Paint(chart, new Point(Margin + k * cell, depth))
                            : PaintDiagram(
                                (Diagram)panel,
                                new Point(Margin + k * cell + (cell - ((Diagram)panel).Width) / 2, depth)
                            )
                )
                .ToList()
                .Max();
        }
    }

    private double PaintDiagram(Diagram diagram, Point corner)
    {
        var frame = new Frame(corner.X, corner.Y, corner.X + diagram.Width, corner.Y + diagram.Height);
        new MarkPainter(canvas, frame, point => corner + point).Paint(diagram.Marks);
        return diagram.Height + Margin;
    }

    /// <summary>The first column is flush left, and the others, which hold numbers, flush right.</summary>
    private void Table(Table table)
    {
        const double Gap = 22;
        Lettering[][] cells =
        [
            [.. table.Headings.Select(heading => Lettering.Of($"{heading}", TextSize))],
            .. table.Rows.Select(row => row.Select(cell => Lettering.Of(cell, TextSize).Within(width / 2)).ToArray()),
        ];
        double[] widths = [.. table.Headings.Select((_, column) => cells.Max(row => row[column].Width) + Gap)];
        double shrink = Math.Min(1, width / widths.Sum()),
            left = Margin + (width - shrink * widths.Sum()) / 2;
        void Rule() =>
            canvas.Lines(
                [
                    [new(left, depth), new(left + shrink * widths.Sum(), depth)],
                ],
                new Pen(Colour.Silver, 1)
            );

        depth += 4;
        foreach (var (index, row) in cells.Index())
        {
            foreach (var (column, text) in row.Index())
            {
                double x = left + shrink * (column == 0 ? Gap / 4 : widths.Take(column + 1).Sum() - Gap / 4);
                canvas.Text(
                    text with
                    {
                        Size = shrink * text.Size,
                    },
                    new(x, depth + 14),
                    column == 0 ? Anchor.Start : Anchor.End,
                    Colour.Ink
                );
            }

            depth += LineHeight + 1;
            if (index == 0 || index == cells.Length - 1)
            {
                Rule();
            }
        }

        depth += 10;
    }
}
