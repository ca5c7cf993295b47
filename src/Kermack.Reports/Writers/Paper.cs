using Kermack.Reports.Documents;
using Kermack.Reports.Figures;

namespace Kermack.Reports.Writers;

/// <summary>A figure that has been computed, and its number in the document.</summary>
internal sealed record NumberedFigure(int Number, string Name, Figure Figure) : Block;

/// <summary>
/// Makes a document ready for a page: figures drawn, each section's working in one place, references at the end.
/// </summary>
internal sealed class Paper
{
    private readonly List<Reference> cited = [];
    private int figures;

    private Paper() { }

    public static Document From(Document document)
    {
        var paper = new Paper();
        var sections = paper.Prepared(document.Sections);
        Block[] entries =
        [
            .. paper
                .cited.Distinct()
                .OrderBy(reference => reference.Authors, StringComparer.OrdinalIgnoreCase)
                .Select(reference => new Paragraph($"{reference.Entry}")),
        ];
        return document with
        {
            Sections = entries.Length == 0 ? sections : [.. sections, new Section($"References", null, entries)],
        };
    }

    /// <summary>The working of a stretch of blocks goes to its end, which a subsection or the section's end marks.</summary>
    private List<Block> Prepared(IEnumerable<Block> blocks)
    {
        List<Block> prepared = [],
            working = [];
        void Fold()
        {
            prepared.AddRange(Prepared(working.SelectMany(Unfolded)) is { Count: > 0 } steps ? [new Working(steps)] : []);
            working.Clear();
        }

        foreach (var block in blocks)
        {
            switch (block)
            {
                case Working steps:
                    working.AddRange(steps.Blocks);
                    break;
                case Section section:
                    if (working.Count > 0)
                    {
                        Fold();
                    }

                    prepared.AddRange(Prepared(section.Blocks) is { Count: > 0 } body ? [section with { Blocks = body }] : []);
                    break;
                case FigureBlock figure:
                    prepared.AddRange(Drawn(figure));
                    break;
                default:
                    cited.AddRange(((block as Paragraph)?.Text ?? (block as Note)?.Text)?.Parts.OfType<Reference>() ?? []);
                    prepared.Add(block);
                    break;
            }
        }

        if (working.Count > 0)
        {
            Fold();
        }

        return prepared;
    }

    /// <summary>There is no fold within a fold.</summary>
    private static IEnumerable<Block> Unfolded(Block block) =>
        block switch
        {
            Working working => working.Blocks.SelectMany(Unfolded),
            Deferred deferred => deferred.Blocks().SelectMany(Unfolded),
            Section section => [section with { Blocks = [.. section.Blocks.SelectMany(Unfolded)] }],
            _ => [block],
        };

    private Block[] Drawn(FigureBlock block)
    {
        try
        {
            return block.Draw() is { } figure ? [new NumberedFigure(++figures, block.Name, figure)] : [];
        }
        catch (Exception failure) when (failure is InputException or ComputationException)
        {
            return [new Note($"A figure is missing here. {failure.Message}")];
        }
    }
}
