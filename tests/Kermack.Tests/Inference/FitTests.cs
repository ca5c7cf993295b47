using Kermack.Inference.Fitting;
using Kermack.Inference.Likelihoods;
using MathNet.Numerics.RootFinding;
using static Kermack.Tests.Inference.Fits;

namespace Kermack.Tests.Inference;

public class FitTests
{
    private const double ChiSquared = 3.841458820694124;
    private const string Counted = School + "; y ~ Poisson(I)";
    private const string Growing = "S -> I : beta*S*I/1e12; I -> R : gamma*I; beta = 1; gamma = 0.3; S(0) = 1e12; I(0) = 10";

    private static readonly string Exponential = Rows(12, time => Math.Round(10 * Math.Exp(0.3 * time)));

    [Fact]
    public void A_constant_rate_has_the_interval_of_a_Poisson_total()
    {
        double Excess(double rate) => 2 * (5 * rate - 20 - 20 * Math.Log(5 * rate / 20)) - ChiSquared;

        var fit = Of("-> X : a; a = 300; y ~ Poisson(incidence(X))", Rows([3, 5, 4, 2, 6]), "a", "7", "1/a", "final(X)");

        var (lower, upper) = (Brent.FindRoot(Excess, 1, 4), Brent.FindRoot(Excess, 4, 9));
        Near(4, fit["a"].Value, 1e-5);
        Near(lower, fit["a"].Lower);
        Near(upper, fit["a"].Upper);
        Near(1 / upper, fit["1/a"].Lower);
        Near(7 * upper, fit["final(X)"].Upper);
        Near(lower, fit.Predict("y")[^1].Confidence.Lower);
        Assert.Equal(2 - 2 * fit.LogLikelihood, fit.Aic, 1e-9);
        Assert.Empty(fit.Warnings);
    }

    [Fact]
    public void A_straight_line_is_that_of_linear_regression()
    {
        double[] values = [12.1, 13.7, 16.4, 17.6, 20.5, 21.8, 24.3, 25.6];
        double spread = values.Select((_, k) => Math.Pow(k - 3.5, 2)).Sum(),
            slope = values.Select((value, k) => (k - 3.5) * value).Sum() / spread,
            squares = values.Select((value, k) => Math.Pow(value - values.Average() - slope * (k - 3.5), 2)).Sum();

        var fit = Of("X' = a; a = 1; X(0) = 1; y ~ Normal(X)", Rows(values), "a,X(0)");

        Near(slope, fit["a"].Value, 1e-6);
        Near(Math.Sqrt(squares / 8), fit["sd"].Value);
        Near(Math.Sqrt(squares * (Math.Exp(ChiSquared / 8) - 1) / spread), fit["a"].Upper - slope, 2e-3);
    }

    [Fact]
    public void The_number_tested_comes_from_its_own_column()
    {
        var fit = Of(
            "X' = 0; X(0) = 0.5; y ~ Binomial(tested, X); parameter tested",
            "t,y,tested\n1,3,10\n2,50,200\n3,7,40",
            "X(0)"
        );

        Near(60 / 250.0, fit["X(0)"].Value, 1e-5);
    }

    [Fact]
    public void That_column_may_be_headed_in_another_case_but_a_slip_for_a_state_is_no_column()
    {
        static Likelihood Of(string observation) =>
            LikelihoodOf(
                "X' = 0; X(0) = 0.5",
                "t,Y,Tested (n),X\n1,3,10,0.3\n2,50,200,0.25",
                new FitRequest { Observe = [observation], Estimate = ["X(0)"] }
            );

        Assert.Equal([10, 200], Of("y ~ Binomial(tested, X)").Data.Series[1].Data.Select(datum => datum.Value));
        Assert.Contains("x is not defined", Assert.Throws<ModelException>(() => Of("y ~ Binomial(tested, x)")).Message);
    }

    [Fact]
    public void A_trough_of_1e_minus_100_is_followed()
    {
        double[] times = [0.5, 1, 18, 19, 20];
        string rows = string.Concat(times.Select(t => $"{t},{Math.Exp(t < 10 ? -23 * t : -230 + 24 * (t - 10)):r}\n"));

        var fit = Of("x' = if(t < 10, -a, b)*x; a = 8; b = 8; x(0) = 1; y ~ LogNormal(x, 0.1)", "t,y\n" + rows, "a,b");

        Near(23, fit["a"].Value, 1e-5);
        Near(24, fit["b"].Value, 1e-5);
    }

    [Fact]
    public void R0_of_the_boarding_school_has_the_interval_that_SciPy_finds()
    {
        var fit = Of(Counted, InBed, "beta,gamma");

        Near(3.54836, fit["R0"].Value, 1e-5);
        Near(3.39821, fit["R0"].Lower, 1e-4);
        Near(3.70827, fit["R0"].Upper, 1e-4);
        Near(3.54836, fit.Model.Analyze().R0!.Value, 1e-5);
        Assert.Contains("overdispersed", Assert.Single(fit.Warnings));
    }

    [Theory]
    [InlineData(50, 50)]
    [InlineData(50, 0.02)]
    [InlineData(0.02, 50)]
    [InlineData(0.02, 0.02)]
    public void A_guess_that_is_fifty_times_off_converges(double ofBeta, double ofGamma)
    {
        var fit = Of(
            Counted.Replace("beta = 1; gamma = 0.3", $"beta = {1.69 * ofBeta}; gamma = {0.476 * ofGamma}"),
            InBed,
            "beta,gamma"
        );

        Assert.True(fit.HasConverged);
        Near(-76.28908, fit.LogLikelihood, 1e-6);
    }

