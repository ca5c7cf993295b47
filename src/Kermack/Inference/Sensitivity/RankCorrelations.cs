using Kermack.Numerics;
using MathNet.Numerics.Statistics;

namespace Kermack.Inference.Sensitivity;

/// <summary>Partial rank correlation coefficients (PRCC) of an output with each input.</summary>
/// <param name="Partial">One for each input; NaN where there is none.</param>
/// <param name="Explained">The share of the variance of the output's ranks that is linear in the inputs' ranks.</param>
internal sealed record RankCorrelations(double[] Partial, double Explained)
{
    /// <summary>From the regression of the output's ranks on those of all the inputs. Ties share their mean rank.</summary>
    public static RankCorrelations Of(IReadOnlyList<double[]> points, double[] outputs, int inputs)
    {
        double[][] ranks = [.. Enumerable.Range(0, inputs).Select(j => UnitRanks([.. points.Select(point => point[j])]))];
        double[] target = UnitRanks([.. outputs]),
            plain = Array.ConvertAll(ranks, column => Vectors.Dot(column, target));
        if (
            outputs.Length <= inputs + 2
            || !Vectors.AllFinite(plain)
            || DenseSolver.Inverse(inputs, (i, j) => Vectors.Dot(ranks[i], ranks[j])) is not { } inverse
        )
        {
            return new RankCorrelations([.. Enumerable.Repeat(double.NaN, inputs)], double.NaN);
        }

        double[] weights = Array.ConvertAll(inverse, row => Vectors.Dot(row, plain));
        double explained = Vectors.Dot(weights, plain),
            left = Math.Max(1 - explained, 1e-14);
        return new RankCorrelations(
            [.. weights.Select((weight, j) => weight / Math.Sqrt(weight * weight + left * inverse[j][j]))],
            explained
        );
    }

    /// <summary>Centred, and of length 1.</summary>
    private static double[] UnitRanks(double[] values)
    {
        double[] centred = Array.ConvertAll(ArrayStatistics.RanksInplace(values), rank => rank - (values.Length + 1) / 2.0);
        double length = Math.Sqrt(Vectors.Dot(centred, centred));
        return Array.ConvertAll(centred, rank => rank / length);
    }
}
