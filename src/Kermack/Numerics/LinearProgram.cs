using Kermack.Algebra;

namespace Kermack.Numerics;

/// <summary>
/// The two-phase simplex method on a dense tableau (Dantzig). It is meant for small, very degenerate problems whose answer is
/// verified afterwards in exact arithmetic. It draws on the work budget.
/// </summary>
internal static class LinearProgram
{
    private const double Tolerance = 1e-10;

    /// <summary>
    /// A vertex that minimises cost·x with rows·x = targets and x ≥ 0; null if none is found. No cost may be negative.
    /// </summary>
    public static double[]? Minimise(double[][] rows, double[] targets, double[] costs)
    {
        int columns = costs.Length;
        double[][] tableau = [.. rows.Zip(targets, (row, target) => Scaled([.. row, target]))];

        // A row starts with an artificial variable, numbered past the real ones, which never returns once it has left.
        int[] basis = [.. Enumerable.Range(columns, rows.Length)];
        double[] infeasibility = [.. Enumerable.Range(0, columns + 1).Select(column => -tableau.Sum(row => row[column]))];
        double[] objective = [.. costs, 0];
        double[][] all = [.. tableau, infeasibility, objective];
        if (!Descend(all, basis, infeasibility) || infeasibility[columns] < -1e3 * Tolerance)
        {
            return null;
        }

        foreach (int row in Enumerable.Range(0, basis.Length).Where(row => basis[row] >= columns))
        {
            int column = Enumerable.Range(0, columns).MaxBy(each => Math.Abs(tableau[row][each]));
            tableau[row][columns] = 0;
            if (Math.Abs(tableau[row][column]) > 1e3 * Tolerance)
            {
                Pivot(all, basis, row, column);
            }
            else
            {
                Array.Clear(tableau[row]);
            }
        }

        Descend(all, basis, objective);
        var vertex = new double[columns];
        foreach (int row in Enumerable.Range(0, basis.Length).Where(row => basis[row] < columns))
        {
            vertex[basis[row]] = Math.Max(0, tableau[row][columns]);
        }

        return vertex;
    }

    private static double[] Scaled(double[] row)
    {
        double size = row.Max(Math.Abs) * (row[^1] < 0 ? -1 : 1);
        return size == 0 ? row : Array.ConvertAll(row, entry => entry / size);
    }

    /// <summary>The steepest column at first, and then Bland's rule, which cannot cycle.</summary>
    private static bool Descend(double[][] tableau, int[] basis, double[] prices)
    {
        int columns = prices.Length - 1,
            patience = 4 * basis.Length + 20;
        for (int step = 0; step < 8 * patience; step++)
        {
            int entering = -1;
            for (int column = 0; column < columns && (entering < 0 || step < patience); column++)
            {
                entering = prices[column] < (entering < 0 ? -Tolerance : prices[entering]) ? column : entering;
            }

            if (entering < 0)
            {
                return true;
            }

            if (Leaving(tableau, basis, entering, isCareful: step >= patience) is >= 0 and int leaving)
            {
                Pivot(tableau, basis, leaving, entering);
            }
            else
            {
                // The objective is bounded below, so this price is rounding.
                prices[entering] = 0;
            }
        }

        return false;
    }

    private static int Leaving(double[][] tableau, int[] basis, int entering, bool isCareful)
    {
        var (leaving, least) = (-1, double.PositiveInfinity);
        for (int row = 0; row < basis.Length; row++)
        {
            double entry = tableau[row][entering],
                ratio = Math.Max(0, tableau[row][^1]) / entry;
            bool winsTie = leaving < 0 || (isCareful ? basis[row] < basis[leaving] : entry > tableau[leaving][entering]);
            if (entry > 10 * Tolerance && (ratio < least * (1 - 1e-9) || (ratio <= least * (1 + 1e-9) && winsTie)))
            {
                (leaving, least) = (row, ratio);
            }
        }

        return leaving;
    }

    private static void Pivot(double[][] tableau, int[] basis, int row, int column)
    {
        double[] pivotRow = tableau[row];
        double pivot = pivotRow[column];
        int[] filled = [.. Enumerable.Range(0, pivotRow.Length).Where(k => pivotRow[k] != 0)];
        Array.ForEach(filled, k => pivotRow[k] /= pivot);
        foreach (double[] other in tableau.Where(other => other != pivotRow && other[column] != 0))
        {
            WorkBudget.Spend(1 + filled.Length / 100);
            double factor = other[column];
            foreach (int k in filled)
            {
                // What cancels to rounding is zero; kept, it would later be taken for a pivot.
                double difference = other[k] - factor * pivotRow[k];
                other[k] = Math.Abs(difference) <= 1e-12 * Math.Abs(other[k]) ? 0 : difference;
            }
        }

        basis[row] = column;
    }
}
