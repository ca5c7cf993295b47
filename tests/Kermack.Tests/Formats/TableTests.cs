using System.Globalization;
using System.Text;
using CsCheck;
using Kermack.Formats.Tables;
using Kermack.Tests.Cli;
using Kermack.Tests.Reports;
using static Kermack.Tests.Formats.Workbooks;

namespace Kermack.Tests.Formats;

public class TableTests
{
    private const string Clean = "2020-02-28=3 2020-02-29=1250 2020-03-01=26";

    [Theory]
    [InlineData("date,cases\n2020-02-28,3\n2020-02-29,1250\n2020-03-01,26")]
    [InlineData("\uFEFFDate;Cases\r\n28.02.2020;3,0\r\n29.02.2020;1.250,0\r\n01.03.2020;26,0\r\n")]
    [InlineData("sep=;\ndate;cases (n)\r28/2/20;3\r29/2/20;1 250\r1/3/20;26")]
    [InlineData("date\tcases\nMarch 1st, 2020\t26\nFri, 28 Feb 2020\t3\n29-Feb-20\t1.25E+03")]
    [InlineData(
        "Cases, by date\n\n# a "
            + "\"remark\ndate,cases\n(day),(people)\n2/28/2020,3\n2/29/2020,\"1,250\"\n\n3/1/2020,26\nTotal,1279\nSource: a "
            + "journal, 1978"
    )]
    [InlineData("date,cases\n2020-02-28,3\ndate,cases\n2020-02-29,1250\n2020-03-01,26\n2020-03-02,NA\n,1279")]
    [InlineData("#date   cases\n20200228   3\n20200229 1250\n20200301  26")]
    [InlineData("date,cases\n43889,3\n43890,1250\n43891,26")]
    [InlineData("| date | cases |\n| --- | --- |\n| 28. Februar 2020 | 3 |\n| 29 févr. 2020 | 1'250 |\n| 2020年3月1日 | 26 |")]
    [InlineData("note,date,cases\n5\" pipe,2020-02-28T00:00:00Z,3\n\"two\nlines\",2/29/2020 12:00 AM,1250\n,2020-W09-7,26")]
    [InlineData("A title\nregion,lat,2/28/20,2/29/20,3/1/20,Total\nNorth,43.5,3,1250,26,1279")]
    [InlineData("date,2020-02-28,2020-02-29,2020-03-01\ndeaths,0,1,2\ncases,3,1250,26")]
    [InlineData("\"date\" \"cases\"\n\"1\" 2020-02-28 3\n\"2\" 2020-02-29 1250\n\"3\" 2020-03-01 26")]
    public void Every_way_of_saving_gives_the_same_series(string text)
    {
        Assert.Equal(Clean, Shown(Read(text)));
        Assert.Equal(Clean, Shown(Read([.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(text)], new())));
    }

    [Theory]
    [InlineData(
        "date,cases\n01/02/2020,3\n02/02/2020,4",
        "row 2.*01/02/2020.*--dates dmy for 1 February 2020, or --dates mdy for 2 January"
    )]
    [InlineData("date,cases\n\n2020-01-01,3\n2020-01-02,22S", "row 4.*'22S' is not a number")]
    [InlineData("date;cases\n2020-01-01;856\n2020-01-02;1.234", "row 3.*1.234 or 1234.*--decimal")]
    [InlineData("date;cases\n2020-01-01;8,5\n2020-01-02;1.25", "row 3.*decimal mark is a comma")]
    [InlineData("date,cases\n2020-01-01,3\n2020-01-02,1,234", "row 3 has 3 cells under 2 headings")]
    [InlineData("date,cases\n2020-01-01,3\n2020-02-30,4\n2020-03-01,4", "row 3.*not a day of the calendar")]
    [InlineData("date,cases\n13/01/2020,3\n14/01/2020,3\n01/15/2020,4", "row 4.*not a day of the calendar")]
    [InlineData("date,cases\n2020-01-01,3\n,4\n2020-01-03,5", "row 3.*time is missing")]
    [InlineData("date,cases\n22 Jan,3\n23 Jan,4", "--time")]
    [InlineData("week,cases\n2021-W52,3\n2021-W53,4", "row 3.*2021 has 52")]
    [InlineData("date,area,cases\n2020-01-01,N,3\n2020-01-01,S,4", "rows 2 and 3.*--where 'area=N'")]
    [InlineData("date,casse\n2020-01-01,3", "no column called cases. Did you mean casse")]
    [InlineData("date,cases\n2020-01-01,\"3\n2020-01-02,4\n2020-01-03,5", "row 2.*never closed")]
    [InlineData("year,cases\n1900,3\n1901,4", "--origin 1900")]
    [InlineData("PK\u0003\u0004 cut short", "cannot be read as an Excel workbook")]
    [InlineData("\n\n", "is empty")]
    [InlineData("sep=\";\nday;deaths\n1;2", "no column called cases")]
    [InlineData("date,cases\n2020-01-01,\n2020-01-02,", "has no values of cases")]
    [InlineData("date,\e[2J,cases\n2020-01-01,N,3\n2020-01-01,S,4", @"--where ' \[2J=N'")]
    public void Refuses_what_it_could_misread(string text, string pattern) =>
        Assert.Matches(pattern, Assert.Throws<InputException>(() => Read(text)).Message);

