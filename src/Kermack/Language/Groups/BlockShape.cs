using Kermack.Algebra;
using Kermack.Language.Diagnostics;
using Kermack.Language.Syntax;
using Kermack.Models;

namespace Kermack.Language.Groups;

/// <summary>Fits a list or a table to the indices on the left of its statement: the first runs down the rows.</summary>
/// <param name="owner">What messages call the left side.</param>
/// <param name="axes">Its indices.</param>
/// <param name="indices">Those of the text.</param>
/// <param name="tables">Null where the text has no folder.</param>
/// <param name="log">Takes the mistakes.</param>
internal sealed class BlockShape(string owner, IReadOnlyList<string> axes, Indices indices, TableSource? tables, MistakeLog log)
{
    public IReadOnlyList<string> Axes => axes;

    /// <summary>One item for each choice of labels, row by row; null after a mistake.</summary>
    public Formula[]? Items(Formula block)
    {
        if (axes.Count == 0)
        {
            return Misfit(
                block.Place,
                $"This gives several values, but {owner} has no index to spread them over.",
                "Give it one, as in gamma[a] = [0.2, 0.1]. Decimals take a point, not a comma."
            );
        }

        return block is TableSyntax table ? FromTable(table) : FromList(block, 0);
    }

    private int Size(int axis) => indices[axes[axis]].Labels.Count;

    private Formula[]? FromList(Formula formula, int axis)
    {
        if (axis == axes.Count)
        {
            return formula is ListSyntax
                ? Misfit(
                    formula.Place,
                    $"This is a list, where {owner} needs one value.",
                    $"Nest lists as deep as {owner} has indices: {axes.Count}."
                )
                : [formula];
        }

        // Brackets around one item are plain brackets to the parser.
        var items = formula is ListSyntax list && Size(axis) > 1 ? list.Items : [formula];
        if (items.Count != Size(axis))
        {
            string what =
                axis < axes.Count - 1 ? "rows"
                : axis > 0 ? "values in each row"
                : "values";
            return Misfit(
                formula.Place,
                $"{owner} needs {Size(axis)} {what}, one for each label of {axes[axis]}, but this has {items.Count}.",
                axes.Count == 1
                    ? "Give one value a label, or one plain number for all."
                    : "Write a matrix as a list of rows: [[8, 3], [1.5, 5]]."
            );
        }

        var flat = new List<Formula>();
        foreach (var item in items)
        {
            if (FromList(item, axis + 1) is not { } inner)
            {
                return null;
            }

            flat.AddRange(inner);
        }

        return [.. flat];
    }

    private Formula[]? FromTable(TableSyntax syntax)
    {
        if (Load(syntax) is not { } table)
        {
            return null;
        }

        int rows = Size(0),
            columns = axes.Count == 1 ? 1 : Size(1);
        table =
            axes.Count == 1 && table.Rows != rows && table.Columns == rows && table.Rows <= 2
                ? table.WithRows(1).Transposed
                : table.WithRows(rows).WithColumns(columns);
        if (axes.Count > 2 || table.Rows != rows || table.Columns != columns)
        {
            return Misfit(
                syntax.Place,
                $"{owner} needs {string.Join(" by ", axes.Select((_, axis) => Size(axis)))} numbers, but {syntax.Path} has {table.Rows} row(s) of {table.Columns}.",
                axes.Count > 2 ? "A table has two sides. Give one for each label of the third index."
                    : axes.Count == 1 && table.Rows == rows && table.ColumnLabels is [.., var last]
                        ? $"Name the column: table(\"{syntax.Path}\", \"{last}\")."
                    : "Make the index and the table agree."
            );
        }

        int[] across = axes.Count == 1 ? [0] : Order(indices[axes[1]], table.ColumnLabels, syntax);
        return
        [
            .. Order(indices[axes[0]], table.RowLabels, syntax)
                .SelectMany(row =>
                    across.Select(column => new NumberSyntax(
                        Rationals.FromShortestDecimal(table.Values[row][column]),
                        syntax.Place
                    ))
                ),
        ];
    }

    private LabelledNumbers? Load(TableSyntax syntax)
    {
        try
        {
            var table = tables?.Invoke(syntax.Path)
                ?? throw new InputException("A table is looked for beside the model's file, and this model has none.");
            if (syntax.Column is null)
            {
                return table;
            }

            int column = table
                .ColumnLabels?.ToList()
                .FindIndex(label => label.Equals(syntax.Column, StringComparison.OrdinalIgnoreCase))
                ?? -1;
            return column >= 0
                ? new(table.RowLabels, [syntax.Column], [.. table.Values.Select(row => new[] { row[column] })])
                : throw new InputException(
                    $"{syntax.Path} has no column {syntax.Column}. Its headings are: {Spelling.List(table.ColumnLabels ?? [])}."
                );
        }
        catch (InputException failure)
        {
            log.Add(
                Mistake.BadTable,
                syntax.Place,
                failure.Message,
                "Mend the table or its path, which starts from the model file's folder, or write the numbers as a list."
            );
            return null;
        }
    }

    /// <summary>By label where the table has the index's own labels, and otherwise as they stand.</summary>
    private int[] Order(LabelSet group, IReadOnlyList<string>? labels, TableSyntax syntax)
    {
        var places = new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase);
        foreach (var (place, label) in (labels ?? []).Index())
        {
            places[label] = place;
        }

        int[] found = [.. group.Labels.Select(label => places.GetValueOrDefault(label, -1))];
        if (!found.Contains(-1) && found.Distinct().Count() == found.Length)
        {
            return found;
        }

        if (!group.IsNumbered && found.Index().Any(each => each.Item >= 0 && each.Item != each.Index))
        {
            log.Add(
                Mistake.BadTable,
                syntax.Place,
                $"{syntax.Path} has some labels of {group.Indices[0]} in another order, and lacks {Spelling.List(group.Labels.Where(label => !places.ContainsKey(label)))}.",
                "Spell the labels alike in the model and the table."
            );
        }

        return [.. Enumerable.Range(0, found.Length)];
    }

    private Formula[]? Misfit(Place place, string message, string fix)
    {
        log.Add(Mistake.WrongSize, place, message, fix);
        return null;
    }
}
