using Kermack.Inference.Likelihoods;
using static Kermack.Tests.Inference.Fits;

namespace Kermack.Tests.Inference;

public class GroupedFitTests
{
    private const string Decay = "index a = child, adult\nX[a] -> : k[a]*X[a]\nk[a] = 1; X[a](0) = 100\n",
        EachGroup = Decay + "y[a] ~ Normal(X[a], 1)";

    [Theory]
    [InlineData("t,y_child,Y (adult)\n1,1,4\n2,2,5\n3,3,6")]
    [InlineData("t,Adult,Child\n1,4,1\n2,5,2\n3,6,3")]
    [InlineData("t,age,y\n1,Child,1\n1,Adult,4\n1,all,5\n2,Adult,5\n2,Child,2\n3,Child,3\n3,Adult,6")]
    [InlineData("age,2020-01-01,2020-01-02,2020-01-03\nadult,4,5,6\nchild,1,2,3\nelder,7,8,9")]
    public void Each_layout_gives_each_group_its_own_values(string table) =>
        Assert.Equal("y[child]=1,2,3 y[adult]=4,5,6", Shown(LikelihoodOf(EachGroup, table, "k[a]")));

    [Theory]
    [InlineData("t,age,y\n1,child,1\n1,old,4", "column 'age' has no row for adult")]
    [InlineData("t,from,to,y\n1,child,adult,1\n1,adult,child,4", "could be those in 'from' or 'to'")]
    [InlineData("t,y\n1,1\n2,4", "none that holds child and adult")]
    [InlineData("age,2020-01-01,2020-01-02,2020-01-03\nchild,1,2,3", "none is labelled y[adult]")]
    public void A_group_that_cannot_be_told_is_refused(string table, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => LikelihoodOf(EachGroup, table, "k[a]")).Message);

    [Fact]
    public void A_free_index_stands_for_each_unknown_and_each_report()
    {
        var rows = Enumerable.Range(1, 6).Select(time => $"{time},{100 * Math.Exp(-0.2 * time)},{100 * Math.Exp(-0.5 * time)}");

        var fit = Of(EachGroup, $"t,child,adult\n{string.Join('\n', rows)}", "k[a]=0.01..5", reports: "1/k[a]");

        Near(0.2, fit["k[child]"].Value);
        Near(2, fit["1/k[adult]"].Value);
    }

    [Fact]
    public void A_list_of_cases_counts_each_group_over_the_whole_time()
    {
        var request = new Kermack.Inference.Fitting.FitRequest
        {
            Estimate = ["k[a]"],
            Observe = ["y[a] ~ Poisson(incidence(k[a]*X[a]))"],
            Series = new() { Count = "y" },
        };

        var likelihood = LikelihoodOf(Decay, "day,age\n1,child\n1,child\n2,adult\n3,child", request);

        Assert.Equal("y[child]=2,0,1 y[adult]=0,1,0", Shown(likelihood));
    }

    [Fact]
    public void R0_with_no_formula_has_the_interval_of_its_factor()
    {
        // The rows of C have the same sum, which is then its largest eigenvalue.
        const string Ages = """
            index a, b = 1..3
            S[a] -> I[a] : q*S[a]*sum(b, C[a, b]*I[b])/250
            I[a] -> R[a] : 0.5*I[a]
            C[a, b] = [[3, 2, 1], [2, 1, 3], [1, 3, 2]]; q = 0.2; S[a](0) = 249; I[a](0) = 1
            y ~ Poisson(I)
            """;

        var fit = Of(Ages, InBed, "q");

        Near(12 * fit["q"].Lower!.Value, fit["R0"].Lower, 1e-4);
        Near(12 * fit["q"].Upper!.Value, fit["R0"].Upper, 1e-4);
    }

    private static string Shown(Likelihood likelihood) =>
        string.Join(
            ' ',
            likelihood.Data.Series.Select(series => $"{series.Name}={string.Join(',', series.Data.Select(datum => datum.Value))}")
        );
}
