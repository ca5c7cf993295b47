using System.Reflection;
using System.Runtime.Loader;
using Kermack.Algebra.Expressions;
using Kermack.Formats;
using Kermack.Language;
using Kermack.Tests.Cli;
using static Kermack.Tests.Formats.Foreign;

namespace Kermack.Tests.Formats;

public class ConvertTests
{
    /// <summary>Prints each fault that libSBML finds. Units are left out, since the file declares only that of time.</summary>
    private const string Validator = """
        import glob, libsbml
        for path in glob.glob("*.xml"):
            document = libsbml.readSBML(path)
            document.setConsistencyChecks(libsbml.LIBSBML_CAT_UNITS_CONSISTENCY, False)
            document.checkConsistency()
            print("\n".join(path + document.getError(k).getMessage() for k in range(document.getNumErrors())) or "valid")
        """;

    private static readonly Dictionary<string, string> Awkward = new()
    {
        ["names"] =
            "# <b>A & B</b>\nβ₁ = 0.5 # a \"rate\" <i>\nbeta1 = 1/7; population = 2; time = 3\nÉ' = -β₁*É + beta1*population/time; É(0) = 1",
        ["indices"] = "index k = 1..3; x[k] -> x[k + 1] : k_out*x[k]; k_out = 0.3; x[1](0) = 5; x_1' = x[1]",
        ["starts"] = "S -> 2 I : S*I/S(0); S(0) = N - I(0); I(0) = N/100; N = 50; infected I",
        ["functions"] =
            "real x; x' = if(1 < t < 2 or not x < 9, -abs(x), max(sin(t), 1e-30, floor(t/2))) - sqrt(t)*log10(2 + t)*atan(x); x(0) = -1",
        ["events"] =
            "x' = k; y' = 0; k = 1; T = 1.5\nat t = T: k = 2, T = 4\nwhen x > 1, after 1, with trigger values, priority 2: y = x\nwhen x < 9, not at start: y = 100\nwhen 2 < x < 2.5, after 1, unless it lapses: y = 200",
    };

    public static TheoryData<string> Models => [.. Sources];

    private static IEnumerable<string> Sources => [.. Examples.Names, .. Awkward.Keys, "pulses.ode", "stages.ode", "ward.xml"];

    private static string Source(Shell shell, string name) =>
        Awkward.TryGetValue(name, out string? text) ? shell.Write("source.km", text)
        : name.Contains('.') ? PathOf(name)
        : name;

