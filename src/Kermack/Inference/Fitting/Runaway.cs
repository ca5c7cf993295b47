using Kermack.Inference.Likelihoods;

namespace Kermack.Inference.Fitting;

/// <summary>
/// An unknown whose best value is 0 or ∞. Its logarithm stops wherever the gain becomes too small, and has no slope there that
/// could bring it back when other unknowns change.
/// </summary>
/// <param name="Index">Its place.</param>
/// <param name="Sign">−1 for 0, and 1 for ∞.</param>
/// <param name="Edge">A coordinate at which it begins to matter.</param>
internal sealed record Runaway(int Index, int Sign, double Edge)
{
    public static List<Runaway> Find(Likelihood likelihood, Loss best)
    {
        var found = new List<Runaway>();
        double least = likelihood.ValueAt(best.Point);
        foreach (
            var (index, unknown) in likelihood
                .Unknowns.Index()
                .Where(each => each.Item.IsLogarithmic && best.Curvature[each.Index, each.Index] < 1e-3)
        )
        {
            double Rise(double shift) =>
                likelihood.ValueAt([.. best.Point.Select((value, j) => j == index ? value + shift : value)]) - least;
            foreach (int sign in new[] { -1, 1 })
            {
                bool isFree = !unknown.IsTime && (sign < 0 ? unknown.Lower == 0 : double.IsInfinity(unknown.Upper));
                if (
                    isFree
                    && Rise(5 * sign) < StartSearch.Agreement
                    && Enumerable.Range(1, 70).FirstOrDefault(back => Math.Abs(Rise(-sign * back)) > 0.05) is > 0 and var edge
                )
                {
                    found.Add(new Runaway(index, sign, best.Point[index] - sign * edge));
                    break;
                }
            }
        }

        return found;
    }

    /// <summary>The point with each runaway that lies beyond its edge brought back to it.</summary>
    public static double[] Recalled(IReadOnlyList<Runaway> runaways, double[] point)
    {
        double[] recalled = [.. point];
        foreach (var (index, sign, edge) in runaways)
        {
            recalled[index] = sign * Math.Min(sign * point[index], sign * edge);
        }

        return recalled;
    }
}