    [Fact]
    public void Finds_a_slow_cycle_from_a_guess_that_is_far_too_fast()
    {
        var times = Enumerable.Range(1, 24).Select(k => k + 0.4 * Math.Sin(k * k));
        string table = "t,y\n" + string.Concat(times.Select(time => $"{time},{Math.Cos(0.7 * time)}\n"));

        var fit = Of("X' = w*V; V' = -w*X; real X, V; w = 35; X(0) = 1; y ~ Normal(X, 0.1)", table, "w");

        Near(0.7, fit["w"].Value, 1e-6);
    }

    [Theory]
    [InlineData("X' = r*X; at t = tau: r = -0.2")]
    [InlineData("X' = if(t < tau, r, -0.2)*X")]
    public void Finds_the_time_of_a_change(string dynamics)
    {
        string table = Rows(30, time => 100 * Math.Exp(0.3 * Math.Min(time, 17.4) - 0.2 * Math.Max(time - 17.4, 0)));

        var fit = Of($"{dynamics}; real r; r = 0.1; tau = 3; X(0) = 100; y ~ LogNormal(X, 0.1)", table, "r,tau");

        Near(17.4, fit["tau"].Value, 1e-5);
        Assert.InRange(fit["tau"].Upper!.Value - fit["tau"].Lower!.Value, 0.1, 1);
    }

    [Theory]
    [InlineData("a*b")]
    [InlineData("a/b")]
    [InlineData("a + b")]
    public void Names_the_combination_that_is_determined(string rate)
    {
        var fit = Of(
            $"X' = -({rate})*X; a = 1; b = 2; X(0) = 1000; y ~ LogNormal(X, 0.1)",
            Rows(10, time => 1000 * Math.Exp(-0.4 * time)),
            "a,b"
        );

        Assert.Null(fit["a"].Lower);
        Near(0.4, fit[rate].Value);
        Near(0.1 * Math.Sqrt(ChiSquared / 385), fit[rate].Upper - 0.4, 0.01);
        Assert.Contains(fit.Warnings, warning => warning.Contains($"determine only {rate}"));
    }

    [Fact]
    public void Early_growth_alone_leaves_R0_open()
    {
        var fit = Of(Growing + "; y ~ Poisson(I)", Exponential, "beta,gamma");

        Assert.Null(fit["R0"].Upper);
        Near(0.3, fit["beta - gamma"].Value, 0.01);
    }

    [Fact]
    public void Growing_incidence_determines_a_difference_and_a_product_and_puts_R0_above_one()
    {
        var fit = Of(Growing + "; y ~ Poisson(incidence(S -> I))", Exponential, "beta,gamma,I(0)");

        Near(0.3, fit["beta - gamma"].Value, 0.01);
        Near(10 * 0.3 / (1 - Math.Exp(-0.3)), fit["beta*I(0)"].Value, 0.01);
        Near(1, fit["R0"].Lower, 0.01);
        Assert.Null(fit["R0"].Upper);
    }

    [Fact]
    public void R0_keeps_its_lower_limit_when_its_best_value_is_infinite()
    {
        var fit = Of(Counted, Rows([3, 8, 26, 76]), "beta,gamma");

        // The least ratio lies next to the tip of the ridge, where both are greatest.
        Near(fit["beta"].Upper!.Value / fit["gamma"].Upper!.Value, fit["R0"].Lower, 0.01);
        Assert.Null(fit["R0"].Upper);
    }

    [Fact]
    public void An_interval_reaches_as_far_as_a_fit_with_fewer_unknowns_does()
    {
        string reported = Growing.Replace("1e12", "1e8") + "; y ~ Poisson(rho*incidence(S -> I)); rho = 1";

        var free = Of(reported, Exponential, "beta,rho,I(0)");
        var held = Of(reported.Replace("I(0) = 10", "I(0) = 1e5"), Exponential, "beta,rho");

        double drop = free.LogLikelihood - held.LogLikelihood;
        Assert.InRange(drop, 0, 1);
        Assert.True(free["beta"].Upper > held["beta"].Value + (held["beta"].Upper - held["beta"].Value) / 2);
    }

    [Theory]
    [InlineData(Counted, "beta=..1.5,gamma", "beta sits on its bound, 1.5")]
    [InlineData(Counted + "; R -> S : w*R; w = 0.1", "beta,gamma,w", "w sits on its bound, 0")]
    [InlineData(Counted + "; R -> D : m*R; m = 0.1", "beta,gamma,m", "do not determine m")]
    [InlineData(School + "; y ~ Poisson(I/5)", "gamma", "streaks")]
    public void Says_why_a_fit_is_not_to_be_trusted(string model, string estimate, string expected) =>
        Assert.Contains(Of(model, InBed, estimate).Warnings, warning => warning.Contains(expected));

    [Fact]
    public void Counts_with_no_extra_scatter_set_no_upper_limit_on_the_size()
    {
        var fit = Of("-> X : a; a = 1; k = 2; y ~ NegativeBinomial(incidence(X), k)", Rows([20, 21, 19, 20, 22, 18]), "a,k");

        Near(20, fit["a"].Value);
        Assert.Null(fit["k"].Upper);
        Assert.Contains("no more than Poisson", Assert.Single(fit.Warnings));
    }
}