    [Fact]
    public void An_accent_may_be_written_apart_from_its_letter()
    {
        var options = new SeriesOptions { Table = new() { Filters = ["région=Zürich"] } };
        string text = "date,Re\u0301gion,cases\n2020-01-02,Zu\u0308rich,3\n2020-01-02,Zu\u0301rich,4";

        Assert.Equal("2020-01-02=3", Shown(Read(Encoding.UTF8.GetBytes(text), options)));
    }

    [Fact]
    public void Options_settle_what_the_table_does_not()
    {
        var options = new SeriesOptions
        {
            Dates = DateOrder.Mdy,
            Repeats = Repeats.Sum,
            Window = "..2020-02-15",
            Table = new()
            {
                DecimalMark = ',',
                Encoding = "windows-1251",
                Filters = ["край!=юг"],
            },
        };
        string text =
            "date;край;cases\n01/02/2020;север;1.234\n01/02/2020;запад;6\n01/02/2020;юг;9\n01/02/2020;Total;1.249\n03/02/2020;север;1";

        Assert.Equal(
            "2020-01-02=1240",
            Shown(Read(CodePagesEncodingProvider.Instance.GetEncoding(1251)!.GetBytes(text), options))
        );
    }

    [Fact]
    public void Any_run_of_days_is_read_right_or_refused() =>
        Gen.Select(
                Gen.Int[0, 20_000],
                Gen.Int[2, 40],
                Gen.OneOfConst("d/M/yyyy", "M/d/yyyy", "dd.MM.yy", "MM-dd-yy", "yy-MM-dd", "d MMM yyyy")
            )
            .Seeded(100, draw =>
            {
                var (start, count, format) = draw;
                var days = Enumerable.Range(start, count).Select(k => new DateTime(1970, 1, 1).AddDays(k)).ToList();
                string text =
                    "date,cases\n"
                    + string.Join('\n', days.Select(day => $"{day.ToString(format, CultureInfo.InvariantCulture)},1"));
                try
                {
                    Assert.Equal(string.Join(' ', days.Select(day => $"{day:yyyy-MM-dd}=1")), Shown(Read(text)));
                }
                catch (InputException refusal)
                {
                    Assert.Contains("--dates", refusal.Message);
                    Assert.DoesNotContain("MMM", format);
                }
            });

    [Theory]
    [InlineData("week,cases\n2020-W52,5\n2020-W53,4\n2021-W01,\n2021-W02,3\n2021-W04,2", null, "0-7 7-14 21-28 35-42")]
    [InlineData("day,cases\n1,5\n2,4\n3,3\n6,2", null, "0-1 1-2 2-3 5-6")]
    [InlineData("day,cases\n1,5\n2,4\n3,3\n6,2", "gap", "0-1 1-2 2-3 3-6")]
    [InlineData("month,cases\n2020-01,5\n2020-02,4\n2020-04,3", null, "0-31 31-60 91-121")]
    public void A_missing_row_does_not_lengthen_the_next(string text, string? period, string expected) =>
        Assert.Equal(expected, Periods(Read(text, new() { Period = period }, isIncidence: true)));

    [Fact]
    public void Running_totals_are_differenced_over_their_gaps_and_a_fall_is_left_out()
    {
        var data = Read("day,cases\n1,2\n2,5\n3,\n4,11\n5,10\n6,14", new() { Cumulative = ["cases"] }, isIncidence: true);

        Assert.Equal(("1-2 2-4 5-6", "2=3 4=6 6=4"), (Periods(data), Shown(data)));
        Assert.Matches("falls 1 time.*row 6", Assert.Single(data.Remarks, remark => remark.IsWarning).Text);
    }

    [Theory]
    [InlineData("1 3 7 15 30 44 52 55 56", true)]
    [InlineData("1 3 7 15 30 44 32 15 6", false)]
    public void Warns_of_an_incidence_that_looks_cumulative(string values, bool warns)
    {
        string text = "day,cases\n" + string.Join('\n', values.Split(' ').Select((value, k) => $"{k + 1},{value}"));

        Assert.Equal(warns, Read(text, isIncidence: true).Remarks.Any(remark => remark.Text.Contains("--cumulative")));
    }

