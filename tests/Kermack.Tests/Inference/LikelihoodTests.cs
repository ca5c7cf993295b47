using Kermack.Inference.Likelihoods;
using Kermack.Models;
using MathNet.Numerics.Distributions;
using static Kermack.Tests.Inference.Fits;

namespace Kermack.Tests.Inference;

public class LikelihoodTests
{
    public static TheoryData<string, string> Models =>
        new()
        {
            { "y ~ Poisson(I)", "beta,gamma,I(0)" },
            { "y ~ NegativeBinomial(rho*incidence(S -> I), k); rho = 0.7; k = 4", "beta,S(0),rho,k" },
            { "y ~ LogNormal(I + R/10)", "beta,gamma" },
            { "y ~ Binomial(n, I/763); n = 400", "beta,n" },
            { "y ~ Normal(I); at t = tau: beta = beta*cut; tau = 6.4; cut = 0.5", "beta,tau,cut" },
            { "y ~ Poisson(incidence(I)); at t = tau: S = S/2; tau = 6.4", "beta,tau" },
            { "y ~ Poisson(I); when I > level: gamma = 2*gamma; level = 50", "beta,gamma,level" },
            { "y ~ Poisson(I); S -> R : if(t > tau, v, 0)*S; tau = 4.5; v = 0.1", "beta,tau,v" },
            { "y ~ Poisson(I); I -> R : if(R > level, 0.2, 0)*I; level = 40", "beta,level" },
        };

    [Theory]
    [InlineData(0, 0.3, 2)]
    [InlineData(7, 4.5, 0.2)]
    [InlineData(250, 300, 1500)]
    public void Densities_and_quantiles_are_those_of_the_distributions(int count, double mean, double shape)
    {
        var counts = new (Noise Noise, double Shape, IDiscreteDistribution Truth)[]
        {
            (Noise.Poisson, 0, new Poisson(mean)),
            (Noise.NegativeBinomial, shape, new NegativeBinomial(shape, shape / (shape + mean))),
            (Noise.Binomial, 400, new Binomial(mean / 400, 400)),
        };

        Assert.All(counts, each =>
        {
            Assert.Equal(-each.Truth.ProbabilityLn(count), each.Noise.TermOf(count, mean, each.Shape).Loss, 1e-8);
            Assert.Equal(
                Enumerable.Range(0, 1000).First(value => each.Truth.CumulativeDistribution(value) >= 0.975),
                each.Noise.Quantile(0.975, mean, each.Shape)
            );
        });
        Assert.Equal(-Normal.PDFLn(mean, shape, count), Noise.Normal.TermOf(count, mean, shape).Loss, 1e-9);
        Assert.Equal(
            -LogNormal.PDFLn(Math.Log(mean), shape, count + 1),
            Noise.LogNormal.TermOf(count + 1, mean, shape).Loss,
            1e-9
        );
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void The_sensitivity_equations_give_the_slope_of_the_likelihood(string lines, string estimate)
    {
        var likelihood = LikelihoodOf($"{School}; {lines}", InBed, estimate);
        var tight = likelihood with { Predictor = likelihood.Predictor with { Options = likelihood.Predictor.Tight } };
        double[] point = likelihood.Guess;
        double Shifted(int j, double shift) => tight.ValueAt([.. point.Select((value, i) => i == j ? value + shift : value)]);

        Assert.True(likelihood.Predictor.IsExact);
        Assert.All(likelihood.At(point)!.Gradient, (slope, j) =>
            Near((Shifted(j, 1e-5) - Shifted(j, -1e-5)) / 2e-5, slope, 1e-5)
        );
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void Lanes_predict_what_single_runs_do(string lines, string estimate)
    {
        var likelihood = LikelihoodOf($"{School}; {lines}", InBed, estimate);
        var (predictor, schedule) = (likelihood.Predictor, likelihood.Schedule);
        double[][] points =
        [
            .. Enumerable
                .Range(0, 11)
                .Select(k =>
                    likelihood.Unknowns.Select((each, j) => each.Coordinate(each.Guess) + 0.3 * Math.Sin(k * (j + 1))).ToArray()
                ),
        ];

        Assert.All(predictor.TryRunTogether(points, schedule), (together, run) =>
        {
            var alone = predictor.Run(points[run], schedule);
            Assert.All(schedule.Readings, (_, k) => Near(alone.Centre(k), together!.Centre(k), 1e-5));
        });
    }

    [Fact]
    public void An_incidence_is_the_flow_over_one_period_even_after_a_gap()
    {
        var likelihood = LikelihoodOf(
            "A -> B : k*A; k = 0.2; A(0) = 100; y ~ Poisson(incidence(A -> B))",
            "t,y\n2,1\n4,1\n6,\n8,1\n12,1\n14,1",
            "k"
        );

        var found = likelihood.Predictor.Run([Math.Log(0.2)], likelihood.Schedule);

        Assert.All<double>([2, 4, 8, 12, 14], (time, k) =>
            Near(100 * (Math.Exp(-0.2 * (time - 2)) - Math.Exp(-0.2 * time)), found.Centre(k), 1e-6)
        );
    }
}
