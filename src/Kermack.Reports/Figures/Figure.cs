using Kermack.Reports.Documents;

namespace Kermack.Reports.Figures;

/// <summary>What a figure shows, apart from how any format draws it. Its legend is gathered from its marks.</summary>
internal sealed record Figure(params IReadOnlyList<Panel> Panels)
{
    /// <summary>Heads a figure that stands alone.</summary>
    public Phrase Title { get; init; } = Phrase.Empty;

    /// <summary>What a reader needs in order to read it.</summary>
    public Phrase Caption { get; init; } = Phrase.Empty;

    /// <summary>The most panels side by side.</summary>
    public int Columns { get; init; } = 2;

    /// <summary>Numbers that belong under the panels.</summary>
    public Table? Table { get; init; }

    /// <summary>What went wrong in computing it. The caption says so too.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}

/// <summary>Marks, drawn in their order, with all text on top.</summary>
internal abstract record Panel(IReadOnlyList<Mark> Marks)
{
    public Phrase Title { get; init; } = Phrase.Empty;
}

/// <summary>Marks between two axes. Whatever lies outside them is cut off.</summary>
internal sealed record Chart(Axis X, Axis Y, IReadOnlyList<Mark> Marks) : Panel(Marks)
{
    /// <summary>Its height over its width.</summary>
    public double Aspect { get; init; } = 0.56;
}

/// <summary>Marks with no axes, placed in pixels from the top left corner.</summary>
internal sealed record Diagram(double Width, double Height, IReadOnlyList<Mark> Marks) : Panel(Marks);

internal sealed record Axis(Phrase Label, double Least, double Most)
{
    public bool IsLogarithmic { get; init; }

    /// <summary>Whether its values are dates, as days from 1 January of the year 1.</summary>
    public bool IsDated { get; init; }

    /// <summary>Names that take the place of the numbers 0, 1, 2 and so on.</summary>
    public IReadOnlyList<Phrase>? Categories { get; init; }

    /// <summary>An axis that holds the values with a little room, which never takes it across zero.</summary>
    public static Axis Around(Phrase label, IEnumerable<double> values, double room = 0.06)
    {
        double[] finite = [.. values.Where(double.IsFinite).DefaultIfEmpty(0)];
        var (least, most) = (finite.Min(), finite.Max());
        double size = Math.Max(Math.Abs(least), Math.Abs(most));
        double margin =
            most - least > 1e-9 * size ? room * (most - least)
            : size > 0 ? size / 10
            : 1;
        return new Axis(label, least >= 0 ? Math.Max(0, least - margin) : least - margin, most + margin);
    }

    /// <summary>A logarithmic axis that holds the positive values.</summary>
    public static Axis LogAround(Phrase label, IEnumerable<double> values)
    {
        double[] powers = [.. values.Where(value => value > 0 && double.IsFinite(value)).DefaultIfEmpty(1).Select(Math.Log10)];
        double margin = Math.Max(0.1, 0.05 * (powers.Max() - powers.Min()));
        return new Axis(
            label,
            Math.Pow(10, Math.Max(-300, powers.Min() - margin)),
            Math.Pow(10, Math.Min(308, powers.Max() + margin))
        )
        {
            IsLogarithmic = true,
        };
    }
}

/// <summary>A figure. It is computed only by a format that shows it, and left out if there is nothing to draw.</summary>
/// <param name="Name">A word or two in ASCII, such as phase-plane, for the name of its file.</param>
/// <param name="Draw">Describes the figure, or gives null.</param>
internal sealed record FigureBlock(string Name, Func<Figure?> Draw) : Block;