    [Fact]
    public void Counts_a_list_of_cases_and_joins_columns_of_time()
    {
        Assert.Equal(
            "2020-03-01=2 2020-03-02=0 2020-03-03=1",
            Shown(Read("id,onset\n1,2020-03-03\n2,2020-03-01\n3,NA\n4,2020-03-01", new() { Count = "cases" }))
        );
        Assert.Equal(
            "1931-01-31=9 1931-02-28=7",
            Shown(Read("year,month,cases\n1931,Jan,9\n1931,Feb,7", new() { Time = "year,month" }))
        );
        Assert.Equal(
            "2021-01-03=9 2021-01-10=7",
            Shown(Read("year,week,cases\n2020,53,9\n2021,1,7", new() { Time = "year,week" }))
        );
    }

    [Theory]
    [InlineData("date,cases\n2020-03-01,1\n2020-03-15,2", "week", 2)]
    [InlineData("weeks,cases\n0,1\n2,2", "day", 14)]
    [InlineData("time,cases\n0,1\n2,2", "day", 2)]
    public void Times_take_the_models_unit(string text, string unit, double end) =>
        Assert.Equal(end, Read(text, new() { TimeUnit = unit }).End, 1e-12);

    [Fact]
    public void Reads_the_sheet_of_a_workbook_that_has_the_columns()
    {
        var parts = Parts(Words("Flu"), Words("Onset") + Words("Cases"), Day(43889, 3), Day(43890, 1250), Day(43891, 26));

        Assert.Equal(Clean, Shown(Read(Zip(parts), new())));
    }

    [Theory]
    [InlineData("<c><v>1</v></c><c><v>1e999</v></c>", "row 2.*is not a number")]
    [InlineData("</row><row r='2000000000'><c><v>1</v></c>", "is larger than")]
    [InlineData("</row><row r='2147483647'/><row r='2147483647'/><row r='1'>", "is larger than")]
    public void Refuses_a_workbook_that_no_spreadsheet_would_save(string row, string pattern) =>
        Assert.Matches(
            pattern,
            Assert.Throws<InputException>(() => Read(Zip(Parts(Words("day") + Words("cases"), row)), new())).Message
        );

    [Theory]
    [InlineData("8,3\n1.5,5", null, null)]
    [InlineData("Contacts a day\nage;young;old\nyoung;8;3\nold;1,5;5", "young old", "young old")]
    [InlineData(",0,65\n0,8,3\n65,1.5,5", "0 65", "0 65")]
    public void Reads_a_block_of_numbers_with_any_labels(string text, string? rows, string? columns)
    {
        using var scratch = new Scratch();
        File.WriteAllText(scratch.PathOf("contacts.csv"), text);

        var table = NumberTable.Load(scratch.PathOf("contacts.csv"), TableOptions.None);

        Assert.Equal(
            [
                [8, 3],
                [1.5, 5],
            ],
            table.Values
        );
        Assert.Equal(rows?.Split(' '), table.RowLabels);
        Assert.Equal(columns?.Split(' '), table.ColumnLabels);
    }

    [Fact]
    public void A_sweep_runs_each_row_of_a_table_at_each_varied_point()
    {
        var table = Table.Of(
            "sweep sir --table - --vary gamma=0.1,0.2 --report R0",
            "scenario;Beta;I(0)\nmild;0,3;1\nsevere;0,8;2"
        );

        Assert.Equal([3, 1.5, 8, 4], table["R0"].Select(value => Math.Round(value, 9)));
        Assert.Equal([1, 1, 2, 2], table["I(0)"]);
        Assert.Contains("'scenario'", table.Run.Error);
        Assert.Matches(
            "row 3.*negative",
            CommandRun.WithInput("beta\n1\n-1", "sweep", "sir", "--table", "-", "--report", "R0").Error
        );
    }

    private static DataSet Read(string text, SeriesOptions? options = null, bool isIncidence = false) =>
        Read(Encoding.UTF8.GetBytes(text), options ?? new(), isIncidence);

    private static DataSet Read(byte[] bytes, SeriesOptions options, bool isIncidence = false) =>
        SeriesReader.Read(Grid.Read(new MemoryStream(bytes), "data", options.Table), [new("cases", isIncidence)], options);

    private static string Shown(DataSet data) =>
        string.Join(' ', data.Series[0].Data.Select(datum => $"{data.Clock.Label(datum.Time)}={datum.Value}"));

    private static string Periods(DataSet data) =>
        string.Join(' ', data.Series[0].Data.Select(datum => $"{datum.Start}-{datum.Time}"));
}
