using System.Text;
using Kermack.Formats;
using Kermack.Formats.Tables;
using Kermack.Language;
using Kermack.Models;
using Kermack.Tests.Language;
using Xunit.Abstractions;
using static Kermack.Tests.Formats.Workbooks;

namespace Kermack.Tests.Fuzzing;

/// <summary>Mutates the files in tests/seeds. KERMACK_FUZZ sets the number of files for each format.</summary>
public class FuzzTests(ITestOutputHelper log)
{
    private static readonly string Seeds = Repository.PathOf("tests", "seeds");

    private static readonly CompartmentModel Sir = ModelReader.Read(Examples.Text("sir"));

    private static readonly SeriesOptions[] WaysToRead =
    [
        new(),
        new() { Cumulative = ["cases"] },
        new() { Count = "cases" },
        new() { Time = "year,month", TimeUnit = "week" },
        new()
        {
            Origin = "2020-02-01",
            Window = "..2021-01-01",
            Period = "gap",
        },
        new() { Repeats = Repeats.Sum, Dates = DateOrder.Mdy },
        new()
        {
            Repeats = Repeats.Keep,
            Dates = DateOrder.Serial,
            Period = "7",
        },
        new()
        {
            Table = new() { Filters = ["region=North"], DecimalMark = ',' },
        },
    ];

    [Fact]
    public void The_models_are_sound_before_they_are_mutated() =>
        Assert.All(Directory.GetFiles(Seeds).Where(path => Path.GetExtension(path) != ".csv"), path =>
            Assert.NotEmpty(Read(path).States)
        );

    [Fact]
    public void Models_are_refused_or_survive_writing()
    {
        // Forty towns take as long as all the others together.
        string[] examples = [.. Examples.Names.Except(["towns"]).Select(Examples.Text)];
        var mutator = new TextMutator([
            .. "𝛽 ² ⁻ √ → Ṡ -> (0) (t) ^999 /0 [1/day] [km^2] d /dt t pi if( max( log( sum( incidence( .. [a] [p+1] ==".Split(
                ' '
            ),
            .. "and not per table(\"contacts.csv\",\"child\") table(\"none\")".Split(' ').Select(word => $" {word} "),
            .. "at t =,when,real,parameter,infected,index,disease_free,new_infections".Split(',').Select(word => $"\n{word} "),
        ]);
        Campaign.Run(
            "model.km",
            Edited(mutator.Mutate, Texts("*.km"), examples, examples),
            (path, _) => WriteBack(Read(path)),
            log
        );
    }

    [Fact]
    public void Sbml_files_are_read_or_refused()
    {
        var mutator = new XmlMutator(
            [
                .. "plus minus times divide power root log ln exp abs floor factorial quotient rem min max arccoth".Split(' '),
                .. "eq neq lt and or xor not implies true pi infinity notanumber ci cn sep apply piecewise lambda".Split(' '),
                .. "semantics annotation rateRule assignmentRule algebraicRule parameter species".Split(' '),
            ],
            ["true", "false", "t", "pi", "exp", "at", "_", "integer", "rational", "http://www.sbml.org/sbml/symbols/delay"]
        );
        Campaign.Run("model.xml", Edited(mutator.Mutate, Texts("*.xml")), (path, _) => Read(path).AsCounts(), log);
    }

    [Fact]
    public void Xppaut_files_are_read_or_refused()
    {
        var mutator = new TextMutator([
            .. "t pi i' [j] [j-1] [j/0] [1..9] .. ** /0 ^999 (0) (t+1) /dt sum( shift( mod( sign( delay( f( if( )then( \\\n".Split(
                ' '
            ),
            .. "par number init aux global set wiener done @ %[0..2] % ! \"".Split(' ').Select(word => $"\n{word} "),
        ]);
        Campaign.Run("model.ode", Edited(mutator.Mutate, Texts("*.ode")), (path, _) => Read(path), log);
    }

