using Kermack.Inference.Fitting;
using Kermack.Inference.Likelihoods;

namespace Kermack.Tests.Inference;

public class MinimiserTests
{
    private static readonly Unknown Free = new(new("x"), 1, double.NegativeInfinity, double.PositiveInfinity);

    [Theory]
    [InlineData(10)]
    [InlineData(3000)]
    public void Follows_Rosenbrocks_valley_to_its_end(double steepness)
    {
        var found = Rosenbrock(steepness).From([-1.2, 1])!;

        Assert.True(found.HasConverged);
        Assert.All(found.Loss.Point, value => Assert.Equal(1, value, 1e-3));
    }

    [Fact]
    public void Says_when_it_has_run_out_of_steps() =>
        Assert.False((Rosenbrock(10) with { MostSteps = 3 }).From([-1.2, 1])!.HasConverged);

    private static Minimiser Rosenbrock(double steepness) =>
        new([Free, Free], at =>
            new Loss(at, 0, [0, 0], new double[2, 2])
                .Penalised(at[0] - 1, [1, 0], 1)
                ?.Penalised(at[1] - at[0] * at[0], [-2 * at[0], 1], steepness * steepness)
        );
}
