namespace Kermack.Continuation.Planes;

/// <summary>The parts into which some curves cut the unit square, found on a grid.</summary>
internal sealed class RegionGrid
{
    public const int Side = 320;

    private const int Wall = -1,
        Unseen = -2,
        FewestCells = 12;

    private readonly int[] owner = new int[Side * Side],
        depth = new int[Side * Side];
    private readonly List<List<int>> parts = [];

    public RegionGrid(IEnumerable<IReadOnlyList<(double X, double Y)>> curves)
    {
        Array.Fill(owner, Unseen);
        foreach (var (from, to) in curves.SelectMany(curve => curve.Zip(curve.Skip(1))))
        {
            int count = (int)(3 * Side * double.Hypot(to.X - from.X, to.Y - from.Y)) + 1;
            for (int k = 0; k <= count; k++)
            {
                owner[
                    Line(double.Lerp(from.Y, to.Y, (double)k / count)) * Side + Line(double.Lerp(from.X, to.X, (double)k / count))
                ] = Wall;
            }
        }

        int[] all = [.. Enumerable.Range(0, owner.Length)];
        Spread([.. all.Where(cell => owner[cell] == Wall || Neighbours(cell).Length < 4)], (from, to) =>
            depth[to] == 0 && owner[to] != Wall && Neighbours(to).Length == 4 && (depth[to] = depth[from] + 1) > 0
        );
        foreach (int start in all.Where(cell => owner[cell] == Unseen))
        {
            owner[start] = parts.Count;
            var part = Spread([start], (_, to) => owner[to] == Unseen && (owner[to] = parts.Count) >= 0);
            if (part.Count >= FewestCells && part.Exists(cell => depth[cell] > 1))
            {
                parts.Add(part);
            }
            else
            {
                part.ForEach(cell => owner[cell] = Wall);
            }
        }

        // The cells under the curves go to the nearest part, so that the shading has no gaps.
        Spread([.. all.Where(cell => owner[cell] >= 0)], (from, to) => owner[to] == Wall && (owner[to] = owner[from]) >= 0);
    }

    public int Count => parts.Count;

    public double AreaOf(int part) => (double)parts[part].Count / owner.Length;

    /// <summary>The point deepest within a part, and then others, each as far as can be from those before.</summary>
    public IEnumerable<(double X, double Y)> Samples(int part)
    {
        List<int> inner = parts[part].FindAll(cell => depth[cell] > 1),
            chosen = [inner.MaxBy(cell => depth[cell])];
        while (chosen.Count <= inner.Count)
        {
            yield return ((chosen[^1] % Side + 0.4721) / Side, (chosen[^1] / Side + 0.5373) / Side);
            chosen.Add(
                inner.MaxBy(cell =>
                    chosen.Min(other => Math.Abs(cell % Side - other % Side) + Math.Abs(cell / Side - other / Side))
                )
            );
        }
    }

    /// <summary>One polygon for a part. Each hole is joined to the outside by a cut of no width.</summary>
    public List<(double X, double Y)> Outline(int part)
    {
        var edges = new Dictionary<(int X, int Y), Stack<(int X, int Y)>>();
        (int X, int Y)[] corners = [(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)],
            outward = [(0, -1), (1, 0), (0, 1), (-1, 0)];
        for (int k = 0; k < 4 * owner.Length; k++)
        {
            int x = k / 4 % Side,
                y = k / 4 / Side,
                side = k % 4,
                nextX = x + outward[side].X,
                nextY = y + outward[side].Y;
            if (
                owner[k / 4] == part
                && (nextX is < 0 or >= Side || nextY is < 0 or >= Side || owner[nextY * Side + nextX] != part)
            )
            {
                edges.TryAdd((x + corners[side].X, y + corners[side].Y), []);
                edges[(x + corners[side].X, y + corners[side].Y)].Push((x + corners[side + 1].X, y + corners[side + 1].Y));
            }
        }

        var outline = new List<(double X, double Y)>();
        foreach (var start in edges.Keys.Where(corner => edges[corner].Count > 0))
        {
            int first = outline.Count;
            for (var at = start; edges[at].TryPop(out var next); at = next)
            {
                outline.Add(((at.X + next.X) / (2.0 * Side), (at.Y + next.Y) / (2.0 * Side)));
            }

            outline.AddRange([outline[first], outline[0]]);
        }

        return outline;
    }

    private static int Line(double share) => Math.Clamp((int)(share * Side), 0, Side - 1);

    private static int[] Neighbours(int cell) =>
        cell % Side is > 0 and < Side - 1 && cell / Side is > 0 and < Side - 1
            ? [cell - 1, cell + 1, cell - Side, cell + Side]
            : Array.FindAll([cell - 1, cell + 1, cell - Side, cell + Side], other =>
                other is >= 0 and < Side * Side && Math.Abs(other % Side - cell % Side) <= 1
            );

    /// <summary>Breadth first, into each neighbour that can be claimed. It gives all the cells reached.</summary>
    private static List<int> Spread(List<int> cells, Func<int, int, bool> claim)
    {
        for (int k = 0; k < cells.Count; k++)
        {
            foreach (int next in Neighbours(cells[k]))
            {
                if (claim(cells[k], next))
                {
                    cells.Add(next);
                }
            }
        }

        return cells;
    }
}
