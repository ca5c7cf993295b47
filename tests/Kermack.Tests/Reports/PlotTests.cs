using System.Text.RegularExpressions;
using System.Xml.Linq;
using Kermack.Reports.Documents;
using Kermack.Reports.Drawing;
using Kermack.Reports.Figures;
using Kermack.Reports.Plots;
using Kermack.Tests.Analysis;
using Kermack.Tests.Cli;

namespace Kermack.Tests.Reports;

public class PlotTests
{
    [Fact]
    public void Every_command_of_the_gallery_draws_a_picture_that_the_page_shows()
    {
        string page = File.ReadAllText(Repository.PathOf("docs", "gallery.md")).Replace("\\\n", "");
        var commands = Regex.Matches(page, @"(?m)^kermack (.*) -o (\S+)$");
        using var scratch = new Scratch();

        Assert.Equal(
            Directory.GetFiles(Repository.PathOf("docs", "gallery")).Select(Path.GetFileName).Order(),
            commands.Select(command => command.Groups[2].Value).Order()
        );
        Assert.All(commands, command =>
        {
            Assert.Contains($"](gallery/{command.Groups[2].Value})", page);
            var words = Regex.Matches(command.Groups[1].Value, @"'[^']*'|\S+").Select(word => word.Value.Trim('\''));
            string path = scratch.PathOf(command.Groups[2].Value);
            Assert.Equal(0, CommandRun.Of([.. words, "-o", path]).ExitCode);
            Assert.True(XDocument.Load(path).Descendants().Count(element => element.Name.LocalName == "text") > 8);
        });
    }

    [Fact]
    public void Scenarios_get_a_table_of_the_classical_peaks_and_final_sizes()
    {
        string[] texts = Texts("plot", "sir_closed", "--scenario", "base", "--scenario", "half: r=2.5e-7");

        // For R0 = 2.5 and 1.25 the peak is the fraction 1 − (1 + ln R0)/R0, and 10.7% and 62.9% escape.
        Assert.Equal(["base", "2.5", "233 484", "47.4", "89.3%"], texts[^10..^5]);
        Assert.Equal(["half", "1.25", "21 486", texts[^2], "37.1%"], texts[^5..]);
    }

    [Theory]
    [InlineData("sir_vital", "conservation reduces")]
    [InlineData("seir", "A projection of all 4 states")]
    public void A_portrait_says_how_it_was_reduced(string model, string words) =>
        Assert.Contains(words, string.Join(' ', Texts("plot", model, "phase")));

    [Fact]
    public void A_title_stays_text() =>
        Assert.Equal("<script>&amp; \\input 5%_", Texts("plot", "sir", "--title", "<script>&amp;\u0007\\input 5%_")[0]);

    [Fact]
    public void A_blow_up_is_drawn_as_far_as_it_goes_with_a_warning()
    {
        var run = CommandRun.WithInput("x' = x^2\nx(0) = 1", "plot", "-", "--to", "2");

        Assert.Equal(0, run.ExitCode);
        Assert.StartsWith("warning:", run.Error);
        Assert.DoesNotContain("NaN", run.Output);
    }

    [Theory]
    [InlineData("Did you mean phase?", "sir", "phse")]
    [InlineData("only one independent state", "sis", "phase")]
    [InlineData("one independent state, and sir has more", "sir", "rate")]
    [InlineData("spirals into a stable focus", "sir", "damped")]
    [InlineData("needs an R0", "logistic", "elasticities")]
    [InlineData("--log has no part", "sir", "phase", "--log")]
    [InlineData("two different states", "sir", "phase", "--show", "S")]
    [InlineData("the lower first", "sir", "--range", "I=5..1")]
    [InlineData("R is not on an axis", "sir", "phase", "--range", "R=0..1")]
    [InlineData("from 1 to 10", "sir", "--vary", "beta=0.1..1:1000000")]
    [InlineData("beta is not one", "sir", "phase", "--from", "beta=1")]
    [InlineData("after 0", "sir", "--to", "-1")]
    [InlineData("call the file a.svg", "sir", "-o", "a.png")]
    public void A_figure_that_cannot_be_drawn_is_refused_with_advice(string advice, params string[] arguments)
    {
        var run = CommandRun.Of(["plot", .. arguments]);

        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(advice, run.Error);
    }

    [Theory]
    [InlineData("published/sidarthe")]
    [InlineData("research/covid_hospital")]
    [InlineData("research/tb_reinfection")]
    [InlineData("research/commuters")]
    public void No_arrow_of_a_flow_diagram_crosses_a_box_or_a_label(string name)
    {
        var marks = new FlowPlot(Analysed.Case(name)).Draw().Panels[0].Marks;
        Frame[] frames =
        [
            .. marks.OfType<Box>().Select(box => Frame.Around(box.Centre, box.Width, box.Height)),
            .. marks
                .OfType<Inscription>()
                .Where(words => !marks.OfType<Box>().Any(box => box.Centre == words.At))
                .Select(words => LabelPlacer.FrameOf(Lettering.Of(words.Text, words.Size), words.At)),
        ];

        Assert.True(frames.Length > 8);
        Assert.All(frames.Index(), each => Assert.DoesNotContain(frames[..each.Index], each.Item.Overlaps));
        Assert.All(marks.OfType<Curve>(), arrow =>
            Assert.All(frames, frame => Assert.Empty(frame.Grown(-0.5).Clip(arrow.Points)))
        );
    }

    [Theory]
    [InlineData(0, 1e-5, false, "0 2×10−6 4×10−6 6×10−6 8×10−6 10×10−6")]
    [InlineData(-0.3, 0.3, false, "−0.2 0 0.2")]
    [InlineData(1000.01, 1000.05, false, "1000.01 1000.02 1000.03 1000.04 1000.05")]
    [InlineData(1e-160, 1e5, true, "10−150 10−100 10−50 100")]
    public void Ticks_are_round_and_distinct(double least, double most, bool isLogarithmic, string wanted) =>
        Assert.Equal(
            wanted,
            string.Join(
                ' ',
                new Scale(new Axis(Phrase.Empty, least, most) { IsLogarithmic = isLogarithmic }, 0, 300)
                    .Ticks(_ => 55)
                    .Select(tick => tick.Text.Plain)
            )
        );

    private static string[] Texts(params string[] arguments)
    {
        var run = CommandRun.Of(arguments);
        Assert.True(run.ExitCode == 0, run.Error);
        Assert.DoesNotContain("NaN", run.Output);
        return
        [
            .. XDocument
                .Parse(run.Output, LoadOptions.PreserveWhitespace)
                .Descendants()
                .Where(each => each.Name.LocalName == "text")
                .Select(text => text.Value.Replace('\u202F', ' ')),
        ];
    }
}
