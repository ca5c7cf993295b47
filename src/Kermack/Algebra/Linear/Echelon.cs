namespace Kermack.Algebra.Linear;

/// <summary>Exact sparse Gauss-Jordan elimination, one row at a time. A row maps column numbers to entries.</summary>
internal sealed class Echelon<T>
    where T : IField<T>
{
    // Each row by its pivot, which is its first column. The entry there is one, and no other row has that column.
    private readonly SortedDictionary<int, Dictionary<int, T>> rows = [];

    public int Rank => rows.Count;

    /// <summary>The reduced rows, by ascending pivot.</summary>
    public IEnumerable<(int Pivot, IReadOnlyDictionary<int, T> Row)> Rows =>
        rows.Select(pair => (pair.Key, (IReadOnlyDictionary<int, T>)pair.Value));

    /// <summary>What is left of a row once the rows so far are taken from it.</summary>
    public Dictionary<int, T> Reduce(IEnumerable<KeyValuePair<int, T>> entries)
    {
        var row = entries.Where(entry => !entry.Value.IsZero).ToDictionary();
        foreach (int column in row.Keys.Where(rows.ContainsKey).ToArray())
        {
            Eliminate(row, column, rows[column]);
        }

        return row;
    }

    /// <summary>Adds a row, and says whether it was independent of those before.</summary>
    public bool Add(IEnumerable<KeyValuePair<int, T>> entries)
    {
        var row = Reduce(entries);
        if (row.Count == 0)
        {
            return false;
        }

        int pivot = row.Keys.Min();
        var inverse = T.One / row[pivot];
        row = row.ToDictionary(entry => entry.Key, entry => entry.Value * inverse);
        foreach (var other in rows.Values.Where(other => other.ContainsKey(pivot)))
        {
            Eliminate(other, pivot, row);
        }

        rows[pivot] = row;
        return true;
    }

    public bool Add(IEnumerable<T> entries) => Add(entries.Select((entry, column) => KeyValuePair.Create(column, entry)));

    /// <summary>
    /// A basis of the vectors that every row sends to zero. Each has a one in a column where the others have zero.
    /// </summary>
    public List<T[]> NullSpace(int columns) =>
        [
            .. Enumerable
                .Range(0, columns)
                .Where(free => !rows.ContainsKey(free))
                .Select(free =>
                    Enumerable
                        .Range(0, columns)
                        .Select(column =>
                            column == free ? T.One
                            : rows.TryGetValue(column, out var row) && row.TryGetValue(free, out var entry) ? -entry
                            : T.Zero
                        )
                        .ToArray()
                ),
        ];

    private static void Eliminate(Dictionary<int, T> row, int column, Dictionary<int, T> pivotRow)
    {
        WorkBudget.Spend(pivotRow.Count);
        var factor = row[column];
        foreach (var (position, entry) in pivotRow)
        {
            var value = (row.TryGetValue(position, out var before) ? before : T.Zero) - factor * entry;
            if (value.IsZero)
            {
                row.Remove(position);
            }
            else
            {
                row[position] = value;
            }
        }
    }
}