    private static string Convert(string source, string target)
    {
        var run = CommandRun.Of("convert", source, "-o", target);
        Assert.True(run.ExitCode == 0, run.Error);
        Assert.DoesNotContain("K906", run.Error);
        return target;
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void A_round_trip_keeps_the_names_and_the_paths(string name)
    {
        using var shell = new Shell();
        Table Paths(string model) => new(CommandRun.Of("simulate", model, "--times", "0,1.25,5", "--rtol", "1e-10"));

        string source = Source(shell, name);
        var (before, after) = (Paths(source), Paths(Convert(Convert(source, shell.PathOf("m.xml")), shell.PathOf("m.km"))));

        string[] Names(Table table) => [.. Table.Cells(table.Run.Output.Split('\n')[0]).Order()];
        Assert.True(before.Run.ExitCode == 0, before.Run.Error);
        Assert.Equal(Names(before), Names(after));
        Assert.All(Names(before), state =>
            Assert.Equal(before[state], after[state], (x, y) => Math.Abs(x - y) <= 1e-7 * Math.Abs(x) + 1e-12)
        );
    }

    [Fact]
    public void LibSBML_finds_no_fault()
    {
        using var shell = new Shell();

        // Its checks take minutes on hundreds of reactions.
        string[] names =
        [
            .. Sources.Where(name => Examples.Find(name) is not { } text || ModelReader.Read(text).States.Count < 50),
        ];
        foreach (var (k, name) in names.Index())
        {
            Convert(Source(shell, name), shell.PathOf($"{k}.xml"));
        }

        shell.Write("validate.py", Validator);

        // Debian's python3-sbml5 is for the system's own Python.
        string verdicts = shell.Output("python3 validate.py 2> /dev/null || /usr/bin/python3 validate.py");
        Assert.Equal(string.Concat(names.Select(_ => "valid\n")), verdicts);
    }

    [Fact]
    public void Hints_signs_and_meanings_survive_SBML()
    {
        const string Text =
            "real x; x' = -x; S -> I : β*S*I; I -> : I; S(0) = 9; infected none\nβ = 0.5 # contacts\nseen ~ Poisson(I)";

        var copy = Read(ModelFiles.Write(Read(Text, "m.km"), "m.xml"), "m.xml");

        Assert.Empty(copy.Infection.Infected!);
        Assert.Equal("x", copy.States.Single(state => state.IsReal).Name);
        Assert.Equal(("β", "contacts"), (copy.Parameters[0].Name, copy.Parameters[0].Meaning));
        Assert.Equal("seen ~ Poisson(I)", $"{Assert.Single(copy.Observations)}");
    }

    [Theory]
    [InlineData("infected gone")]
    [InlineData("S -> : 1")]
    [InlineData("I(0) = 5")]
    public void An_annotation_cannot_change_the_paths(string statement)
    {
        string text = ModelFiles
            .Write(Read("S -> I : S; S(0) = 1; infected I", "m.km"), "m.xml")
            .Replace("infected I", statement);

        var model = ModelFiles.Read(text, "m.xml", out var warnings);

        Assert.Contains("no longer fits", Assert.Single(warnings).Message);
        Assert.Equal(1 - Math.Exp(-1), model.ValueAt(1, "I"), 1e-8);
    }

    [Fact]
    public void SBML_becomes_text_that_a_person_would_write() =>
        Assert.StartsWith(
            """
            # An outbreak in a town, with a ward and a lockdown that comes a week late
            # The unit of time is the day.
            S -> I : beta*S*I
            I -> : gamma*I
            """,
            CommandRun.Of("convert", PathOf("ward.xml")).Output
        );

    [Theory]
    [InlineData("x' = lambertw(x)", "m.xml", "SBML has no function lambertw")]
    [InlineData("x' = 1", "m.ode", "End it in .km")]
    public void What_cannot_be_written_leaves_no_file(string text, string target, string message)
    {
        using var shell = new Shell();

        var run = CommandRun.WithInput(text, "convert", "-", "-o", shell.PathOf(target));

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(message, run.Error);
        Assert.Empty(Directory.EnumerateFiles(shell.Folder));
    }

    [Theory]
    [InlineData("ward.xml", "H", "gamma")]
    [InlineData("stages.ode", "r", "days")]
    public void Every_command_takes_another_format(string file, string state, string parameter)
    {
        using var shell = new Shell();
        string Run(string command)
        {
            string[] words = command.Split(' ');
            var run = CommandRun.Of([
                words[0],
                PathOf(file),
                .. words[1..].Select(word => word.StartsWith("out.", StringComparison.Ordinal) ? shell.PathOf(word) : word),
            ]);
            Assert.True(run.ExitCode == 0, $"{command}: {run.Error}");
            return run.Output;
        }

        shell.Write("out.csv", Run($"simulate --to 40 --step 4 --set beta=1.1*beta --columns {state}"));
        var fit = System.Text.Json.Nodes.JsonNode.Parse(
            Run($"fit out.csv --observe {state}~Normal({state},0.01) --estimate beta --json")
        )!;

        double beta = ModelFiles.Load(PathOf(file), out _).Parameters.Single(each => each.Name == "beta").Value!.Evaluate();
        Simulation.Runs.AssertNear(1.1 * beta, (double)fit["estimates"]!["beta"]!["value"]!, 1e-4);
        Assert.Equal(4, Run($"sweep --vary {parameter}=1..2:3 --to 9 --report max({state}) --report R0").Count('\n'));
        Assert.Contains(parameter, Run($"sensitivity --vary {parameter}=1..2 --to 9 --report max({state}) --seed 1 --json"));
        Run("plot -o out.svg");
        Run("analyze -o out.html");
        Assert.Contains("<svg", File.ReadAllText(shell.PathOf("out.svg")));
        Assert.Contains("Basic reproduction number", File.ReadAllText(shell.PathOf("out.html")));
    }

    [Theory]
    [InlineData("ward.xml")]
    [InlineData("stages.ode")]
    public async Task The_explorer_opens_another_format_as_text(string file)
    {
        using var server = new Explorer.Served(PathOf(file), "--set", "beta=0.002");

        var start = await server.Ask("start", new { });
        string text = (string)start["text"]!;
        var outline = await server.Ask("outline", new { text });

        Assert.Equal(CommandRun.Of("convert", PathOf(file)).Output, text);
        Assert.Equal("0.002", (string?)start["values"]!["beta"]);
        Assert.Contains(outline["sliders"]!.AsArray(), slider => (string?)slider!["name"] == "beta");
    }

    /// <summary>Loading the XML libraries would slow the start of every command.</summary>
    [Fact]
    public void Only_SBML_loads_the_XML_libraries()
    {
        var context = new WatchedContext();
        var load = context
            .LoadFromAssemblyPath(typeof(Model).Assembly.Location)
            .GetType(typeof(Model).FullName!)!
            .GetMethod(nameof(Model.Load))!;
        bool LoadsXml(string path) =>
            load.Invoke(null, [path]) is not null
            && context.Wanted.Exists(name => name.StartsWith("System.Xml", StringComparison.Ordinal));

        Assert.False(LoadsXml(Repository.PathOf("tests", "cases", "textbook", "sis.km")));
        Assert.False(LoadsXml(PathOf("stages.ode")));
        Assert.True(LoadsXml(PathOf("ward.xml")));
    }

    private sealed class WatchedContext : AssemblyLoadContext
    {
        public List<string> Wanted { get; } = [];

        protected override Assembly? Load(AssemblyName assemblyName)
        {
            Wanted.Add(assemblyName.Name!);
            return null;
        }
    }
}