    [Fact]
    public void Text_tables_are_read_or_refused()
    {
        var mutator = new TextMutator([
            .. "NA #N/A Total cases date week month year column1 sep= 12% 1'234 =\"1\" ٣ ３ --- 23:59:60 0:00 PM Z".Split(' '),
            .. "43891 202053 9999 W53 KW M03 Feb 年 0001-01-01 9000-12-31 0100-01 31/12/99 2020-W00-9".Split(' '),
        ]);
        Campaign.Run("table.csv", Edited(mutator.Mutate, Texts("*.csv")), ReadTable, log);
    }

    [Fact]
    public void Workbooks_are_read_or_refused()
    {
        var mutator = new XmlMutator(
            ["row", "c", "v", "f", "is", "t", "sheet", "mergeCell", "dimension", "col"],
            ["s", "b", "d", "e", "str", "hidden", "A1", "XFD1", "ZZZZZZZZ9", "1048576", "2958466", "46", "#DIV/0!"]
        );
        byte[] Make(Random random)
        {
            var parts = Parts(
                Words("Flu"),
                Words("date") + Words("cases") + Words("beta"),
                Day(43889, 3) + "<c r='C3' t='n'><f>1/2</f><v>0.5</v></c>",
                Day(43890, 1250) + Words("0,3"),
                Day(43891, 26) + Words("1")
            );
            string part = random.Next(3) == 0 ? random.Pick([.. parts.Keys]) : parts.Keys.Last();
            parts[part] = mutator.Mutate(parts[part], random);
            return random.Next(10) == 0 ? TextMutator.Damage(Zip(parts), random) : Zip(parts);
        }

        Campaign.Run("table.xlsx", Make, ReadTable, log);
    }

    private static string[] Texts(string pattern) =>
        [.. Directory.GetFiles(Seeds, pattern).Order(StringComparer.Ordinal).Select(File.ReadAllText)];

    /// <summary>Some files are saved as UTF-16, and some of either kind are then damaged.</summary>
    private static Func<Random, byte[]> Edited(Func<string, Random, string> mutate, params string[][] seeds) =>
        random =>
        {
            var encoding = random.Next(20) == 0 ? Encoding.Unicode : Encoding.UTF8;
            byte[] bytes = encoding.GetBytes(mutate(random.Pick(random.Pick(seeds)), random));
            return random.Next(20) == 0 ? TextMutator.Damage(bytes, random) : bytes;
        };

    private static CompartmentModel Read(string path) =>
        ModelFiles.Read(TextDecoding.ReadFile(path), path, out _, ModelFiles.TablesWithin(Seeds));

    /// <summary>Written, a formula can pass a limit that it kept as typed, as 1e-300/1e300 does. convert then refuses the model.</summary>
    private static void WriteBack(CompartmentModel model)
    {
        try
        {
            RoundTrip.AssertSurvives(model);
        }
        catch (ModelException refusal)
        {
            Assert.True(refusal.Diagnostics[0].Code is "K602" or "K603", $"What was written cannot be read: {refusal.Message}");
        }
    }

    /// <summary>As a contact matrix, as the values of a sweep, or as series.</summary>
    private static void ReadTable(string path, Random random)
    {
        var options = random.Next(2) == 0 ? WaysToRead[0] : random.Pick(WaysToRead);
        string[] names = random.Next(8) == 0 ? ["cases[child]", "cases[adult]"] : ["cases"];
        bool isIncidence = options.Cumulative.Count > 0 || random.Next(2) == 0;
        double[] values = random.Next(8) switch
        {
            0 => [.. NumberTable.Load(path, options.Table).Values.SelectMany(row => row)],
            1 => [.. ParameterSets.Read(Grid.Load(path, options.Table), Sir, options.Table).Rows.SelectMany(row => row)],
            _ =>
            [
                .. SeriesReader
                    .Read(Grid.Load(path, options.Table), [.. names.Select(name => new WantedSeries(name, isIncidence))], options)
                    .Series.SelectMany(series => series.Data)
                    .SelectMany(datum => new[] { datum.Start, datum.Time, datum.Value }),
            ],
        };
        Assert.NotEmpty(values);
        Assert.DoesNotContain(values, value => !double.IsFinite(value));
    }
}
