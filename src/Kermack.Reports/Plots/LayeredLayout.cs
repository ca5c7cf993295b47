namespace Kermack.Reports.Plots;

/// <summary>Something that needs room in one column: a box, or an arrow that passes by with or without its label.</summary>
internal sealed class Slot(int column, double width, double above, double below)
{
    public int Column => column;

    public double Width => width;

    /// <summary>The room that it needs over its line.</summary>
    public double Above => above;

    public double Below => below;

    public double X { get; set; }

    public double Y { get; set; }

    /// <summary>The slots that it is joined to, in the columns on either side.</summary>
    public List<Slot> Neighbours { get; } = [];
}

/// <summary>Places slots in columns, with few crossings and straight links (Sugiyama, Tagawa and Toda, 1981).</summary>
internal sealed class LayeredLayout
{
    private const double Clearance = 8;
    private const int Sweeps = 12,
        Relaxations = 60;

    private List<Slot>[] columns;

    /// <summary>Gives every slot its place. No two overlap.</summary>
    /// <param name="slots">Those that are joined to one another.</param>
    /// <param name="chains">The slots that each arrow passes through, which are put level if there is room.</param>
    public LayeredLayout(IReadOnlyList<Slot> slots, IReadOnlyList<List<Slot>> chains)
    {
        columns = [.. slots.GroupBy(slot => slot.Column).OrderBy(group => group.Key).Select(group => group.ToList())];
        Order();
        for (int round = 0; round < Relaxations; round++)
        {
            // Boxes and arrows first settle between their neighbours; the last rounds then straighten what they can.
            foreach (var column in round % 2 == 0 ? columns : Enumerable.Reverse(columns))
            {
                Stack(column, slot => Wish(slot, byMedian: round >= Relaxations / 2));
            }
        }

        for (int round = 0; round < Sweeps; round++)
        {
            foreach (var chain in chains)
            {
                Straighten(chain);
            }
        }

        double top = slots.Min(slot => slot.Y - slot.Above);
        foreach (var column in columns)
        {
            double half = column.Max(slot => slot.Width) / 2;
            double rise = column
                .SelectMany(slot =>
                    slot.Neighbours.Where(next => next.Column > slot.Column).Select(next => Math.Abs(next.Y - slot.Y))
                )
                .DefaultIfEmpty(0)
                .Max();
            column.ForEach(slot => slot.X = Width + half);
            Width += 2 * half + (column == columns[^1] ? 0 : Math.Min(8 + 0.45 * rise, 36));
        }

        foreach (var slot in slots)
        {
            slot.Y -= top;
        }

        Height = slots.Max(slot => slot.Y + slot.Below);
    }

    public double Width { get; }

    public double Height { get; }

    public double HalfWidthAt(Slot slot) => columns.First(column => column[0].Column == slot.Column).Max(each => each.Width) / 2;

    private static double Wish(Slot slot, bool byMedian)
    {
        double[] levels = [.. slot.Neighbours.Select(other => other.Y).DefaultIfEmpty(slot.Y).Order()];
        return byMedian
            ? new[] { levels[(levels.Length - 1) / 2], levels[levels.Length / 2] }.MinBy(level => Math.Abs(level - slot.Y))
            : levels.Average();
    }

    /// <summary>The places nearest to the wishes that keep the order and the room, by pooling adjacent violators.</summary>
    private static void Stack(List<Slot> column, Func<Slot, double> wish)
    {
        var offsets = new double[column.Count];
        var pools = new List<(double Sum, int Count)>();
        foreach (var (k, slot) in column.Index())
        {
            offsets[k] = k == 0 ? 0 : offsets[k - 1] + column[k - 1].Below + Clearance + slot.Above;
            pools.Add((wish(slot) - offsets[k], 1));
            while (pools is [.., var upper, var lower] && upper.Sum / upper.Count > lower.Sum / lower.Count)
            {
                pools.RemoveAt(pools.Count - 1);
                pools[^1] = (upper.Sum + lower.Sum, upper.Count + lower.Count);
            }
        }

        foreach (var (k, level) in pools.SelectMany(pool => Enumerable.Repeat(pool.Sum / pool.Count, pool.Count)).Index())
        {
            column[k].Y = level + offsets[k];
        }
    }

    private static void Number(List<Slot> column)
    {
        foreach (var (k, slot) in column.Index())
        {
            slot.Y = k - column.Count / 2.0;
        }
    }

    /// <summary>Each slot moves as near to one level as its neighbours in its column let it.</summary>
    private void Straighten(List<Slot> chain)
    {
        (double Top, double Bottom) Room(Slot slot)
        {
            var column = columns.First(each => each.Contains(slot));
            var (over, under) = (
                column.ElementAtOrDefault(column.IndexOf(slot) - 1),
                column.ElementAtOrDefault(column.IndexOf(slot) + 1)
            );
            return (
                Math.Min(slot.Y, over is null ? double.MinValue : over.Y + over.Below + Clearance + slot.Above),
                Math.Max(slot.Y, under is null ? double.MaxValue : under.Y - under.Above - Clearance - slot.Below)
            );
        }

        var rooms = chain.ConvertAll(Room);
        double level = chain
            .Select(slot => slot.Y)
            .MinBy(y => rooms.Sum(room => Math.Abs(Math.Clamp(y, room.Top, room.Bottom) - y)) + 1e-3 * Math.Abs(y - chain[0].Y));
        foreach (var (slot, room) in chain.Zip(rooms))
        {
            slot.Y = Math.Clamp(level, room.Top, room.Bottom);
        }
    }

    private void Order()
    {
        Array.ForEach(columns, Number);
        var (best, fewest) = (Array.ConvertAll(columns, column => column.ToList()), Crossings());
        for (int sweep = 0; sweep < Sweeps && fewest > 0; sweep++)
        {
            int side = sweep % 2 == 0 ? -1 : 1;
            foreach (int k in Enumerable.Range(0, columns.Length).OrderBy(k => -side * k))
            {
                // Ties are broken the other way on every second pair of sweeps, which shakes the order out of a rut.
                columns[k] =
                [
                    .. columns[k]
                        .OrderBy(slot =>
                            slot.Neighbours.Where(other => other.Column == slot.Column + side)
                                .DefaultIfEmpty(slot)
                                .Average(other => other.Y)
                        )
                        .ThenBy(slot => sweep % 4 < 2 ? slot.Y : -slot.Y),
                ];
                Number(columns[k]);
            }

            if (Crossings() is var count && count < fewest)
            {
                (best, fewest) = (Array.ConvertAll(columns, column => column.ToList()), count);
            }
        }

        columns = best;
    }

    private int Crossings() =>
        columns.Sum(column =>
        {
            var links = column
                .SelectMany(slot => slot.Neighbours.Where(next => next.Column > slot.Column).Select(next => (slot.Y, To: next.Y)))
                .ToList();
            return links.Sum(link => links.Count(other => other.Y > link.Y && other.To < link.To));
        });
}
