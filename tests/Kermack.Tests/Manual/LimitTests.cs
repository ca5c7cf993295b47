using System.IO.Compression;
using System.Net;
using System.Text.RegularExpressions;
using Kermack.Language;
using Kermack.Simulation;
using Kermack.Simulation.Jumps;
using Kermack.Tests.Cli;
using Kermack.Tests.Explorer;
using Kermack.Tests.Simulation;

namespace Kermack.Tests.Manual;

/// <summary>Goes past each limit in the tables of docs/limits.md, and looks for the page's figure in the answer.</summary>
public sealed class LimitTests : IDisposable
{
    private const string Fit = "fit sir data.csv --observe 'y ~ Poisson(I)' --estimate beta",
        Sensitivity = "sensitivity sir --vary beta=0.3..0.6 --vary gamma=0.1..0.2 --to 9 --seed 1",
        Stochastic = "simulate sir --stochastic --seed 1 --to 9";

    private static readonly Dictionary<string, string> Figures = Regex
        .Matches(
            Page.Text("docs/limits.md").Split("## The cost")[0],
            @"^\| (.*) \| (\d[\d,e]*\d|\d)[^|]* \|$",
            RegexOptions.Multiline
        )
        .ToDictionary(row => row.Groups[1].Value, row => row.Groups[2].Value.Replace(",", ""));

