namespace Kermack.Inference.Likelihoods;

/// <summary>What is minimised, at one point, with its gradient and Fisher's or Gauss and Newton's estimate of its curvature.</summary>
internal sealed record Loss(double[] Point, double Value, double[] Gradient, double[,] Curvature)
{
    /// <summary>Null unless every number is finite.</summary>
    public static Loss? Sum(double[] point, Prediction? prediction, int readings, Func<int, double, double, Term> termOf)
    {
        if (prediction is null)
        {
            return null;
        }

        var (value, gradient, curvature) = (0.0, new double[point.Length], new double[point.Length, point.Length]);
        for (int k = 0; k < readings; k++)
        {
            var numbers = prediction[k];
            var term = termOf(k, numbers[0], numbers[1]);
            value += term.Loss;
            for (int i = 0; i < point.Length; i++)
            {
                double centre = numbers[2 + 2 * i],
                    shape = numbers[3 + 2 * i];
                gradient[i] += term.ByCentre * centre + term.ByShape * shape;
                for (int j = 0; j <= i; j++)
                {
                    curvature[j, i] = curvature[i, j] +=
                        term.CentreWeight * centre * numbers[2 + 2 * j] + term.ShapeWeight * shape * numbers[3 + 2 * j];
                }
            }
        }

        return new Loss(point, value, gradient, curvature).IfFinite();
    }

    /// <summary>With weight·miss²/2 added, where the miss has these slopes.</summary>
    public Loss? Penalised(double miss, double[] slopes, double weight)
    {
        var curvature = (double[,])Curvature.Clone();
        for (int i = 0; i < slopes.Length; i++)
        {
            for (int j = 0; j < slopes.Length; j++)
            {
                curvature[i, j] += weight * slopes[i] * slopes[j];
            }
        }

        double[] gradient = [.. Gradient.Select((slope, i) => slope + weight * miss * slopes[i])];
        return new Loss(Point, Value + weight * miss * miss / 2, gradient, curvature).IfFinite();
    }

    private Loss? IfFinite()
    {
        double size = Math.Abs(Value);
        for (int i = 0; i < Point.Length; i++)
        {
            size += Math.Abs(Gradient[i]) + Curvature[i, i];
        }

        // Squares of these must not overflow either.
        return size < 1e140 ? this : null;
    }
}
