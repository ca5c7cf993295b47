using Kermack.Algebra.Expressions;
using Kermack.Language.Diagnostics;
using Kermack.Models;

namespace Kermack.Formats.Tables;

/// <summary>A table with a column for each of some parameters and initial values, and a row for each run.</summary>
internal sealed record ParameterSets(IReadOnlyList<Symbol> Names, double[][] Rows, IReadOnlyList<Remark> Remarks)
{
    public static ParameterSets Read(IReadOnlyList<Grid> grids, CompartmentModel model, TableOptions options)
    {
        var settable = model
            .Parameters.Select(parameter => (parameter.Symbol, parameter.IsReal))
            .Concat(model.States.Select(state => (Symbol: state.InitialSymbol, state.IsReal)))
            .ToDictionary(each => each.Symbol.Name, each => each.IsReal);
        var table = HeadedTable.Find(grids, [.. settable.Keys.Take(200)], options);

        // A heading that is exactly some other name of the model, as R0 may be, means that and no initial value.
        string? NameOf(string heading) =>
            settable.ContainsKey(heading) ? heading
            : model.Find(new Symbol(heading)) is not null || heading == Report.R0.Name ? null
            : settable
                .Keys.Where(name =>
                    name.Equals(heading.Replace(" ", ""), StringComparison.OrdinalIgnoreCase)
                    || Spelling.Lookalike(heading, [name]) is not null
                )
                .ToList()
                is [var only]
                ? only
            : null;
        var columns = table.Columns.Select((cell, k) => (Index: k, cell.Text, Name: NameOf(cell.Text))).ToList();
        var used = columns.FindAll(column => column.Name is not null);
        if (used.Count == 0 || used.CountBy(column => column.Name!).Any(entry => entry.Value > 1))
        {
            throw new InputException(
                $"The headings of {table.Grid.Name} are {Spelling.List(table.Columns.Select(cell => $"{cell}"))}. "
                    + $"They must name parameters or initial values, each once: {Spelling.List(settable.Keys)}."
            );
        }

        var rows = table.Rows.Where(row => !row.Cells.Any(Headings.IsSummary) || Numerals.IsNumber(row[used[0].Index])).ToList();
        double[][] values = [.. used.Select(column => table.Read(rows, column.Index))];
        foreach (var (column, read) in used.Zip(values))
        {
            if (Array.FindIndex(read, value => double.IsNaN(value) || (value < 0 && !settable[column.Name!])) is >= 0 and var k)
            {
                throw new InputException(
                    $"{table.Place(rows[k], column.Index)}: "
                        + (
                            read[k] < 0
                                ? $"{column.Name} is negative. If it may be, mark it real in the model."
                                : "a value is missing. Fill it in."
                        )
                );
            }
        }

        Remark Ignored(string heading) =>
            Spelling.Nearest(heading, settable.Keys) is { } nearest
                ? new($"The column {new Cell(heading)} sets nothing. Did you mean {nearest}?", IsWarning: true)
                : new(
                    $"The column {new Cell(heading)} is no parameter or initial value, and sets nothing.",
                    model.Find(new Symbol(heading)) is not null
                );
        return rows.Count == 0
            ? throw new InputException($"{table.Grid.Name} has no rows under its headings.")
            : new ParameterSets(
                [.. used.Select(column => new Symbol(column.Name!))],
                [.. rows.Select((_, k) => Array.ConvertAll(values, column => column[k]))],
                [.. columns.Where(column => column.Name is null && column.Text != "").Select(column => Ignored(column.Text))]
            );
    }
}