    private static readonly Dictionary<string, Func<LimitTests, int, string>> Trials = new()
    {
        ["Characters in a `.km` file"] = (test, n) => test.Read("x' = 0 #".PadRight(n, '.')),
        ["Characters in an `.ode` file"] = (test, n) => test.Read($"x[1..{n / 100}]'=" + Repeat(50, _ => "0+") + "0", "ode"),
        ["Size of an SBML file"] = (test, _) => test.Read("<sbml>".PadRight(32_000_001), "xml"),
        ["States"] = (test, n) => test.Read(Repeat(n, k => $"x{k}' = 0\n")),
        ["Labels of an index"] = (test, n) => test.Read($"index a = 1..{n}; x[a]' = 0"),
        ["Names and numbers"] = (test, _) => test.Read("index a, b = 1..3000; x[a]' = sum(b, x[b]/(a + b))"),
        ["Nesting in a formula"] = (test, n) => test.Read($"x' = {new string('(', n)}x{new string(')', n)}"),
        ["Nesting, with definitions"] = (test, n) => test.Read($"a0' = a{n}\n" + Repeat(n, k => $"a{k + 1} = sin(a{k})\n")),
        ["Nesting in XML"] = (test, n) => test.Read("<sbml>" + Repeat(n, _ => "<a>"), "xml"),
        ["Rules of SBML"] = (test, n) => test.Read(ChainOfRules(n + 1), "xml"),
        ["Operations"] = (test, _) => test.Read("a0' = a20\n" + Repeat(20, k => $"a{k + 1} = a{k}*(a{k} + 1)\n")),
        ["Operations where sums"] = (test, _) =>
            test.Read("index p, q, r, s = 1..201; x[p]' = sum(q, sin(q*sum(r, sin(r*sum(s, sin(x[s]))))))"),
        ["Size of a typed number"] = (test, _) => test.Read("x' = 2e308"),
        ["Digits"] = (test, n) => test.Read("x' = 0." + new string('1', n)),
        ["Size of a numeric exponent"] = (test, n) => test.Read($"x' = x^{n}"),
        ["Mistakes"] = (test, n) => test.Read(Repeat(n, k => $"x{k}' = )\n")).Split("Reading stopped")[1],

        ["Size of a table's file"] = (test, _) => test.Table(file => file.SetLength(100_000_001)),
        ["Size of a workbook"] = (test, _) => test.Table(file => WriteArchive(file, megabytes: 251)),
        ["Rows of a table"] = (test, n) => test.Refusal(Fit, ("data.csv", Repeat(n, _ => "1\n"))),
        ["Cells"] = (test, n) =>
            test.Refusal(Fit, ("data.csv", string.Join('\n', Enumerable.Repeat(new string(',', 999), n / 1000 + 1)))),
        ["Periods"] = (test, n) => test.Refusal($"{Fit} --count y", ("data.csv", $"day\n0\n{n}")),

        ["States of a model with no groups"] = (test, n) => test.Refusal("analyze m.km", Decays(n)),
        ["States of a model with groups"] = (test, n) =>
            test.Refusal("bifurcate m.km --vary k=1..2", ("m.km", $"index a = 1..{n}; x[a]' = -k*x[a]; k = 1")),
        ["Labels of an index, for findings"] = (test, n) =>
            test.Omission("groups", ("m.km", $"index a = 1..{n}; S[a] -> I[a] : S[a]*I[a]; I[a] -> : 2*I[a]; S[a](0) = 1")),
        ["Independent states in a bifurcation"] = (test, n) => test.Refusal("bifurcate m.km --vary k0=1..2", Decays(n)),
        ["Independent states in a plane"] = (test, n) => test.Refusal("bifurcate m.km --vary k0=1..2 --vary k1=1..2", Decays(n)),
        ["Branches"] = (test, _) => test.Refusal("bifurcate m.km --vary a=1..2", Species(8)),
        ["Curves in a plane"] = (test, _) =>
            test.Refusal("bifurcate m.km --vary a=1..2 --vary b=1..2", ("m.km", "x' = x*(sin(200*a) + b/9 - x); a = 1; b = 1")),
        ["Independent states, for cycles"] = (test, n) => test.Omission("cycles", Decays(4 * n)),

        ["Rows of `simulate`"] = (test, n) => test.Refusal($"simulate sir --to {n} --step 1"),
        ["Entries in the Jacobian"] = (test, _) =>
            test.Refusal(
                "simulate m.km --to 1 --method stiff",
                ("m.km", "index a, b = 1..1001; x[a]' = -x[a]*sum(b, x[b]); x[a](0) = 1")
            ),
        ["Individuals"] = (test, _) => test.Refusal($"{Stochastic} --set 'S(0)=2e15'"),
        ["Values behind"] = (test, _) => test.Refusal($"{Stochastic} --summary --runs 5000 --step 0.001"),
        ["Runs of a sweep"] = (test, n) =>
            test.Refusal($"sweep sir --vary beta=1..2:{n / 1000 + 1} --vary gamma=1..2:1000 --report R0"),
        ["Ranges of"] = (test, n) =>
            test.Refusal($"sweep m.km --sample sobol --runs 8 --report k0 {Repeat(n, k => $"--vary k{k}=1..2 ")}", Decays(n)),
        ["Shards"] = (test, n) => test.Refusal($"{Stochastic} --runs 100000 --shards {n} -o out.csv"),
        ["Threads"] = (test, n) => test.Refusal($"analyze sir --threads {n}"),
        ["Numbers in a result"] = (_, n) =>
            Assert.Throws<InputException>(() => Model.Parse("x' = 0").Simulate(to: n, step: 1)).Message,

        ["Unknowns"] = (test, n) =>
            test.Refusal($"fit m.km data.csv --observe 'y ~ Poisson(x0)' {Repeat(n, k => $"--estimate k{k} ")}", Decays(n)),
        ["Starts of a fit"] = (test, n) => test.Refusal($"{Fit} --starts {n}"),
        ["End of a forecast"] = (test, n) => test.Refusal($"{Fit} --to {2 * n}"),
        ["Uncertain inputs"] = (test, n) => test.Refusal("sensitivity m.km --spread 10% --report k0 --seed 1", Decays(n)),
        ["`--runs` of"] = (test, n) => test.Refusal($"{Sensitivity} --runs {n}"),
        ["Runs × "] = (test, _) => test.Refusal($"{Sensitivity} --runs 1000000 {Repeat(26, k => $"--report beta+{k} ")}"),
        ["Columns with bands"] = (test, n) => test.Refusal($"{Sensitivity} --columns {Formulas(n)}"),

        ["Curves"] = (test, n) => test.Refusal($"plot sir time --show {Formulas(n)} -o out.svg"),
        ["Values or scenarios"] = (test, n) => test.Refusal($"plot sir time --vary beta=0.2..0.5:{n} -o out.svg"),
        ["Starts of `--from`"] = (test, n) => test.Refusal($"plot sir phase {Repeat(n, k => $"--from S={k},I=1 ")} -o out.svg"),
        ["States in a flow"] = (test, n) => test.Refusal("plot m.km flows -o out.svg", Decays(n)),
        ["Arrows"] = (test, _) =>
            test.Refusal("plot m.km flows -o out.svg", ("m.km", Repeat(169, k => $"x{k / 13} -> y{k % 13} : x{k / 13}\n"))),
        ["Values in the figure"] = (test, _) =>
            test.Refusal("sweep sir --vary beta=1..2:2001 --vary gamma=1..2:2000 --report R0 -o out.svg"),
        ["Runs in the figure"] = (test, n) =>
            test.Refusal($"sweep sir --vary beta=1..2 --sample lhs --runs {n} --seed 1 --report R0 -o out.svg"),
        ["Panels"] = (test, n) =>
            test.Refusal($"sweep sir --vary beta=1..2:9 {Repeat(n, k => $"--report beta+{k} ")} -o out.svg"),
        ["Columns of a fan"] = (test, n) => test.Refusal($"{Stochastic} --runs 9 --columns {Formulas(n)} -o out.svg"),

        ["A request"] = (_, _) =>
            Explored("check", new { text = new string('#', 1 << 20) }, HttpStatusCode.RequestEntityTooLarge),
        ["States in the explorer"] = (_, n) => Explored("outline", new { text = Decays(n).Text }),
        ["Trajectories"] = (_, n) =>
            Explored("time", new { state = new { text = "x' = -x", starts = Enumerable.Repeat(new { x = 1 }, n) } }),
        ["Pins"] = (_, n) =>
            Explored(
                "time",
                new
                {
                    state = new
                    {
                        text = "x' = -x",
                        pins = Enumerable.Repeat(
                            new
                            {
                                name = "a",
                                text = "x' = -x",
                                values = new { },
                            },
                            n
                        ),
                    },
                }
            ),
        ["Random runs"] = (_, n) => Explored("time", new { state = new { text = "x' = -x", runs = n } }),
    };

