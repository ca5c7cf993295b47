namespace Kermack.Numerics;

/// <summary>The curves on which a function of two variables changes sign, by marching squares.</summary>
internal static class Contours
{
    /// <summary>Each curve is a list of points (x, y), which are zeros to rounding error. Poles and jumps are left out.</summary>
    public static List<List<double[]>> Zeros(Func<double, double, double> function, Interval across, Interval up, int cells = 120)
    {
        (double X, double Y) PlaceOf(double i, double j) =>
            (double.Lerp(across.Lower, across.Upper, i / cells), double.Lerp(up.Lower, up.Upper, j / cells));
        double At((double X, double Y) point) => function(point.X, point.Y);

        double[][] values =
        [
            .. Enumerable
                .Range(0, cells + 1)
                .Select(i => Enumerable.Range(0, cells + 1).Select(j => At(PlaceOf(i, j))).ToArray()),
        ];

        // A side of a cell is named by the sum of its two corners.
        var crossings = new Dictionary<(int, int), double[]?>();
        double[]? Crossing((int I, int J) from, (int I, int J) to)
        {
            var (first, last) = (values[from.I][from.J], values[to.I][to.J]);
            if (!double.IsFinite(first + last) || first > 0 == last > 0)
            {
                return null;
            }

            (double X, double Y) Along(double share) =>
                PlaceOf(double.Lerp(from.I, to.I, share), double.Lerp(from.J, to.J, share));
            var (lower, upper) = (0.0, 1.0);
            while (upper - lower > 1e-12)
            {
                double middle = (lower + upper) / 2;
                (lower, upper) = At(Along(middle)) > 0 == first > 0 ? (middle, upper) : (lower, middle);
            }

            var zero = Along(lower);
            return Math.Abs(At(zero)) + Math.Abs(At(Along(upper))) <= 1e-4 * Math.Abs(first - last) ? [zero.X, zero.Y] : null;
        }

        var links = new List<((int, int) From, (int, int) To)>();
        for (int k = 0; k < cells * cells; k++)
        {
            var (i, j) = Math.DivRem(k, cells);
            bool sign = values[i][j] > 0;
            if (values[i + 1][j] > 0 == sign && values[i + 1][j + 1] > 0 == sign && values[i][j + 1] > 0 == sign)
            {
                continue;
            }

            (int I, int J)[] corners = [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1), (i, j)];
            var cut = new List<(int, int)>();
            foreach (var (from, to) in corners.Zip(corners.Skip(1)))
            {
                var side = (from.I + to.I, from.J + to.J);
                if ((crossings.TryGetValue(side, out var known) ? known : crossings[side] = Crossing(from, to)) is not null)
                {
                    cut.Add(side);
                }
            }

            // With four crossings, the sign at the centre says which corners are joined.
            int turn = cut.Count == 4 && At(PlaceOf(i + 0.5, j + 0.5)) > 0 != values[i][j] > 0 ? 1 : 0;
            links.AddRange(
                Enumerable.Range(0, cut.Count / 2).Select(n => (cut[2 * n + turn], cut[(2 * n + turn + 1) % cut.Count]))
            );
        }

        return [.. Chains(links).Select(chain => chain.ConvertAll(side => crossings[side]!))];
    }

    private static IEnumerable<List<(int, int)>> Chains(List<((int, int) From, (int, int) To)> links)
    {
        var neighbours = links
            .Concat(links.Select(link => (From: link.To, To: link.From)))
            .GroupBy(link => link.From, link => link.To)
            .ToDictionary(group => group.Key, group => group.ToList());
        foreach (var start in neighbours.Keys.OrderBy(side => neighbours[side].Count).ToList())
        {
            List<(int, int)> chain = [start];
            while (neighbours[chain[^1]] is [var next, ..] onward)
            {
                onward.Remove(next);
                neighbours[next].Remove(chain[^1]);
                chain.Add(next);
            }

            if (chain.Count > 1)
            {
                yield return chain;
            }
        }
    }
}
