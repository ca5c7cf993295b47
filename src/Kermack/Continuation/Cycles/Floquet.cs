using System.Numerics;
using Kermack.Algebra.Linear;
using Kermack.Numerics;

namespace Kermack.Continuation.Cycles;

/// <summary>A cycle's multipliers: the factors by which small departures from it grow in one period.</summary>
internal static class Floquet
{
    /// <summary>Largest first, and without the 1 that belongs to a shift along the cycle.</summary>
    public static Complex[] Multipliers(CycleField field, Orbit orbit) =>
        [
            .. Within(field, orbit)
                .Concat(OfInvaders(field, orbit))
                .OrderByDescending(each => each.Magnitude)
                .ThenByDescending(each => each.Imaginary),
        ];

    private static IEnumerable<Complex> Within(CycleField field, Orbit orbit)
    {
        int size = field.Size;
        double[] velocity = new double[size],
            slopes = new double[size * (size + 1)];
        if (size == 2 && !field.IsForced)
        {
            return [Math.Exp(Math.Min(Divergence(field, orbit, velocity, slopes), 700))];
        }

        // Dropping the part along the cycle at every step removes the trivial multiplier, and the shear that would swamp
        // the rest.
        var product = new Product(size);
        for (int j = 0; j <= orbit.Intervals; j++)
        {
            if (!field.IsForced)
            {
                field.Linearise(0, orbit.Node(j % orbit.Intervals), orbit.Parameter, velocity, slopes);
                product.Drop(velocity);
            }

            if (j < orbit.Intervals)
            {
                product.Times(orbit.Transfers.AsSpan(j * size * (size + 3)), size + 3);
            }
        }

        return product.Spectrum().OrderBy(each => each.Magnitude).Skip(field.IsForced ? 0 : 1);
    }

    /// <summary>In a plane, the one multiplier is the exponential of this integral (Liouville).</summary>
    private static double Divergence(CycleField field, Orbit orbit, double[] velocity, double[] slopes)
    {
        double sum = 0;
        for (int k = 0; k < orbit.Intervals * Gauss.Stages; k++)
        {
            field.Linearise(0, orbit.Node(k / Gauss.Stages, k % Gauss.Stages + 1), orbit.Parameter, velocity, slopes);
            sum += orbit.Width(k / Gauss.Stages) * Gauss.Weights[k % Gauss.Stages] * (slopes[0] + slopes[4]);
        }

        return sum * orbit.Period;
    }

    /// <summary>
    /// For the populations that are absent: a product of exponentials at the Gauss points, exact for a single one.
    /// </summary>
    private static Complex[] OfInvaders(CycleField field, Orbit orbit)
    {
        int size = field.Absent.Length,
            width = field.Source.Width;
        if (size == 0)
        {
            return [];
        }

        var product = new Product(size);
        double[] rates = new double[field.Source.Size],
            slopes = new double[rates.Length * width],
            step = new double[size * size];
        for (int k = 0; k < orbit.Intervals * Gauss.Stages; k++)
        {
            var (interval, stage) = Math.DivRem(k, Gauss.Stages);
            double time = orbit.Period * Orbit.PhaseOf(orbit.Mesh, interval * Orbit.NodeCount + stage + 1);
            field.Source.Linearise(time, field.Place(orbit.Node(interval, stage + 1), orbit.Parameter), rates, slopes);
            for (int entry = 0; entry < step.Length; entry++)
            {
                step[entry] =
                    orbit.Period
                    * orbit.Width(interval)
                    * Gauss.Weights[stage]
                    * slopes[field.Absent[entry / size] * width + field.Absent[entry % size]];
            }

            product.TimesExponential(step);
        }

        return product.Spectrum();
    }

    /// <summary>A product of square matrices, kept from overflowing.</summary>
    private sealed class Product(int size)
    {
        private double[] entries = [.. Enumerable.Range(0, size * size).Select(k => k % (size + 1) == 0 ? 1.0 : 0)];
        private double logScale;

        public void Times(ReadOnlySpan<double> factor, int pitch)
        {
            var result = new double[entries.Length];
            double largest = 1e-300;
            for (int k = 0; k < result.Length; k++)
            {
                for (int inner = 0; inner < size; inner++)
                {
                    result[k] += factor[k / size * pitch + inner] * entries[inner * size + k % size];
                }

                largest = Math.Max(largest, Math.Abs(result[k]));
            }

            for (int k = 0; k < result.Length; k++)
            {
                result[k] /= largest;
            }

            (entries, logScale) = (result, logScale + Math.Log(largest));
        }

        /// <summary>By squaring 1 + A/2ⁿ, with n so large that the error is below 1e-7.</summary>
        public void TimesExponential(double[] exponent)
        {
            if (size == 1)
            {
                logScale += exponent[0];
                return;
            }

            int squarings = 24 + Math.Clamp(Math.ILogB(exponent.Max(Math.Abs) + 1), 0, 20);
            var power = new Product(size);
            Vectors.AddMultiple(power.entries, Math.ScaleB(1, -squarings), exponent);
            for (int k = 0; k < squarings; k++)
            {
                power.logScale *= 2;
                power.Times(power.entries, size);
            }

            Times(power.entries, size);
            logScale += power.logScale;
        }

        /// <summary>Removes from each column its part along a direction.</summary>
        public void Drop(double[] direction)
        {
            double square = Vectors.Dot(direction, direction);
            for (int column = 0; column < size && square > 0; column++)
            {
                double along = 0;
                for (int row = 0; row < size; row++)
                {
                    along += direction[row] * entries[row * size + column] / square;
                }

                for (int row = 0; row < size; row++)
                {
                    entries[row * size + column] -= along * direction[row];
                }
            }
        }

        /// <summary>Those that are lost in rounding beside the largest count as zero.</summary>
        public Complex[] Spectrum() =>
            !Vectors.AllFinite(entries)
                ? [.. Enumerable.Repeat(Complex.NaN, size)]
                :
                [
                    .. Eigenvalues
                        .Of(ExactMatrix.Create(size, size, (i, j) => entries[i * size + j]))
                        .Select(value => value.Magnitude < 1e-14 ? 0 : value * Math.Exp(Math.Min(logScale, 700))),
                ];
    }
}