    private readonly Shell shell = new();

    public static TheoryData<string> Rows => [.. Figures.Keys];

    /// <summary>A trial is known by how its row begins. It is handed the page's figure, plus one.</summary>
    [Theory]
    [MemberData(nameof(Rows))]
    public void The_answer_names_the_limit(string row)
    {
        string figure = Figures[row];
        var trial = Trials[KeyOf(row)];

        string answer = trial(this, int.TryParse(figure, out int most) ? most + 1 : 0).Replace(shell.Folder, "");

        Assert.Matches($@"(?<![\d.]){figure}(?!\d)", answer.Replace(",", ""));
    }

    [Fact]
    public void Each_trial_has_one_row() => Assert.Equal(Trials.Keys, Figures.Keys.Select(KeyOf));

    [Fact]
    public void A_run_stops_at_its_limit_of_steps()
    {
        var system = Runs.Compile("x' = cos(t)");

        Assert.Contains("gave up", new DenseSolution(system, system.Start(), 1e9, new SolverOptions { MostSteps = 100 }).Failure);
    }

    [Fact]
    public void A_random_run_stops_at_its_limit_of_jumps()
    {
        var system = new JumpSystem(ModelReader.Read("-> X : 1000"));
        var ensemble = new JumpEnsemble(system, system.Start().Start, new JumpOptions(1, 9) { MostJumps = 100 }, 1, 1);

        var paths = ensemble.Paths([], OutputTimes.At([9], null));

        Assert.Contains("100 jumps", Assert.Throws<ComputationException>(paths.ToList).Message);
    }

    public void Dispose() => shell.Dispose();

    private static string KeyOf(string row) =>
        Trials.Keys.Where(key => row.StartsWith(key, StringComparison.Ordinal)).MaxBy(key => key.Length) ?? row;

    private static string Repeat(int count, Func<int, string> part) => string.Concat(Enumerable.Range(0, count).Select(part));

    private static string Formulas(int count) => Repeat(count, k => $"I+{k},").TrimEnd(',');

    private static (string Name, string Text) Decays(int count) =>
        ("m.km", Repeat(count, k => $"x{k}' = 1 - k{k}*x{k}; k{k} = 1\n"));

    /// <summary>Each is present or absent, whatever the others do, so there are 2^count equilibria.</summary>
    private static (string Name, string Text) Species(int count) =>
        ("m.km", "a = 1\n" + Repeat(count, k => $"x{k}' = x{k}*(a + {k} - x{k})\n"));

    private static string ChainOfRules(int count) =>
        "<sbml level='3' version='2'><model><listOfParameters>"
        + Repeat(count + 1, k => $"<parameter id='a{k}' value='1' constant='false'/>")
        + "</listOfParameters><listOfRules>"
        + Repeat(count, k =>
            $"<rateRule variable='a{k}'><math><apply><csymbol definitionURL='rateOf'/><ci>a{k + 1}</ci></apply></math></rateRule>"
        )
        + "</listOfRules></model></sbml>";

    private static void WriteArchive(Stream file, int megabytes)
    {
        using var archive = new ZipArchive(file, ZipArchiveMode.Create);
        using var entry = archive.CreateEntry("xl/sharedStrings.xml", CompressionLevel.Fastest).Open();
        var megabyte = new byte[1_000_000];
        for (int k = 0; k < megabytes; k++)
        {
            entry.Write(megabyte);
        }
    }

    private static string Explored(string route, object body, HttpStatusCode status = HttpStatusCode.UnprocessableContent)
    {
        using var server = new Served();
        return Task.Run(async () => await Served.Refusal(await server.Post(route, body), status)).Result;
    }

    private string Read(string text, string extension = "km") =>
        Refusal($"simulate m.{extension} --to 1", ($"m.{extension}", text));

    private string Table(Action<Stream> write)
    {
        using (var file = File.Create(shell.PathOf("big.xlsx")))
        {
            write(file);
        }

        return Refusal(Fit.Replace("data.csv", "big.xlsx"));
    }

    private string Refusal(string command, params (string Name, string Text)[] files) => Run(command, 2, files).Error;

    /// <summary>The rest of an analysis goes on, and the section says why it is empty.</summary>
    private string Omission(string section, (string, string) model) => Run($"analyze m.km --only {section}", 0, [model]).Output;

    private CommandRun Run(string command, int exitCode, (string Name, string Text)[] files)
    {
        shell.Write("data.csv", "t,y\n1,3\n2,8");
        Array.ForEach(files, file => shell.Write(file.Name, file.Text));
        var run = CommandRun.Of(Page.Arguments($"kermack {command}", shell.Folder));
        Assert.True(run.ExitCode == exitCode, $"Exit {run.ExitCode}: {run.Error}");
        return run;
    }
}
