using Kermack.Algebra.Expressions;
using Kermack.Analysis.Basis;
using Kermack.Numerics;

namespace Kermack.Analysis.Conservation;

/// <summary>
/// Bounds the number of conservation laws where the algebra cannot. A law is perpendicular to the rates at every state, so
/// rates that are certainly independent, by elimination in interval arithmetic, leave room for only so many.
/// </summary>
internal static class SampledRank
{
    private const int MostStates = 60;

    public static int MostLaws(Subject subject)
    {
        int count = subject.States.Count;
        if (count > MostStates || !subject.Values.IsComplete)
        {
            return count;
        }

        Expr[] rates = [.. subject.Rates.Select(subject.Model.AtCurrentValues)];
        var pivots = new List<(int Column, Interval[] Row)>();
        var points = new SamplePoints(subject);
        for (int trial = 0; trial < 4 * count + 8; trial++)
        {
            var point = points.Next();
            Interval[] row = [.. rates.Select(rate => rate.Enclose(name => point[name]))];
            if (row.Any(entry => entry.MayBeUndefined))
            {
                continue;
            }

            foreach (var (column, pivot) in pivots)
            {
                var factor = row[column] / pivot[column];
                row = [.. row.Select((entry, k) => k == column ? 0 : entry - factor * pivot[k])];
            }

            int best = Enumerable.Range(0, count).MaxBy(k => row[k].Contains(0) ? 0 : Math.Abs(row[k].Middle));
            if (!row[best].Contains(0))
            {
                pivots.Add((best, row));
            }
        }

        return count - pivots.Count;
    }
}
