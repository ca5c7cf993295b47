using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Inference.Likelihoods;
using Kermack.Numerics;

namespace Kermack.Inference.Fitting;

/// <summary>
/// Guesses what the data determine of unknowns whose own intervals are open: a product of powers or a sum, read from the directions
/// in which the likelihood is curved. A guess counts only once its own profile has closed.
/// </summary>
internal static class Combinations
{
    /// <summary>A direction is flat if a factor of e along it costs less than this.</summary>
    private const double Flat = 1;

    /// <summary>A formula that changes along the ridge by more than so many times its least size is not worth a profile.</summary>
    private const double MostChange = 30;

    public static List<Expr> Guess(Likelihood likelihood, Loss best, IReadOnlyList<Estimate> estimates)
    {
        var open = estimates.Where(estimate => estimate.IsVague).ToList();
        var ridge = open.SelectMany(estimate => estimate.Plausible).Select(point => point.Point).ToList();

        // At the best fit one of them may be too near 0 to show how it trades against the others.
        var places = open.Select(estimate => estimate.Plausible.ToList())
            .SelectMany(points => new[] { points[points.Count / 2], points[3 * points.Count / 4], points[^1] });
        return open.Count < 2
            ? []
            : places
                .Select(place => likelihood.At(place.Point))
                .Prepend(best)
                .OfType<Loss>()
                .Select(at => Steadiest(likelihood, at, [.. open.Select(estimate => estimate.Of.Index!.Value)], ridge))
                .FirstOrDefault(found => found.Count > 0)
                ?? [];
    }

    /// <summary>Each order of elimination gives other formulas. Those that change least along the ridge are kept, while independent.</summary>
    private static List<Expr> Steadiest(Likelihood likelihood, Loss at, List<int> open, List<double[]> ridge)
    {
        var curved = Curved(at, open);
        var candidates = open.SelectMany((_, turn) => Echelon([.. curved], [.. open[turn..], .. open[..turn]]))
            .Select(row => (Row: row, Found: Formula(likelihood, at.Point, row, ridge)))
            .Where(each => each.Found.Change < MostChange)
            .OrderBy(each => each.Found.Formula.Symbols.Count)
            .ThenBy(each => each.Found.Change);
        var (chosen, basis) = (new List<Expr>(), new List<double[]>());
        foreach (var (row, found) in candidates.TakeWhile(_ => basis.Count < curved.Count))
        {
            double before = Vectors.Dot(row, row);
            basis.ForEach(other => Vectors.AddMultiple(row, -Vectors.Dot(row, other) / Vectors.Dot(other, other), other));
            if (Vectors.Dot(row, row) > 0.01 * before)
            {
                basis.Add(row);
                chosen.Add(found.Formula);
            }
        }

        return chosen;
    }

    /// <summary>The curved directions among the open unknowns, with the others refitted.</summary>
    private static List<double[]> Curved(Loss at, List<int> open)
    {
        int size = at.Point.Length;
        open.RemoveAll(j => at.Curvature[j, j] < Flat);
        var others = Direction.Principal(at.Curvature, [.. Enumerable.Range(0, size).Except(open)]);
        double[] Column(int j) => [.. Enumerable.Range(0, size).Select(i => at.Curvature[i, j])];
        var reduced = new double[size, size];
        foreach (var (i, j) in open.SelectMany(i => open.Select(j => (i, j))))
        {
            reduced[i, j] = at.Curvature[i, j] - Vectors.Dot(Column(i), Direction.Solve(others, Column(j), damping: 1e-3));
        }

        // The flat directions have no part in unknowns that are open for some other reason.
        return [.. Direction.Principal(reduced, open).Where(each => each.Curvature > Flat).Select(each => each.Vector)];
    }

    /// <summary>The rows of the reduced echelon form that mix unknowns.</summary>
    private static List<double[]> Echelon(List<double[]> rows, int[] columns)
    {
        rows = rows.ConvertAll(double[] (row) => [.. row]);
        int done = 0;
        foreach (int column in columns.TakeWhile(_ => done < rows.Count))
        {
            int pivot = Enumerable.Range(done, rows.Count - done).MaxBy(k => Math.Abs(rows[k][column]));
            if (rows[pivot][column] is var lead && Math.Abs(lead) > 0.05)
            {
                (rows[pivot], rows[done]) = (rows[done], Array.ConvertAll(rows[pivot], value => value / lead));
                rows.Where((_, k) => k != done).ToList().ForEach(row => Vectors.AddMultiple(row, -row[column], rows[done]));
                done++;
            }
        }

        return rows.ConvertAll(row => Array.ConvertAll(row, value => Math.Abs(value) < 0.02 ? 0 : value))
            .FindAll(row => row.Count(value => value != 0) > 1);
    }

    /// <summary>Of the product and the sum that have these slopes, the one that changes less along the ridge.</summary>
    private static (Expr Formula, double Change) Formula(
        Likelihood likelihood,
        double[] point,
        double[] row,
        List<double[]> ridge
    )
    {
        var unknowns = likelihood.Unknowns;
        double[] values = likelihood.Predictor.Values(point);
        int[] used = [.. Enumerable.Range(0, row.Length).Where(j => row[j] != 0)];
        double Weight(int j) => row[j] / unknowns[j].Stretch(values[j]);
        Expr[] candidates =
        [
            .. used.All(j => unknowns[j].IsLogarithmic)
                ? [Expr.Multiply(used.Select(j => Expr.Pow(unknowns[j].Name, Rounded(row[j] / row[used[0]]))))]
                : Array.Empty<Expr>(),
            Expr.Add(used.Select(j => Rounded(Weight(j) / Weight(used[0])) * unknowns[j].Name)),
        ];
        return candidates
            .Select(candidate =>
            {
                double[] along =
                [
                    .. ridge
                        .Select(likelihood.Predictor.Values)
                        .Select(at => candidate.Evaluate(name => at[used.First(j => unknowns[j].Name == name)])),
                ];
                return (Formula: candidate, Change: (along.Max() - along.Min()) / Math.Max(along.Min(Math.Abs), 1e-300));
            })
            .MinBy(each => each.Change);
    }

    /// <summary>The nearest half if that is close, and otherwise three digits.</summary>
    private static Expr Rounded(double value) =>
        Math.Round(2 * value) / 2 is var half && Math.Abs(half - value) < 0.08 * Math.Abs(value)
            ? Rationals.FromShortestDecimal(half)
            : Rationals.FromShortestDecimal(double.Parse($"{value:g3}", System.Globalization.CultureInfo.CurrentCulture));
}
