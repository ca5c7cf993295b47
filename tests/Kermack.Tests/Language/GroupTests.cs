using Kermack.Algebra.Expressions;
using Kermack.Formats;
using Kermack.Language;
using Kermack.Tests.Cli;
using Kermack.Tests.Reports;
using static Kermack.Tests.Language.Reading;

namespace Kermack.Tests.Language;

public class GroupTests
{
    private const string Ages = "index a, b = child, adult\nx[a]' = -x[a]\n";

    [Theory]
    [InlineData("k[a] = [2, 3]", "k[adult]", 3)]
    [InlineData("k[a] = 1e3*[0.2, 0.8]", "k[child]", 200)]
    [InlineData("k[a, b] = [[1, 2],\n [3, 4],\n]", "k[adult,child]", 3)]
    [InlineData("k[b, a] = [[1, 2], [3, 4]]", "k[child,adult]", 2)]
    [InlineData("k[child] = 7\nk[a] = 1", "k[child]", 7)]
    [InlineData("k[a, b] = 1\nk[a, a] = 5", "k[adult,adult]", 5)]
    [InlineData("k[a, b] = 1\nk[adult, b] = [8, 9]", "k[adult,child]", 8)]
    [InlineData("k[a, b] = if(a == b, 1, 0) + 10*(a == adult)", "k[adult,child]", 10)]
    [InlineData("index j = 5..7\nk[j] = j^2", "k[6]", 36)]
    [InlineData("index j = 5..7\nw[j] = j\nk[j] = w[j - 1] + w[j + 1]", "k[7]", 6)]
    [InlineData("index j = 1..100\nk = sum(j, j)", "k", 5050)]
    [InlineData("index j = 1..4\nw[a] = [2, 3]\nk = sum(a, j, 2*w[a]*j/5)", "k", 20)]
    [InlineData("k[a] = [1, 2] [m]\nm[a] = [100, 200] [cm]", "m[adult]", 2)]
    public void Gives_each_label_its_value(string lines, string name, int wanted) =>
        Assert.Equal(wanted, ModelReader.Read(Ages + lines).ValueOf(name).Evaluate());

    [Theory]
    [InlineData("k[a] = [1, 2, 3]", "K111", "k needs 2 values")]
    [InlineData("k[a, b] = [[1, 2], [3]]", "K111", "2 values in each row")]
    [InlineData("k = [1, 2]", "K111", "no index")]
    [InlineData("x[chlid](0) = 1", "K110", "Did you mean child?")]
    [InlineData("k[a] = x[b]", "K110", "sum(b,")]
    [InlineData("k[a] = sum(a, x[a])", "K110", "already in use")]
    [InlineData("k = x", "K110", "x[child]")]
    [InlineData("k = x[a, b]", "K110", "2 subscript")]
    [InlineData("k = sum(x[a])", "K107", "sum(a, x[a])")]
    [InlineData("k[a] = x[a]*gama[a]; gamma[a] = 1", "K301", "Did you mean gamma?")]
    [InlineData("k[a] = x[a]*g[a]; g = 1", "K301", "the same for every label")]
    [InlineData("index p = 1..3; k[p] = x[p]", "K110", "same order")]
    [InlineData("k[a] = 1; k[b] = 2", "K302", "already has a value")]
    [InlineData("k[a] = -1", "K401", "negative")]
    [InlineData("k = if(x[child] == 1, 1, 0)", "K108", "equality")]
    [InlineData("index j = 3..1", "K110", "upwards")]
    [InlineData("index j = 0-4, 5-9", "K110", "age0_4")]
    [InlineData("k[a] = table(\"k.csv\")", "K112", "has none")]
    [InlineData("index i, j, l = 1..1000; k[i, j, l] = 1", "K601", "5,000,000")]
    [InlineData("index i, j = 1..3000; k[i] = sum(j, i*j/(i + j))", "K601", "5,000,000")]
    public void A_mistake_is_reported_once_at_the_written_line(string line, string code, string words)
    {
        var found = Assert.Single(Diagnose(Ages + line));

        Assert.Equal((code, 3), (found.Code, found.Line));
        Assert.Contains(words, found.ToString());
    }

    [Fact]
    public void Is_written_with_its_indices_and_new_values()
    {
        string text = Model.Example("schools").With("nu[adult]", 0.01).With("beta", 0.05).ToString();

        Assert.Contains("S[a] -> E[a]", text);
        Assert.Equal(ModelReader.ReadFormula(ModelReader.Read(text), "0.01"), ModelReader.Read(text).ValueOf("nu[adult]"));
    }

    [Fact]
    public void The_explorer_reads_no_table_outside_its_folder()
    {
        using var scratch = new Scratch();
        string inner = Directory.CreateDirectory(scratch.PathOf("inner")).FullName;
        File.WriteAllText(scratch.PathOf("out.csv"), "1,2");
        File.WriteAllText(Path.Combine(inner, "in.csv"), "1,2");
        File.CreateSymbolicLink(Path.Combine(inner, "link.csv"), scratch.PathOf("out.csv"));
        var tables = ModelFiles.TablesWithin(inner);

        Assert.Equal([1, 2], tables("in.csv").Values[0]);
        Assert.All(["../out.csv", scratch.PathOf("out.csv"), "link.csv"], path =>
            Assert.Contains("folder or below", Assert.Throws<InputException>(() => tables(path)).Message)
        );
    }

    [Fact]
    public void Square_brackets_still_multiply_and_hold_units()
    {
        var model = ModelReader.Read("x' = r[x + 1]/T + r[1 - x]/T\nr = 2\nparameter T[day]");

        Assert.Equal("r*(x + 1)/T + r*(1 - x)/T", $"{model.Rates[0]}");
        Assert.Equal("day", model.TimeUnit);
    }

