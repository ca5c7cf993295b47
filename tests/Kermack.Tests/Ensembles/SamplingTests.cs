using Kermack.Numerics.Sampling;
using MathNet.Numerics.Distributions;

namespace Kermack.Tests.Ensembles;

public class SamplingTests
{
    [Fact]
    public void The_generator_gives_the_published_sequences()
    {
        var random = new RandomStream(1, 2, 3, 4);

        Assert.Equal([41943041UL, 58720359, 3588806011781223], new[] { random.Next(), random.Next(), random.Next() });
        Assert.Equal(0xE220A8397B1DCDAF, RandomStream.Mix(0x9E3779B97F4A7C15));
    }

    [Fact]
    public void The_portable_logarithm_is_right_to_rounding()
    {
        var random = RandomStream.Of(1, 1);
        Assert.All(Enumerable.Range(0, 10_000).Select(k => Math.ScaleB(random.Uniform(), k % 60 - 30)), value =>
            Assert.Equal(1, Draws.Log(value) / Math.Log(value), 1e-15)
        );
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(9.9)]
    [InlineData(10)]
    [InlineData(3000)]
    public void Poisson_draws_pass_the_Kolmogorov_test(double mean)
    {
        const int Count = 100_000;
        var (random, below) = (RandomStream.Of(1, 1), 0.0);
        foreach (var (value, times) in Enumerable.Range(0, Count).CountBy(_ => random.Poisson(mean)).OrderBy(entry => entry.Key))
        {
            Assert.Equal(Poisson.CDF(mean, value), (below += times) / Count, 1.95 / Math.Sqrt(Count));
        }
    }

    [Fact]
    public void Quantiles_of_many_values_are_within_a_thousandth_of_the_range()
    {
        var (random, spread) = (RandomStream.Of(1, 1), new Spread(50_000));
        double[] values = [.. Enumerable.Range(0, 50_000).Select(_ => 1e6 + random.Exponential())];
        Array.ForEach(values, spread.Add);
        Array.Sort(values);

        Assert.All([5, 50, 95], percent =>
            Assert.Equal(values[500 * percent - 1], spread.Quantile(percent), (values[^1] - values[0]) / 1000)
        );
        Assert.Equal(1, spread.Deviation, 0.03);
    }

    [Fact]
    public void Sobol_points_fill_every_slice_of_each_axis_and_every_square_of_the_first_two()
    {
        var sample = new SobolSequence(1024, 9);
        int Cell(int point, int dimension, int slices) => (int)(slices * sample.Coordinate(point, dimension));

        Assert.All(Enumerable.Range(0, SobolSequence.MostDimensions), dimension =>
            Assert.Equal(1024, Enumerable.Range(0, 1024).DistinctBy(point => Cell(point, dimension, 1024)).Count())
        );
        Assert.Equal(1024, Enumerable.Range(0, 1024).DistinctBy(point => (Cell(point, 0, 32), Cell(point, 1, 32))).Count());
    }
}
