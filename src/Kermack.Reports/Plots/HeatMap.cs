using Kermack.Models;
using Kermack.Reports.Documents;
using Kermack.Reports.Figures;

namespace Kermack.Reports.Plots;

/// <summary>A grid of cells, each shaded by the band that its value falls in.</summary>
internal static class HeatMap
{
    private const int MostNamed = 20,
        MostWritten = 6;

    /// <summary>The labels of a group, one a cell. Too many to name are counted instead.</summary>
    public static Axis AxisOf(Phrase name, LabelSet group)
    {
        int count = group.Labels.Count;
        bool counts = group.IsNumbered && group.NumberAt(count - 1) - group.NumberAt(0) == count - 1;
        return count <= (counts ? MostWritten : MostNamed)
                ? new Axis(name, -0.5, count - 0.5) { Categories = [.. group.Labels.Select(Phrase (label) => $"{label}")] }
            : counts ? new Axis(name, group.NumberAt(0) - 0.5, group.NumberAt(0) + count - 0.5)
            : new Axis($"{name}, by position", 0.5, count + 0.5);
    }

    /// <param name="across">Its range is shared evenly among the columns.</param>
    /// <param name="up">Likewise among the rows.</param>
    /// <param name="values">Row by row, from the bottom. None is negative.</param>
    /// <param name="isLogarithmic">Whether the bands double, so that faint links show beside strong ones.</param>
    public static Chart Draw(Axis across, Axis up, double[][] values, bool isLogarithmic)
    {
        double top = values.Max(row => row.Max());
        double[] levels = top > 0 ? Levels(top, isLogarithmic) : [];
        Point Corner(double column, double row) =>
            new(
                double.Lerp(across.Least, across.Most, column / values[0].Length),
                double.Lerp(up.Least, up.Most, row / values.Length)
            );
        Colour ColourOf(int band) => Colour.Shade((double)band / Math.Max(1, levels.Length));
        List<Mark> marks = [Region.Rectangle(Corner(0, 0), Corner(values[0].Length, values.Length), ColourOf(0), 1)];
        foreach (var (row, cells) in values.Index())
        {
            // Neighbours in one band share a rectangle, which keeps a large figure small.
            int[] bands = Array.ConvertAll(cells, value => levels.Count(level => value >= level));
            for (int from = 0, to = 1; to <= bands.Length; to++)
            {
                if (to == bands.Length || bands[to] != bands[from])
                {
                    marks.AddRange(
                        bands[from] == 0
                            ? []
                            : [Region.Rectangle(Corner(from, row), Corner(to, row + 1), ColourOf(bands[from]), 1)]
                    );
                    from = to;
                }
            }
        }

        marks.AddRange(
            values.Length <= MostWritten && values[0].Length <= MostWritten
                ? values.SelectMany(
                    (cells, row) =>
                        cells.Select(
                            Mark (value, column) => new Inscription(Corner(column + 0.5, row + 0.5), $"{value:3}", Colour.Ink)
                        )
                )
                : Enumerable
                    .Range(0, levels.Length + 1)
                    .Select(
                        Mark (band) =>
                            new Region([], ColourOf(band), 1)
                            {
                                Legend =
                                    $"{(band == 0 ? 0 : levels[band - 1]):2} to {(band == levels.Length ? top : levels[band]):2}",
                            }
                    )
        );
        return new Chart(across, up, marks) { Aspect = 0.6 };
    }

    private static double[] Levels(double top, bool isLogarithmic)
    {
        int power = (int)Math.Floor(Math.Log10(top));
        double[] round =
        [
            .. Enumerable
                .Range(power - 3, 4)
                .SelectMany(exponent => new[] { 1, 2, 5.0 }.Select(lead => lead * Math.Pow(10, exponent))),
        ];
        double step = round.First(each => each * 7 >= top);
        return
        [
            .. (isLogarithmic ? round : Enumerable.Range(1, 6).Select(k => k * step))
                .Where(level => level < 0.96 * top)
                .TakeLast(6),
        ];
    }
}