    [Fact]
    public void A_chain_of_stages_gives_the_Erlang_distribution()
    {
        var table = Table.Of(
            "simulate - --times 2 --columns D,E",
            "index k = 1..3\nE[k] -> E[k + 1] : E[k]\nE[3] -> D : E[3]\nE[1](0) = 1"
        );

        Assert.Equal(1 - Math.Exp(-2) * (1 + 2 + 2), table["D"][0], 7);
        Assert.Equal(1 - table["D"][0], table["E"][0], 9);
    }

    [Fact]
    public void Events_settings_and_columns_take_indices()
    {
        const string Text =
            "index p, q = 1..3\nx[p]' = v[p]\nv[p] = p\nwhen x[p] > 6: v[p] = 0\nat t = 20: x[p] = x[p] + sum(q, x[q])";
        var table = Table.Of("simulate - --times 2.5,20 --columns x[p] --set v[p]=2*v[p] --set v[1]=1", Text);

        Assert.Equal([2.5, 24], table["x[1]"], (x, y) => Math.Abs(x - y) < 1e-6);
        Assert.Equal([6, 24], table["x[3]"], (x, y) => Math.Abs(x - y) < 1e-6);
    }

    [Theory]
    [InlineData("1,2\n3,4")]
    [InlineData("child;adult\n1;2\n3;4")]
    [InlineData(",young,old\nyoung,1,2\nold,3,4")]
    [InlineData("age,adult,child\nadult,4,3\nchild,2,1")]
    public void Reads_a_matrix_beside_the_model_with_or_without_headings(string csv)
    {
        using var scratch = new Scratch();
        File.WriteAllText(scratch.PathOf("c.csv"), csv);
        File.WriteAllText(scratch.PathOf("n.csv"), "age,men,women\nchild,5,6\nadult,7,8");
        File.WriteAllText(scratch.PathOf("m.km"), Ages + "C[a, b] = table(\"c.csv\")\nx[a](0) = table(\"n.csv\", \"women\")");
        var model = Model.Load(scratch.PathOf("m.km"));

        Assert.Equal([1, 2, 3, 4], model.Parameters.Select(each => each.Value));
        Assert.Equal([6, 8], model.States.Select(each => each.Value));
    }

    [Fact]
    public void A_family_runs_over_the_widest_index_that_it_is_declared_with() =>
        Assert.Equal(
            ["p"],
            ModelReader
                .Read("index p = 1..3; index k = 1..2; x[k] -> : x[k]; -> x[p] : 1")
                .Grouping.Families["x"]
                .Single()
                .Indices
        );

    [Fact]
    public void Two_groups_with_the_same_labels_stay_apart_when_written_out()
    {
        var model = ModelReader.Read("index a = 1..2; index r = 1..2; x[r, a]' = -a*x[r, a]; x[r, 1](0) = r");

        var again = RoundTrip.AssertSurvives(model with { Grouping = model.Grouping with { Outline = null } });

        Assert.Equal(["r", "a"], again.Grouping.Families["x"].Select(group => group.Indices[0]));
    }

    [Fact]
    public void A_model_that_is_written_out_for_each_label_keeps_its_groups()
    {
        var model = ModelReader.Read(
            "index p = 1..3; index k = 1..2\n"
                + string.Concat(from k in "12" from p in "123" select $"x[{p}, {k}]' = 0\n")
                + "y[1]' = 0"
        );

        Assert.Equal(["p", "k"], model.Grouping.Families["x"].Select(group => group.Indices[0]));
        Assert.Equal("x[1,2]", model.States[1].Name);
        Assert.DoesNotContain("y", model.Grouping.Families);
    }

    [Theory]
    [InlineData("[[8, 6], [1, 5]]", null)]
    [InlineData("[[8, 1], [6, 5]]", "transpose would fit")]
    [InlineData("[[8, 3], [3, 5]]", "belongs to this population")]
    [InlineData("[[0.9, 0.1], [0.1, 0.9]]", null)]
    public void Warns_of_contacts_that_do_not_balance(string matrix, string? advice)
    {
        var found = Diagnose(
            $"index a, b = child, adult\nS[a] -> I[a] : S[a]*sum(b, C[a, b]*I[b]/N[b])\nN[a] = S[a] + I[a]\nS[a](0) = [100, 600]\nC[a, b] = {matrix}"
        );

        Assert.Equal(advice is null ? [] : [("K905", 5)], found.Select(each => (each.Code, each.Line)));
        Assert.All(found, each => Assert.Contains(advice!, each.Fix));
    }

    [Theory]
    [InlineData("incidence(S -> I)", "S[1] + 2*S[2]")]
    [InlineData("incidence(I)", "S[1] + 2*S[2]")]
    [InlineData("incidence(S[2] -> I[2])", "2*S[2]")]
    [InlineData("sum(a, a*incidence(S[a] -> I[a]))", "S[1] + 4*S[2]")]
    [InlineData("I", "I[1] + I[2]")]
    public void Observes_totals(string mean, string wanted)
    {
        var model = ModelReader.Read($"index a = 1..2\nS[a] -> I[a] : a*S[a]\nI[a] -> I[a + 1] : I[a]\ny ~ Poisson({mean})");
        var seen = model.Observations[0];
        var rate = seen.Centre.Substitute(name => seen.Incidences.FirstOrDefault(each => each.Symbol == name)?.Rate);

        Assert.Equal(ModelReader.ReadFormula(model, wanted), model.Expand(rate));
    }
}
