using Kermack.Algebra.Expressions;

namespace Kermack.Reports.Documents;

/// <summary>What an analysis has to say, apart from how any format sets it.</summary>
/// <param name="Title">The model's title, or its name.</param>
/// <param name="Headlines">The findings in a few plain sentences, the most important first.</param>
/// <param name="Sections">The details.</param>
internal sealed record Document(string Title, IReadOnlyList<Phrase> Headlines, IReadOnlyList<Block> Sections);

internal abstract record Block;

/// <summary>A heading and what belongs to it. Sections may hold sections.</summary>
internal sealed record Section(Phrase Heading, Standing? Standing, IReadOnlyList<Block> Blocks) : Block;

internal sealed record Paragraph(Phrase Text) : Block;

/// <summary>A caveat, set apart from the result.</summary>
internal sealed record Note(Phrase Text) : Block;

/// <summary>One line of a display: its sides are equal to one another, and to the value.</summary>
internal sealed record Line(params IReadOnlyList<Expr> Sides)
{
    public double? Value { get; init; }

    public Phrase Remark { get; init; } = Phrase.Empty;
}

/// <summary>Formulas on lines of their own, aligned at their first equals sign.</summary>
internal sealed record Display(params IReadOnlyList<Line> Lines) : Block;

/// <summary>Named matrices, side by side if they fit.</summary>
internal sealed record Matrices(params IReadOnlyList<(Expr Name, Expr[][] Entries)> Items) : Block;

internal sealed record Table(IReadOnlyList<string> Headings, IReadOnlyList<IReadOnlyList<Phrase>> Rows) : Block;

/// <summary>Text to be copied as it is, such as a model.</summary>
internal sealed record Listing(string Text) : Block;

/// <summary>Steps that a referee would check and most readers skip. Formats fold them away, or leave them out.</summary>
internal sealed record Working(IReadOnlyList<Block> Blocks) : Block;

/// <summary>Steps of the <see cref="Working"/> that cost something, and are computed only if they are shown.</summary>
internal sealed record Deferred(Func<IEnumerable<Block>> Blocks) : Block;
